// Backward errors from the residuals themselves, whichever solver found the pairs. All of it is collective.
#pragma once

#include <slepceps.h>

#include "slepc/peers/mat_pair.hpp"

namespace densesi {

struct Measured {
  Reals values;
  Reals errors;        // ||A v - lambda B v|| / ((||A|| + |lambda| ||B||) ||v||)
  Reals value_errors;  // absolute; empty unless densesi found the pairs
  Reals imaginary;     // the values' imaginary parts; empty if all are real

  Real imaginary_part(Index i) const { return imaginary.empty() ? 0 : imaginary[i]; }
  bool has_right_digit(Index i) const { return value_errors.empty() || value_errors[i] <= std::abs(values[i]); }
  Real worst_error() const;
  Measured picked(const Indices& indices) const;
  Measured increasing() const;
};

// The 2-norm, from below and within a few percent. A null Mat stands for the identity.
Real norm_of(Mat mat);

// x and the result are the same on every rank.
Scalars times(Mat mat, const Scalars& x);

// x^H M x for the given eigenvectors x of eps, or for what of_entry makes of their entries. A null Mat is the identity.
Reals quadratic_forms(Mat mat, EPS eps, const Indices& indices, Scalar (*of_entry)(Scalar) = nullptr);

// The largest cosine of the angle between two of these eigenvectors, in the inner product of B. A null B is the
// identity.
Real loss_of_orthogonality(Mat b, EPS eps, const Indices& indices);

// get(j, v) sets v to eigenvector j and returns its eigenvalue.
Measured measure(const MatPair& pencil, Index count, const std::function<Real(Index, Vec)>& get);

// The first converged pairs, no more than most.
Measured measure(const MatPair& pencil, EPS eps, Index most = std::numeric_limits<Index>::max());

}  // namespace densesi
