// B = Cb Cb^H, and with it the decision on B's rank.
#pragma once

#include "method/pencil/pencil.hpp"

namespace densesi {

struct MassFactor {
  Matrix cb;  // row k belongs to unknown order[k]
  Indices order;
  Real discarded = 0;      // ||B - Cb Cb^H|| / ||B||
  bool trapezoid = true;   // Cb is zero above its diagonal
  bool any_order = false;  // B is definite beyond doubt and has no light masses, so it needs no pivoting
  bool well_conditioned = false;
  bool nearly_singular = false;  // it has full rank, but not beyond doubt
  bool cuts_mass = false;
  bool cuts = false;  // what it leaves out is more than rounding error, against B or against its own rows

  Index rank() const { return cb.cols(); }

  Matrix times(const Backend& backend, const View& x) const;

  // Becomes the factor of D B D.
  void change_units(const Reals& units);
};

// Nothing unless B is definite beyond doubt on the unknowns that it touches, so that no rank has to be revealed.
std::optional<MassFactor> factor_if_definite(const Pencil& pencil);

// B must be positive semidefinite but for noise. If it may be refitted, Cb gives up its shape for a closer fit.
MassFactor factor_mass(const Pencil& pencil, bool may_refit = true);

// A basis of what that factor takes for the null space of B.
Matrix null_space_of_b(const Pencil& pencil);

// For a B that allows any order. In that of the pivots of A - sigma B it saves most of the work for X, W and Z.
void factor_in_order(const Pencil& pencil, const Indices& order, MassFactor& mass);

}  // namespace densesi
