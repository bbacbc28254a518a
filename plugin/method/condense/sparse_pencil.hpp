// Sparse A and B on one process, checked and made ready for condensation.
#pragma once

#include "method/measure/error_estimate.hpp"
#include "method/pencil/pairs.hpp"

namespace densesi {

class SparsePencil {
 public:
  SparsePencil(Sparse a, Sparse b);
  SparsePencil(const SparsePencil&) = delete;
  SparsePencil& operator=(const SparsePencil&) = delete;

  // S A S, averaged with its adjoint, and with a unit diagonal for unknowns that nothing touches.
  const Sparse& equilibrated() const { return equilibrated_; }
  const Reals& scales() const { return scales_; }  // S

  // The unknowns that are not to be eliminated: at first those with mass, multipliers, and stiff links.
  Indices kept() const;
  Indices eliminated() const;
  void keep(const Indices& unknowns);

  Sparse eliminated_block() const;  // of the equilibrated A

  // Write the equilibrated A, and B, on the kept unknowns.
  void write_kept_a(Block<Scalar> a) const;
  void write_kept_b(Block<Scalar> b) const;

  Reals kept_diagonal() const;  // the magnitudes of that of A as given
  // Turns the Schur complement of the equilibrated A into that of A.
  void unscale(Block<Scalar> schur) const;

  // From now on residuals count only outside the span of B times these vectors.
  void deflate(Block<Scalar> space);

  // Turns the errors that these pairs have in the condensed pencil into those against the matrices as given.
  void measure(const Report& report, Pairs& pairs);

  // Replaces what the dense method found of the condensed pencil by what holds of this one.
  void amend(Report& report) const;

 private:
  Pencil checked_pencil();
  Real backward_error_of(Real value, const Scalar* vector) const;
  void keep_weak_pivots();
  bool are_few(const Indices& unknowns) const;
  void keep_if_few(const Indices& unknowns);
  void write_kept(const Sparse& matrix, Block<Scalar> dense) const;

  Sparse a_, b_;  // with the columns of their supports, and scaled as the pencil is
  Indices supports_;
  std::unique_ptr<Backend> backend_;
  Pencil pencil_;
  std::optional<ErrorEstimator> estimator_;
  Sparse equilibrated_;
  Reals scales_;
  std::vector<bool> kept_;
  Index unused_ = 0;
  std::vector<Scalars> reactions_;
};

}  // namespace densesi
