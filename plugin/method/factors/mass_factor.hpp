// B = Cb Cb^H, and with it the decision on B's rank.
#pragma once

#include "method/input/pencil.hpp"

namespace densesi {

struct RankRule {
  std::optional<Real> tolerance;  // the user's, as a fraction of the largest pivot
  bool drop_noise = true;         // if not, pivoting goes on while it can, as in the paper
  bool refit = true;              // Cb may give up its shape for a closer fit
};

struct MassFactor {
  Matrix cb;  // row k belongs to unknown order[k]
  Indices order;
  Real discarded = 0;     // ||B - Cb Cb^H|| / ||B||
  bool trapezoid = true;  // Cb is zero above its diagonal

  Index rank() const { return cb.cols(); }
};

// Fails if B is indefinite by more than printed digits can explain.
MassFactor factor_mass(const Pencil& pencil, const RankRule& rule);

}  // namespace densesi
