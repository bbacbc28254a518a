// Sparse A and B on one process, checked and made ready for condensation.
#pragma once

#include <map>

#include "matrix/sparse.hpp"
#include "method/pencil/balance.hpp"
#include "method/pencil/pencil.hpp"
#include "method/pencil/report.hpp"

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

  // The equilibrated A on the eliminated unknowns.
  Sparse eliminated_block() const;

  // Write the equilibrated A, and B, on the kept unknowns.
  void write_kept_a(Block<Scalar> a) const;
  void write_kept_b(Block<Scalar> b) const;

  Reals kept_diagonal() const;  // the magnitudes of that of A as given
  // Turns the Schur complement of the equilibrated A into that of A.
  void unscale(Block<Scalar> schur) const;

  // From now on residuals count only outside the span of B times these vectors.
  void deflate(Block<Scalar> space);

  // Measured against the matrices as given, for a pair that has this error in the condensed pencil.
  PairError error(Real value, const Scalar* vector, PairError condensed, Real input_error);

  // Replaces what the dense method found of the condensed pencil by what holds of this one.
  void amend(Report& report) const;

 private:
  // The given matrix is entries * 2^exponent.
  struct Scaled {
    Scaled() = default;
    Scaled(const char* name, Sparse given, const Indices& supports);
    Reals diagonal() const;
    Scalars times(const Scalars& x) const;

    Sparse matrix, cleared;  // the Hermitian part, and the columns of supports that were imposed on rows alone
    int exponent = 0;
    Real norm = 0, asymmetry = 0;
  };

  const Reals& weights_near(Real value);
  void keep_weak_pivots();
  bool are_few(const Indices& unknowns) const;
  void keep_if_few(const Indices& unknowns);
  void write_kept(const Sparse& matrix, Block<Scalar> dense) const;

  Indices supports_;
  Scaled a_, b_;
  std::optional<Balance> balance_;
  std::map<int, Reals> weights_;
  Sparse equilibrated_;
  Reals scales_;
  std::vector<bool> kept_;
  Index unused_ = 0;
  std::vector<Scalars> reactions_;
};

}  // namespace densesi
