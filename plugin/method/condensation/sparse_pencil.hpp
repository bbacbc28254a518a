// Sparse A and B on one process, checked and made ready for condensation.
#pragma once

#include "matrix/sparse.hpp"
#include "method/solution.hpp"

namespace densesi {

class SparsePencil {
 public:
  SparsePencil(Sparse a, Sparse b);

  // S A S, averaged with its adjoint, and with a unit diagonal for unknowns that nothing touches.
  const Sparse& equilibrated() const { return equilibrated_; }
  const Reals& scales() const { return scales_; }  // S

  // The unknowns that are not to be eliminated: at first those with mass, and multipliers.
  Indices kept() const;
  Indices eliminated() const;
  void keep(const Indices& unknowns);

  // The equilibrated A on the eliminated unknowns.
  Sparse eliminated_block() const;

  // Write the equilibrated A, and B, on the kept unknowns.
  void write_kept_a(Block<Scalar> a) const;
  void write_kept_b(Block<Scalar> b) const;

  // Turns the Schur complement of the equilibrated A into that of A.
  void unscale(Block<Scalar> schur) const;

  // From now on residuals count only outside the span of B times these vectors.
  void deflate(Block<Scalar> space);

  // Measured against the matrices as given.
  Real error(Real value, const Scalar* vector) const;

  // Replaces what the dense method found of the condensed pencil by what holds of this one.
  void amend(Report& report) const;

 private:
  // The given matrix is entries * 2^exponent.
  struct Scaled {
    Scaled(const char* name, Sparse given);
    Sparse matrix;
    int exponent;
    Real norm, asymmetry;
  };

  void keep_multipliers();
  void write_kept(const Sparse& matrix, Block<Scalar> dense) const;

  Scaled a_, b_;
  Sparse equilibrated_;
  Reals scales_;
  std::vector<bool> kept_;
  Index unused_ = 0;
  std::vector<Scalars> reactions_;
};

}  // namespace densesi
