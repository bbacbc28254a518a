// A - sigma B = Ca Da Ca^H, with Da = diag(+1, ..., +1, -1, ..., -1).
//
// Ca = S^-1 P L G |E|^(1/2): a scaling, a permutation, a triangle, and the eigendecomposition G E G^H of the blocks of
// D in L D L^H. If the matrix is definite, Ca = P L.
#pragma once

#include "method/pencil/pencil.hpp"

namespace densesi {

class ShiftedFactor {
 public:
  // Cholesky, with the unknowns in the given order; nothing if the matrix is not definite.
  static std::optional<ShiftedFactor> definite(const Pencil& pencil, Real shift, const Indices& order);

  // The same if possible, and rook pivoting if not. A pivot below the rounding level is raised to it, so that a
  // singular matrix has a factor too.
  static ShiftedFactor any(const Pencil& pencil, Real shift, const Indices& order);

  Real shift() const { return shift_; }
  Real norm() const { return norm_; }  // of A - sigma B
  Index order() const { return lower_.rows(); }
  Index positives() const { return positives_; }
  bool is_definite() const { return positives_ == 0 || positives_ == order(); }

  // The size of each pivot in the equilibrated matrix, before any raising, in the order of Da.
  const Reals& pivots() const { return pivots_; }

  // ||S^-1 v||^2. Rounding in the factorization changes v^H (A - sigma B) v by about this times the unit roundoff.
  Reals sensitivities(const View& v) const;

  const Indices& pivot_order() const { return order_; }

  // For a trapezoid x whose rows are in that order, Ca^-1 x is one too if there are no blocks. Otherwise it is two
  // staircases, one for each sign.
  bool has_blocks() const { return !blocks_.empty(); }

  // Ca^-1 x, where row k of x belongs to unknown row_order[k]. Set trapezoid if x is one in the pivot order.
  Matrix solve(Matrix x, const Indices& row_order, bool trapezoid = false) const;

  // Ca^-H z
  Matrix solve_adjoint(Matrix z) const;

  // z = Da z
  void apply_signs(const View& z) const;

  // The lower triangle of z^H Da z.
  Matrix signed_gram(const View& z) const;

  // For the staircases x: the same at a third of the cost, and x u at half.
  Matrix staircase_gram(const View& x) const;
  Matrix staircase_product(const View& x, const View& u) const;

 private:
  // Row k of a product with G is own * row(source) + other * row(partner).
  struct RowMix {
    Index source, partner;
    Scalar own, other;
  };

  ShiftedFactor(const Pencil& pencil, Real shift, const View& shifted);
  void for_steps(const View& x, const std::function<void(Index, const View&)>& visit) const;
  void split_blocks(const BlockPivots& pivots);
  static Matrix mix_rows(const std::vector<RowMix>& mixes, Matrix x);

  const Backend* backend_;
  Real shift_, norm_;
  Matrix lower_;
  Indices order_;
  Reals scales_;  // S, by unknown. Cholesky needs no scaling, and only records it
  std::vector<RowMix> blocks_, adjoint_blocks_;
  Reals pivots_;
  Index positives_ = 0;
};

}  // namespace densesi
