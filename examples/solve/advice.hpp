// What densesi-solve suggests, in options that work as printed. All of it is collective.
#pragma once

#include "support/solvers.hpp"

namespace densesi {

// The time to expect of a long dense solve, and a faster way if there is one. Empty for a short solve.
std::string forecast(const MatPair& pencil, EPS eps);

// A solver's error, which speaks to a programmer, for someone who has only files and options.
std::string for_file_users(const std::string& error, const MatPair& pencil, EPS eps);

}  // namespace densesi
