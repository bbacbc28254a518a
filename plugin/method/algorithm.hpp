// The method, on one back end. M. Stewart, "Spectral Transformation for the Dense Symmetric Semidefinite Generalized
// Eigenvalue Problem", arXiv:2411.03534; docs/method.md has what densesi adds to it.
#pragma once

#include "method/factors/shift_choice.hpp"
#include "method/pairs.hpp"
#include "method/solution.hpp"

namespace densesi {

struct Outcome {
  Pairs pairs;
  Reals errors;
  Report report;
};

// space, if it has columns, is deflated. cache may be null.
Outcome solve_pencil(Pencil& pencil, const Settings& settings, const Wanted& wanted, const View& space,
                     FactorCache* cache);

}  // namespace densesi
