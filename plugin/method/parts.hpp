// The loop above the driver. Uncoupled parts are solved apart, each with its own shift, units and turn.
#pragma once

#include "method/solve.hpp"

namespace densesi {

// As solve_pencil(). All that it returns speaks of the whole pencil.
Outcome solve_in_parts(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                       const Wanted& asked);

}  // namespace densesi
