// Between the user's units and those of the scaled pencil, in which the method works.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"
#include "method/pencil/wanted.hpp"

namespace densesi {

Wanted in_scaled_units(const Pencil& pencil, const Settings& settings, Wanted wanted);

// Keeps the pairs that may be wanted, and completes the report.
void to_users_units(const Pencil& pencil, const Noise& noise, const Wanted& wanted, Outcome& outcome);

}  // namespace densesi
