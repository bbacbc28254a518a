// Many pencils of one order. Small plain ones are dealt to the threads, and the driver then solves the rest in turn.
#pragma once

#include "core/one_pencil.hpp"

namespace densesi {

// The task is that of the first pencil.
void solve_stack(const Task& first, const densesi_stack& stack, densesi_result& result);

}  // namespace densesi
