// Runs the method on a team of ranks, and gives all of them the result.
#pragma once

#include "backend/team.hpp"
#include "method/reduce/structure.hpp"
#include "method/solution.hpp"

namespace densesi {

// At its peak the method holds this many arrays of the problem's order, beside A and B.
inline constexpr Real kWorkArrays = 6;

std::unique_ptr<Solution> solve_dense(std::shared_ptr<const Team> team, DenseProblem problem, const Settings& settings,
                                      const Wanted& wanted);

// An orthonormal basis of the null space of B less the common one, by decreasing |v^H A v|.
Matrix find_infinite_eigenvectors(const Team& team, DenseProblem problem, const Settings& settings);

}  // namespace densesi
