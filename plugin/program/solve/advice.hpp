// What densesi-solve suggests, in options that work as printed. What takes an EPS is collective.
#pragma once

#include "slepc/peers/solvers.hpp"

namespace densesi {

// The time to expect of a long dense solve, and a faster way if there is one. Empty for a short solve.
std::string forecast(const MatPair& pencil, EPS eps);

// The library counts rows and columns from 0, and files count them from 1.
std::string counted_from_one(const std::string& error);

// A solver's error, which speaks to a programmer, for someone who has only files and options.
std::string for_file_users(const std::string& error, const MatPair& pencil, EPS eps);

}  // namespace densesi
