#include "solve/compare.hpp"

#include "backend/capacity.hpp"
#include "matrix/indices.hpp"
#include "slepc/mat_reader.hpp"
#include "solve/request.hpp"
#include "support/program.hpp"
#include "support/solvers.hpp"

namespace densesi {
namespace {

// A point to which the given increasing values are the nearest eigenvalues. It is all that sinvert can be asked.
Real target_for(EPS eps, const Reals& values) {
  EPSWhich which{};
  Scalar target = 0;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetTarget(eps, &target));
  if (values.empty() || which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL) return std::real(target);
  if (which == EPS_SMALLEST_MAGNITUDE) return 0;
  if (wants_interval(eps)) return values.front() / 2 + values.back() / 2;
  const bool top = which == EPS_LARGEST_REAL || (which == EPS_LARGEST_MAGNITUDE && values.back() > -values.front());
  const Index inward = std::min<Index>(length(values) - 1, 9);
  const Real end = top ? values.back() : values.front(), inner = values[top ? length(values) - 1 - inward : inward];
  return end +
         (top ? 0.01 : -0.01) * std::max({std::abs(inner - end), std::abs(end), end == 0 && inner == 0 ? 1.0 : 0.0});
}

// A value that is zero to rounding, such as a rigid mode's, has no digits to agree on.
bool has_digits(const Measured& pairs, Index i) { return std::abs(pairs.values[i]) > 100 * pairs.noise[i]; }

std::string disagreement(const Measured& reference, const Measured& other, Real target) {
  // A solver that found fewer pairs found the nearest ones.
  Indices shared =
      sorted_by(range(length(reference.values)), [&](Index i) { return std::abs(reference.values[i] - target); });
  shared.resize(std::min(shared.size(), other.values.size()));
  std::sort(shared.begin(), shared.end());
  Real largest = -1;
  for (Index k = 0; k < length(shared); ++k) {
    const Real difference = std::abs(other.values[k] / reference.values[shared[k]] - 1);
    if (has_digits(reference, shared[k]) && !(difference <= largest)) largest = difference;
  }
  return largest < 0 ? "-" : formatted("%.1e", largest);
}

void print_row(const Route& route, const std::string& last_column) {
  print_line(formatted("%-30s", route.name.c_str()) +
             (route.failure.empty() ? formatted("%6zu %9.3f %15.1e %13s", route.pairs.values.size(), route.seconds,
                                                route.pairs.worst_error(), last_column.c_str())
                                    : "failed: " + route.failure));
}

Owned<EPS> with_mumps(const MatPair& pencil) {
  Owned<EPS> eps = make_eps(convert(pencil, MATAIJ), EPSKRYLOVSCHUR);
  invert_with_mumps(eps);
  return eps;
}

Owned<EPS> with_our_st(const MatPair& pencil) {
  Owned<EPS> eps = make_eps(pencil, EPSKRYLOVSCHUR);
  set_st_type(eps, STDENSESI);
  return eps;
}

Owned<EPS> with_lapack(const MatPair& pencil) {
  const std::string reason = why_too_large(PETSC_COMM_WORLD, DenseKind::kLapack, order_of(pencil.a), 8);
  if (!reason.empty()) fail(PETSC_ERR_MEM, reason);
  return make_eps(pencil, EPSLAPACK);
}

}  // namespace

std::vector<Route> compare(const MatPair& pencil, EPS eps, Route direct) {
  const Measured reference = direct.pairs.increasing();
  const Real target = target_for(eps, reference.values);
  PetscInt asked = 0;
  Real tolerance = 0;
  check(EPSGetDimensions(eps, &asked, nullptr, nullptr));
  check(EPSGetTolerances(eps, &tolerance, nullptr));
  const Index count = std::max<Index>(1, reference.values.empty() ? asked : length(reference.values));

  print_line(text("The peers are asked for the ", count, " pairs nearest ", target, ".\n"));
  print_line(formatted("%-30s%6s %9s %15s %13s", "solver", "pairs", "seconds", "backward error", "disagreement"));
  print_row(direct, "-");
  std::vector<Route> routes{std::move(direct)};
  for (const auto& peer : {std::pair("Krylov-Schur, MUMPS", &with_mumps),
                           std::pair("Krylov-Schur, densesi ST", &with_our_st), std::pair("lapack", &with_lapack)}) {
    Route route{peer.first, "", 0, {}};
    route.failure = failure_of([&] {
      const Owned<EPS> solver = peer.second(pencil);
      want_nearest(solver, target, count);
      if (tolerance > 0) check(EPSSetTolerances(solver, tolerance, PETSC_DEFAULT));
      route.seconds = seconds_of([&] { check(EPSSolve(solver)); });
      route.pairs = measure(pencil, solver, count).increasing();
    });
    if (route.failure.find("sygvd") != std::string::npos || route.failure.find("hegvd") != std::string::npos) {
      route.failure += " (it needs a definite B)";
    }
    print_row(route, disagreement(reference, route.pairs, target));
    routes.push_back(std::move(route));
  }
  print_line(
      "\nDisagreement: the largest relative difference from densesi's eigenvalues, but for those that are zero to "
      "rounding.");
  return routes;
}

}  // namespace densesi
