#include "program/solve/compare.hpp"

#include "backend/capacity.hpp"
#include "matrix/indices.hpp"
#include "program/solve/advice.hpp"
#include "program/solve/request.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

// A point to which the given increasing values are the nearest eigenvalues. It is all that sinvert can be asked.
Real target_for(EPS eps, const Reals& values) {
  EPSWhich which{};
  Scalar target = 0;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetTarget(eps, &target));
  const bool between = wants_interval(eps) || !string_option("-above").empty();
  if (between && !values.empty()) return values.front() / 2 + values.back() / 2;
  if (values.empty() || which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL) return std::real(target);
  if (which == EPS_SMALLEST_MAGNITUDE) return 0;
  const bool top = which == EPS_LARGEST_REAL || (which == EPS_LARGEST_MAGNITUDE && values.back() > -values.front());
  const Index inward = std::min<Index>(length(values) - 1, 9);
  const Real end = top ? values.back() : values.front(), inner = values[top ? length(values) - 1 - inward : inward];
  return end +
         (top ? 0.01 : -0.01) * std::max({std::abs(inner - end), std::abs(end), end == 0 && inner == 0 ? 1.0 : 0.0});
}

// A value with no right digit, such as a rigid mode's, has none to agree on: it counts only if the peer is far outside
// its error.
std::string disagreement(const Measured& reference, const Measured& other, Real target) {
  constexpr Real kLooserPeer = 100;  // a peer's own error may be so many times densesi's
  // A solver that found fewer pairs found the nearest ones.
  Indices shared =
      sorted_by(range(length(reference.values)), [&](Index i) { return std::abs(reference.values[i] - target); });
  shared.resize(std::min(shared.size(), other.values.size()));
  std::sort(shared.begin(), shared.end());
  Real largest = -1;
  for (Index k = 0; k < length(shared); ++k) {
    const Index i = shared[k];
    const Real value = reference.values[i], error = reference.value_errors[i];
    const Real difference = std::hypot(other.values[k] - value, other.imaginary_part(k));
    if (difference <= kLooserPeer * error && (value == 0 || !reference.has_right_digit(i))) continue;
    const Real relative = difference / std::max(std::abs(value), error);
    if (!(relative <= largest)) largest = relative;
  }
  return largest < 0 ? "-" : formatted("%.1e", largest);
}

void print_row(const Route& route, const std::string& last_column) {
  print_line(formatted("%-30s", route.name.c_str()) +
             (route.failure.empty() ? formatted("%6zu %9.3f %15.1e %13s", route.pairs.values.size(), route.seconds,
                                                route.pairs.worst_error(), last_column.c_str())
                                    : "failed: " + counted_from_one(route.failure)));
}

// A peer believes what it is told of the pencil, so it is told nothing that densesi has not found true.
Owned<EPS> make_peer(const MatPair& pencil, EPSType type, bool hermitian_definite) {
  Owned<EPS> eps = make_eps(pencil, type);
  if (!hermitian_definite) declare_non_hermitian(eps);
  return eps;
}

Owned<EPS> with_mumps(const MatPair& pencil, bool hermitian_definite) {
  Owned<EPS> eps = make_peer(convert(pencil, MATAIJ), EPSKRYLOVSCHUR, hermitian_definite);
  invert_with_mumps(eps);
  return eps;
}

Owned<EPS> with_our_st(const MatPair& pencil, bool hermitian_definite) {
  Owned<EPS> eps = make_peer(pencil, EPSKRYLOVSCHUR, hermitian_definite);
  set_st_type(eps, STDENSESI);
  return eps;
}

Owned<EPS> with_lapack(const MatPair& pencil, bool hermitian_definite) {
  const std::string reason = why_too_large(PETSC_COMM_WORLD, DenseKind::kLapack, order_of(pencil.a), 8);
  if (!reason.empty()) fail(PETSC_ERR_MEM, reason);
  return make_peer(pencil, EPSLAPACK, hermitian_definite);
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
  const bool hermitian_definite = direct.failure.empty() && turn_of(eps).empty();
  std::vector<Route> routes{std::move(direct)};
  for (const auto& peer : {std::pair("Krylov-Schur, MUMPS", &with_mumps),
                           std::pair("Krylov-Schur, densesi ST", &with_our_st), std::pair("lapack", &with_lapack)}) {
    Route route{peer.first, "", 0, {}};
    route.failure = failure_of([&] {
      const Owned<EPS> solver = peer.second(pencil, hermitian_definite);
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
      "\nDisagreement: the largest relative difference from densesi's eigenvalues, but for those within their error of "
      "0.");
  return routes;
}

}  // namespace densesi
