// The seam between the method and a dense linear algebra library: the steps that cost O(n^3).
#pragma once

#include <memory>
#include <optional>

#include "base/blas.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

// The permutation and D in M(order, order) = L D L^H. D has blocks of order 1 and 2.
struct BlockPivots {
  Indices order;
  Reals diagonal;
  Scalars below;  // D(k + 1, k): nonzero where a block of order 2 starts
};

// A Hermitian eigendecomposition whose vectors wait until it is known which ones are needed.
class Spectrum {
 public:
  virtual ~Spectrum() = default;
  virtual const Reals& values() const = 0;            // in no particular order
  virtual Matrix vectors(const Indices& chosen) = 0;  // once only
};

// Of Hermitian and triangular matrices, only the lower triangle counts.
class Backend {
 public:
  explicit Backend(Layout layout) : layout_(std::move(layout)) {}
  virtual ~Backend() = default;
  Backend(const Backend&) = delete;
  Backend& operator=(const Backend&) = delete;

  const Layout& layout() const { return layout_; }
  Matrix matrix(Index rows, Index cols) const { return {layout_, rows, cols}; }

  // Zeros in band storage, if that is much smaller. It serves only for cholesky(), and then as the triangle of a solve.
  virtual std::optional<Matrix> band(Index /*order*/, Index /*bandwidth*/) const { return std::nullopt; }

  // c = alpha op(a) op(b) + beta c
  virtual void multiply(Scalar alpha, Op op_a, const View& a, Op op_b, const View& b, Scalar beta,
                        const View& c) const = 0;

  // c = alpha op(a) op(a)^H + beta c
  virtual void add_gram(Real alpha, Op op, const View& a, Real beta, const View& c) const = 0;

  // z += z angles. No angle may exceed 2e-8, so that single precision is enough for the product.
  virtual void add_small_product(const View& z, const View& angles) const;

  // x = op(lower)^-1 x
  virtual void solve(Op op, const View& lower, const View& x) const = 0;

  // m = lower^-1 m lower^-H. Both triangles of m must be filled.
  virtual void reduce_by(const View& lower, Matrix& m) const;

  // Overwrites m with its factor. If m is not positive definite, returns false and leaves it in pieces.
  virtual bool cholesky(const View& m) const = 0;

  // Rook pivoting, which bounds L. Replaces m by L, with its unit diagonal.
  virtual BlockPivots ldlt(Matrix& m) const = 0;

  // share is a guess at the share of the vectors that will be needed.
  virtual std::unique_ptr<Spectrum> decompose_for(Real share, Matrix w) const = 0;
  std::unique_ptr<Spectrum> decompose(Matrix w) const { return decompose_for(1, std::move(w)); }

  // alpha op(a) b
  Matrix product(Op op, const View& a, const View& b, Scalar alpha = 1) const {
    Matrix c = matrix(op == Op::kPlain ? a.rows() : a.cols(), b.cols());
    multiply(alpha, op, a, Op::kPlain, b, 0, c);
    return c;
  }

  // op(a) op(a)^H
  Matrix gram(Op op, const View& a) const {
    const Index order = op == Op::kPlain ? a.rows() : a.cols();
    Matrix c = matrix(order, order);
    add_gram(1, op, a, 0, c);
    return c;
  }

 private:
  Layout layout_;
};

}  // namespace densesi
