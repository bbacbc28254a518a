// The options of the C interface, checked and put in the terms of the method.
#pragma once

#include <densesi_core.h>

#include "api/solve.hpp"

namespace densesi {

// The caller's options, with the defaults for those that its release did not have.
densesi_options checked_options(const densesi_options* given, Index order);

Settings settings_of(const densesi_options& options);
Wanted wanted_of(const densesi_options& options, Index order, bool values_only);

// A run of ascending values.
struct Selection {
  Index first = 0, count = 0;
  Index skipped = 0;
  Index missing = 0;  // from a range of indices
};

// The solver may find more than was asked for. Below those lie so many others.
Selection select(const densesi_options& options, const Reals& ascending, Index skipped);

}  // namespace densesi
