// Supports that were imposed on rows alone: row s of A and of B holds only its diagonal, while column s is full.
//
// Such a pencil is block triangular, so clearing those columns leaves a Hermitian pencil with the same eigenvalues. The
// vectors are the same too, but for those of the supports' own eigenvalues a_ss / b_ss.
#pragma once

#include "matrix/sparse.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

// Where a matrix has entries. Those of a row or a column are the ones off the diagonal.
class Pattern {
 public:
  explicit Pattern(Index order) : marks_(kKinds * order, 0) {}
  static Pattern of_identity(Index order);
  explicit Pattern(const View& matrix);
  explicit Pattern(const Sparse& matrix);

  Index order() const { return length(marks_) / kKinds; }
  bool on_diagonal(Index i) const { return has(kDiagonal, i); }
  bool in_row(Index i) const { return has(kRow, i); }
  bool in_column(Index j) const { return has(kAbove, j) || has(kBelow, j); }

  bool in_both_triangles() const { return triangles({}) == 2; }

  // Outside these columns, which increase.
  bool in_one_triangle_only(const Indices& but = {}) const { return triangles(but) == 1; }

 private:
  enum Kind : Index { kDiagonal, kRow, kAbove, kBelow, kKinds };

  bool has(Kind kind, Index i) const { return marks_[kKinds * i + kind] != 0; }
  int triangles(const Indices& but) const;
  void note(Scalar entry, Index i, Index j);

  Reals marks_;
};

Indices find_supports(const Pattern& a, const Pattern& b);

// Fails, with the way out, if supports replace rows of A but not those of B.
void refuse_supports_in_a_alone(const Pattern& a, const Pattern& b);

// The first step: the Hermitian pencil of two matrices, and what was cleared from them to make it so.
class Supports : public Step {
 public:
  Supports(const Backend& backend, const DenseProblem& problem, const Noise& noise);

  Pencil& pencil() override { return *pencil_; }

  // It costs one factorization for each distinct eigenvalue of a support.
  void lift(Outcome& outcome) const override;

 private:
  void complete(Pairs& pairs) const;
  void add_response(Real value, const Indices& group, Pairs& pairs) const;

  std::optional<Pencil> pencil_;
  Indices supports_;
  Matrix columns_of_a_, columns_of_b_;  // scaled as the pencil is
};

}  // namespace densesi
