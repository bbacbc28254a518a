#include "program/solve/study.hpp"

#include "matrix/indices.hpp"
#include "program/solve/advice.hpp"
#include "program/support/program.hpp"
#include "slepc/eps_type.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/table.hpp"

namespace densesi {
namespace {

// Of the fastest Krylov method that had the right answer.
Real krylov_seconds(const Comparison& comparison) {
  Real seconds = kInfinity;
  for (const Route& route : comparison.routes) {
    if (route.iterates && route.is_sound()) seconds = std::min(seconds, route.seconds);
  }
  return seconds;
}

// The ratios are of Krylov's time to densesi's. Between two counts, their logarithms are taken to be in line.
std::string describe_crossover(const Reals& counts, const Reals& ratios, Index order) {
  Index first = length(counts);
  while (first > 0 && ratios[first - 1] >= 1) --first;
  const auto pairs = [&](Real count) {
    return formatted("%.0f pairs, or %.2g%% of the order", count, 100 * count / static_cast<Real>(order));
  };
  if (first == 0) return "The crossover lies below " + pairs(counts.front()) + ": densesi is the faster throughout.";
  if (first == length(counts))
    return "The crossover lies above " + pairs(counts.back()) + ": Krylov is still the faster there.";
  const Real share =
      std::isfinite(ratios[first]) ? std::log(ratios[first - 1]) / std::log(ratios[first - 1] / ratios[first]) : 1;
  return "The crossover is near " + pairs(counts[first - 1] * std::pow(counts[first] / counts[first - 1], share)) +
         ": from there on densesi is the faster.";
}

}  // namespace

bool wants_comparison() {
  return flag_option("-compare") || !string_option("-sweep_nev").empty() ||
         !string_option("-sweep_scaled_shift").empty();
}

Panel errors_of(const std::string& title, const std::vector<Route>& routes, std::optional<Real> shift) {
  Panel panel{title, {}, shift};
  for (const Route& route : routes) {
    const char* outcome = !route.failure.empty() ? ": failed" : route.pairs.values.empty() ? ": no pairs" : "";
    panel.series.push_back({route.name + outcome, route.pairs.values, route.pairs.errors});
  }
  return panel;
}

Study::Study(EPS eps)
    : eps_(eps), counts_(list_option("-sweep_nev")), scaled_shifts_(list_option("-sweep_scaled_shift")) {
  if (!wants_comparison()) return;
  csv_ = std::exchange(data_of(eps).compare_csv, "");
  data_of(eps).prints_comparison = PETSC_FALSE;
  std::sort(counts_.begin(), counts_.end());
  for (Real count : counts_) {
    if (count < 1 || count != std::floor(count) || count > PETSC_MAX_INT)
      fail(PETSC_ERR_ARG_OUTOFRANGE, "the option -sweep_nev takes whole numbers from 1 up, but has ", count);
  }
  if (!counts_.empty() && !scaled_shifts_.empty())
    fail(PETSC_ERR_ARG_INCOMP, "both -sweep_nev and -sweep_scaled_shift are given. Keep one");
  if (!counts_.empty() && eps->which == EPS_ALL)
    fail(PETSC_ERR_ARG_INCOMP,
         "-sweep_nev sets the number of pairs, but another option asks for all, or for an interval. Keep one");
  for (const char* name : {"-above", "-mass_fraction", "-hz_target", "-csv", "-vectors", "-shapes"}) {
    if (sweeps() && !string_option(name).empty())
      fail(PETSC_ERR_ARG_INCOMP, name,
           " speaks of one solve, and a sweep makes several. For its rows, give -eps_densesi_compare_csv FILE");
  }
}

Comparison Study::report(Comparison comparison) const {
  for (const std::string& line : table_of(comparison)) print_line(counted_from_one(line));
  if (!csv_.empty()) add_to_csv(comm_of(eps_), csv_, comparison);
  return comparison;
}

Comparison Study::compare_once(const Route& direct, const Indices& indices) const {
  return report(compare(eps_, direct, indices,
                        krylov_request_of(eps_, direct.pairs.increasing().values,
                                          !(string_option("-above") + string_option("-hz_target")).empty())));
}

Route Study::solve_direct(const MatPair& pencil) const {
  Route route{EPSDENSESI};
  route.failure = failure_of([&] {
    route.seconds = seconds_of([&] { check(EPSSolve(eps_)); });
    route.pairs = measure(pencil, eps_);
  });
  return route;
}

std::vector<Panel> Study::sweep(const MatPair& pencil) const {
  return counts_.empty() ? sweep_shifts(pencil) : sweep_counts(pencil);
}

std::vector<Panel> Study::sweep_counts(const MatPair& pencil) const {
  const Index order = order_of(pencil.a);
  const PetscInt ncv = eps_->ncv, mpd = eps_->mpd;
  Panel panel{text("Time for some of the pairs, at order ", order), {}, {}, true};
  Reals counts, ratios;
  for (Real count : counts_) {
    check(EPSSetDimensions(eps_, static_cast<PetscInt>(count), ncv > count ? ncv : kUnset, mpd));
    print_line(text("== ", static_cast<Index>(count), " pairs"));
    const Route direct = solve_direct(pencil);
    const Comparison comparison = compare_once(direct, range(length(direct.pairs.values)));
    if (!direct.failure.empty()) fail(PETSC_ERR_LIB, for_file_users(direct.failure, pencil, eps_));
    print_line("");
    counts.push_back(static_cast<Real>(comparison.request.count));
    ratios.push_back(krylov_seconds(comparison) / direct.seconds);
    panel.series.resize(comparison.routes.size(), {"", {}, {}, Series::kJoined});
    for (std::size_t k = 0; k < panel.series.size(); ++k) {
      const Route& route = comparison.routes[k];
      Series& series = panel.series[k];
      if (route.is_sound()) series.values.push_back(counts.back()), series.errors.push_back(route.seconds);
      series.label = route.name + (series.values.size() == counts.size() ? ""
                                   : series.values.empty()               ? ": failed"
                                                                         : ", where right");
    }
  }
  print_line(describe_crossover(counts, ratios, order));
  return {panel};
}

// The paper's algorithm finds all pairs, and the Krylov methods those nearest the same shift.
std::vector<Panel> Study::sweep_shifts(const MatPair& pencil) const {
  const Index count = eps_->nev;
  const PetscInt ncv = eps_->ncv, mpd = eps_->mpd;
  check(EPSSetInterval(eps_, -kInfinity, kInfinity));
  check(EPSSetWhichEigenpairs(eps_, EPS_ALL));
  const Route standard = solve_direct(pencil);
  if (!standard.failure.empty()) fail(PETSC_ERR_LIB, for_file_users(standard.failure, pencil, eps_));
  std::vector<Panel> panels{errors_of("The standard method (LAPACK)", {solve_by_lapack(eps_)}, {}),
                            errors_of("densesi, with a shift of its own", {standard}, {})};
  check(EPSDenseSISetRefine(eps_, PETSC_FALSE));
  for (Real scaled_shift : scaled_shifts_) {
    print_line(text("== scaled shift ", formatted("%g", scaled_shift)));
    check(EPSDenseSISetScaledShift(eps_, scaled_shift));
    const Route direct = solve_direct(pencil);
    const std::string name = formatted("σ₀ = %g", scaled_shift);
    if (!direct.failure.empty()) {
      print_line("failed: " + direct.failure + "\n");
      continue;
    }
    KrylovRequest request = krylov_request_of(eps_, {});
    Real growth = 0;
    check(EPSDenseSIGetShiftUsed(eps_, &request.shift, nullptr));
    check(EPSDenseSIGetGrowth(eps_, &growth));
    request.target = request.shift;
    request.interval.reset();
    request.count = std::clamp<Index>(length(direct.pairs.values), 1, count);
    request.ncv = ncv, request.mpd = mpd;
    const Comparison comparison = report(compare(eps_, direct, range(length(direct.pairs.values)), request));
    print_line(text("The growth is ", growth, ".\n"));
    panels.push_back(errors_of(text("Algorithm 1, ", name, ", growth ", growth), {direct}, request.shift));
    panels.push_back(errors_of(text("Krylov, the ", request.count, " pairs nearest ", name),
                               {comparison.routes.begin() + 1, comparison.routes.end() - 1}, request.shift));
  }
  return panels;
}

}  // namespace densesi
