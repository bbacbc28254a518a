// The listed eigenvectors, scaled as -normalize says. All of it is collective.
#pragma once

#include "modal/participation.hpp"
#include "program/support/loaded_pencil.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {

enum class Normalization { kSolvers, kMass, kLargest };
Normalization requested_normalization();

class Shapes {
 public:
  // indices are those of the EPS.
  Shapes(const MatPair& pencil, EPS eps, Indices indices, Normalization normalization);

  // Vector k and its v^H B v, on every rank.
  Shape operator[](Index k) const;
  Reals masses() const;

  // The first count vectors, on the first rank.
  std::vector<Shape> gathered(Index count) const;

  // Those as CSV, with a row for each unknown.
  void write_table(const std::string& path, Index count, const Unknowns& unknowns) const;

 private:
  Mat b_;
  EPS eps_;
  Indices indices_;
  Shape divisors_;
};

// With all its digits, and as 1.5+2j if it is not real.
std::string csv_number(std::complex<Real> number);

}  // namespace densesi
