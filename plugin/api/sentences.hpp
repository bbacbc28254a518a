// A report in words, for any front door. A sentence is empty if there is nothing to say.
#pragma once

#include <string>

#include "method/pencil/report.hpp"

namespace densesi {

// What was done to the pencil before the method.
std::string describe_turn(const Report& report);

// That inertia confirmed the number of eigenvalues, or how it did not.
std::string describe_count(const Report& report);

// That an option left no eigenvalue, or took most of B.
std::string describe_cut(const Report& report, const Settings& settings);

}  // namespace densesi
