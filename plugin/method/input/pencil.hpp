// A and B, checked and scaled. The entries stay as the user gave them; the scaling is applied as they are read.
#pragma once

#include <optional>

#include "backend/backend.hpp"
#include "method/input/input_check.hpp"
#include "method/input/lanczos.hpp"

namespace densesi {

// The even exponent e for which largest / 2^e lies in [1, 4). Such scaling is exact, for square roots too.
int scaling_exponent(Real largest);

class Operand {
 public:
  Operand(const Backend& backend, const char* name, Matrix entries);
  Operand(const Backend& backend, Index order);  // the identity

  int exponent() const { return exponent_; }
  bool is_identity() const { return entries_.empty(); }
  bool is_diagonal() const { return findings_.diagonal; }
  const Reals& diagonal() const { return diagonal_; }
  const Extremes& extremes() const { return extremes_; }
  Real norm() const { return norm_; }

  // A bound on the part that averaging with the adjoint removes, as a fraction of the norm.
  Real asymmetry() const { return norm_ == 0 ? 0 : findings_.asymmetry * findings_.largest * scale_ / norm_; }

  Matrix times(const View& x, Op op = Op::kPlain) const;
  Scalars times(const Scalars& x) const;

  // x_j^H M x_j for each column, at half the cost of times().
  Reals quadratic_forms(const View& x) const;

  // m += factor * this, before any averaging
  void add_to(const View& m, Real factor) const;

  // An exactly Hermitian copy.
  Matrix copy() const;

  // Adds left right^H and its adjoint, in a copy of the entries. The norm keeps its value.
  void update(const View& left, const View& right);

 private:
  const Backend* backend_;
  Matrix entries_;
  Findings findings_;
  int exponent_ = 0;
  Real scale_ = 1;
  Reals diagonal_;
  Extremes extremes_;
  Real norm_ = 0;
};

struct Pencil {
  Pencil(const Backend& backend, Matrix a, std::optional<Matrix> b, const char* name_of_a = "A");

  // Eigenvalues in the user's units, and in those of the scaled matrices.
  Real unscaled(Real value) const { return std::ldexp(value, a.exponent() - b.exponent()); }
  Real scaled(Real value) const { return std::ldexp(value, b.exponent() - a.exponent()); }

  // ||A|| / ||B||, the unit of the scaled shift; 1 if either is zero.
  Real ratio() const { return a.norm() > 0 && b.norm() > 0 ? a.norm() / b.norm() : 1; }

  // The part of a sum of products that can be rounding error.
  Real rounding() const { return 4 * static_cast<Real>(order + 4) * kEpsilon; }

  // A - shift B, exactly Hermitian.
  Matrix shifted(Real shift) const;

  const Backend& backend;
  Index order;
  Operand a, b;
};

}  // namespace densesi
