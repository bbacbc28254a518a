// The driver: reduce, transform, verify, and again if the verdict says so.
#pragma once

#include "method/pencil/units.hpp"

namespace densesi {

// In the user's units: the wanted pairs and perhaps more; for an interval, all that may lie within their error of it.
Outcome solve_pencil(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                     const Wanted& asked);

}  // namespace densesi
