// B = Cb Cb^H, and with it the decision on B's rank.
#pragma once

#include "method/pencil.hpp"

namespace densesi {

struct RankRule {
  std::optional<Real> tolerance;  // the user's, as a fraction of the largest pivot
  bool drop_noise = true;         // if not, pivoting goes on while it can, as in the paper
};

struct MassFactor {
  Matrix cb;  // zero above its diagonal; row k belongs to unknown order[k]
  Indices order;
  Real discarded = 0;  // ||B - Cb Cb^H|| / ||B||

  Index rank() const { return cb.cols(); }
};

// Fails if B is indefinite by more than printed digits can explain.
MassFactor factor_mass(const Pencil& pencil, const RankRule& rule);

}  // namespace densesi
