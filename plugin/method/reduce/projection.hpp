// Canonical orthogonalisation, for data that the user calls noisy: the directions in which both A and B are noise are
// projected out of both. Its error is of second order, where a truncated B would leave A's noise as a Schur complement.
#pragma once

#include "method/reduce/step.hpp"

namespace densesi {

struct Projection {
  std::unique_ptr<Step> step;  // none if nothing was cut
  bool complete = false;       // what is left of B is positive definite, on the unknowns that it touches
};

Projection project_out_noise(const Pencil& pencil);

}  // namespace densesi
