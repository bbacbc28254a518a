// The outcome of a pencil, from those of its uncoupled parts.
#pragma once

#include "method/solve.hpp"

namespace densesi {

// Each part was asked for as many pairs as the whole is. All outcomes are in the user's units.
Outcome union_of(const Backend& backend, const DenseProblem& problem, const Wanted& asked,
                 const std::vector<Indices>& parts, std::vector<Outcome> outcomes);

}  // namespace densesi
