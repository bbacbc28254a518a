// The listed eigenvectors, scaled as -normalize says. All of it is collective.
#pragma once

#include "matrix/indices.hpp"
#include "modal/participation.hpp"
#include "program/support/loaded_pencil.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {

enum class Normalization { kSolvers, kMass, kLargest };
Normalization requested_normalization();

class Shapes {
 public:
  Shapes() = default;

  // indices are those of the EPS.
  Shapes(const MatPair& pencil, EPS eps, const Indices& indices, Normalization normalization);

  // Turns a cluster to the loads. Returns whether it did.
  bool align(const Indices& cluster, const Loads& loads);

  void keep(const Indices& places) { vectors_ = pick(vectors_, places); }

  // Vector k and its v^H B v, on every rank.
  Shape operator[](Index k) const;
  Reals masses() const;

  // The first count vectors, on the first rank.
  std::vector<Shape> gathered(Index count) const;

  // Those as CSV, with a row for each unknown.
  void write_table(const std::string& path, Index count, const Unknowns& unknowns) const;

 private:
  struct Vector {
    Index index;
    Real mass;  // before it is divided
    std::complex<Real> divisor = 1;
    std::shared_ptr<const Shape> turned{};  // in place of the solver's
  };

  Shape unscaled(Index k) const;
  void normalize(Index k);

  EPS eps_ = nullptr;
  Normalization normalization_ = Normalization::kSolvers;
  std::vector<Vector> vectors_;
};

// With all its digits, and as 1.5+2j if it is not real.
std::string csv_number(std::complex<Real> number);

}  // namespace densesi
