// For a sparse A and a B that touches few unknowns. The massless unknowns follow the others at every frequency, so
// they are eliminated exactly; the method solves the small dense pencil; and the chosen vectors are expanded.
#pragma once

#include <functional>

#include "matrix/sparse.hpp"
#include "method/solve.hpp"

namespace densesi {

// All on the first rank, though every rank knows the shapes.
struct SparseProblem {
  Sparse a, b;
  Matrix deflation;
};

// team_for gives the team for a dense problem of some order, or refuses it.
std::unique_ptr<Solution> solve_condensed(Comm comm, SparseProblem problem, const Settings& settings,
                                          const Wanted& wanted,
                                          const std::function<std::shared_ptr<const Team>(Index)>& team_for);

}  // namespace densesi
