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

  // Of any Hermitian matrix, by rook pivoting. A row counts as no smaller than its entry in least_sizes, if any.
  ShiftedFactor(const Backend& backend, Matrix m, const Reals& least_sizes = {}, Real shift = 0);

  Real shift() const { return shift_; }
  Index order() const { return lower_.rows(); }
  Index positives() const { return positives_; }
  Index negatives() const { return order() - positives_; }
  bool is_definite() const { return positives_ == 0 || positives_ == order(); }

  // The size of each pivot in the equilibrated matrix, before any raising, in the order of Da.
  const Reals& pivots() const { return pivots_; }

  const Indices& pivot_order() const { return order_; }

  // For a trapezoid x whose rows are in that order, Ca^-1 x is one too if there are no blocks. Otherwise it is two
  // staircases, one for each sign.
  bool has_blocks() const { return !blocks_.empty(); }

  // Ca^-1 x, where row k of x belongs to unknown row_order[k]. Set trapezoid if x is one in the pivot order.
  Matrix solve(Matrix x, const Indices& row_order, bool trapezoid = false) const;

  // Ca^-H z
  Matrix solve_adjoint(Matrix z) const;

  // (A - sigma B)^-1 x
  Matrix inverse_times(Matrix x) const;

  // For y = Cb R with a random R, the eigenvalues of R^H W R follow the largest of W: the first is near cols(R)
  // theta_1, and the k-th near the sum of the thetas from the k-th on. Returns that sum, if theta_1 is more than spread
  // times as large. y has kSpareProbes more columns than k, since the last few eigenvalues are too small.
  static constexpr Index kSpareProbes = 4;
  std::optional<Real> thetas_beside_outlier(Matrix y, const Indices& row_order, Real spread) const;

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

  ShiftedFactor() = default;
  void for_steps(const View& x, const std::function<void(Index, const View&)>& visit) const;
  void split_blocks(const BlockPivots& pivots);
  static Matrix mix_rows(const std::vector<RowMix>& mixes, Matrix x);

  const Backend* backend_ = nullptr;
  Real shift_ = 0;
  Matrix lower_;
  Indices order_;
  Reals scales_;  // S, by unknown. Cholesky needs none
  std::vector<RowMix> blocks_, adjoint_blocks_;
  Reals pivots_;
  Index positives_ = 0;
};

}  // namespace densesi
