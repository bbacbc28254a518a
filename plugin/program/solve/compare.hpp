// One problem through four solvers.
#pragma once

#include "slepc/peers/measure.hpp"

namespace densesi {

struct Route {
  std::string name;
  std::string failure;  // empty if it ran
  Real seconds = 0;
  Measured pairs;
};

// Runs the peers for the eigenvalues that densesi found with eps, and prints the table. Returns all four routes.
std::vector<Route> compare(const MatPair& pencil, EPS eps, Route direct);

}  // namespace densesi
