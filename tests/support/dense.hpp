// Small matrices that every rank holds whole, and the arithmetic to check results with.
#pragma once

#include <random>

#include "base/blas.hpp"
#include "matrix/matrix.hpp"
#include "matrix/sparse.hpp"

namespace densesi::test {

class Dense {
 public:
  Dense() = default;
  Dense(Index rows, Index cols) : rows_(rows), cols_(cols), entries_(rows * cols, 0) {}
  explicit Dense(const View& view);  // collective on the view's ranks
  explicit Dense(const Sparse& sparse);
  static Dense of_rows(const std::vector<Reals>& rows);
  static Dense diagonal(const Reals& values);
  static Dense identity(Index order) { return diagonal(Reals(order, 1)); }
  static Dense tridiagonal(Index order, Real diagonal, Real beside);

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Scalar& operator()(Index i, Index j) { return entries_[i + j * rows_]; }
  Scalar operator()(Index i, Index j) const { return entries_[i + j * rows_]; }
  const Scalars& entries() const { return entries_; }
  Block<Scalar> block() const {
    return {const_cast<Scalar*>(entries_.data()), rows_, cols_, std::max<Index>(rows_, 1)};
  }

  Dense adjoint() const;
  Dense hermitian_part() const;
  Dense part(const Indices& rows, const Indices& cols) const;
  Dense columns(const Indices& cols) const;
  Dense padded(Index order) const;  // with zeros
  void place(Index i, Index j, const Dense& other);
  Sparse nonzeros() const;
  Real largest() const;  // entry; infinite if one is NaN
  Reals column_lengths() const;

 private:
  Index rows_ = 0, cols_ = 0;
  Scalars entries_;
};

Dense operator*(const Dense& a, const Dense& b);
Dense operator*(Scalar factor, const Dense& a);
Dense operator+(const Dense& a, const Dense& b);
inline Dense operator-(const Dense& a, const Dense& b) { return a + -1 * b; }

inline Real worst(const Reals& errors) { return Dense::of_rows({errors}).largest(); }

// t m t^H
inline Dense congruence(const Dense& t, const Dense& m) { return (t * m * t.adjoint()).hermitian_part(); }

// By LAPACK's QR iteration, in increasing order.
Reals eigenvalues_of(const Dense& hermitian);
Real norm_of(const Dense& hermitian);

// From 1 down to 10^-digits, in equal ratios.
Reals falling(Index count, Real digits);

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  Real uniform(Real low, Real high) { return std::uniform_real_distribution<Real>(low, high)(engine_); }
  Index integer(Index low, Index high) { return std::uniform_int_distribution<Index>(low, high)(engine_); }
  Indices permutation(Index count);
  Reals with_signs(Reals values);
  Dense gaussian(Index rows, Index cols);
  Dense indefinite(Index order) { return gaussian(order, order).hermitian_part(); }
  Dense of_rank(Index order, Index rank) { return congruence(gaussian(order, rank), Dense::identity(rank)); }
  Dense unitary(Index order);
  Dense with_spectrum(const Reals& values) { return congruence(unitary(length(values)), Dense::diagonal(values)); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace densesi::test
