// One request through densesi and its peers. All of it is collective.
#pragma once

#include "slepc/peers/krylov_request.hpp"
#include "slepc/peers/matching.hpp"

namespace densesi {

struct Route {
  std::string name;
  std::string failure{};  // empty if it ran
  Real seconds = 0;
  Measured pairs{};

  Agreement agreement{};
  std::optional<Real> shift{};  // none if there is none, or many
  Real orthogonality = 0;

  // Of a Krylov method.
  bool iterates = false;
  Real factor_seconds = 0;
  Index solves = 0, ncv = 0, mpd = 0;
  std::string linear_solver{};

  bool is_sound() const { return failure.empty() && agreement.missed == 0 && agreement.spurious == 0; }
};

struct Comparison {
  KrylovRequest request;
  std::vector<Route> routes;  // densesi's comes first
};

// The direct route has its name, its time, and its failure or pairs, which are these of the EPS.
Comparison compare(EPS eps, Route direct, const Indices& indices, KrylovRequest request);

// All pairs of the pencil that the EPS has solved, as far as densesi found them finite.
Route solve_by_lapack(EPS eps);

}  // namespace densesi
