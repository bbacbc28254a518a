// B = Cb Cb^H, and with it the decision on B's rank.
#pragma once

#include "method/pencil/pencil.hpp"

namespace densesi {

struct RankRule {
  std::optional<Real> tolerance;  // the user's, as a fraction of the largest pivot
  bool drop_noise = true;         // if not, pivoting goes on while it can, as in the paper
  bool refit = true;              // Cb may give up its shape for a closer fit
  bool swapped = false;           // B is a stiffness matrix, of which no diagonal entry is too small to count
  bool settled = false;           // what is noise in B has been projected out, so only rounding may be dropped
  bool may_be_plain = true;       // plain Cholesky has not yet failed on it
};

struct MassFactor {
  Matrix cb;  // row k belongs to unknown order[k]
  Indices order;
  Real discarded = 0;      // ||B - Cb Cb^H|| / ||B||
  bool trapezoid = true;   // Cb is zero above its diagonal
  bool any_order = false;  // B is definite beyond doubt and has no light masses, so it needs no pivoting
  bool well_conditioned = false;

  Index rank() const { return cb.cols(); }

  Matrix times(const Backend& backend, const View& x) const;

  // Becomes the factor of D B D.
  void change_units(const Reals& units);
};

// Nothing unless B is definite beyond doubt on the unknowns that it touches, so that no rank has to be revealed.
std::optional<MassFactor> factor_if_definite(const Pencil& pencil, const RankRule& rule);

// B must be positive semidefinite but for noise.
MassFactor factor_mass(const Pencil& pencil, const RankRule& rule);

// A basis of what that factor takes for the null space of B.
Matrix null_space_of_b(const Pencil& pencil, RankRule rule);

// For a B that allows any order. In that of the pivots of A - sigma B it saves most of the work for X, W and Z.
void factor_in_order(const Pencil& pencil, const Indices& order, MassFactor& mass);

}  // namespace densesi
