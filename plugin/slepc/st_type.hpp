// The ST type: shift-and-invert on the dense factorization.
#pragma once

#include <densesi.h>

#include "backend/team.hpp"
#include "method/factors/shift_choice.hpp"

namespace densesi {

PetscErrorCode create_st(ST st);

struct SharedFactors {
  std::shared_ptr<const Team> team;
  FactorCache cache;
};

// Where the direct solver finds or leaves the factors for the ST's shift. Null if the ST is of another type, or is
// bound to another back end. Collective.
SharedFactors* share_factors(ST st, DenseKind kind);

}  // namespace densesi
