// What a solve prints in a program that did not ask for it in its code.
#include "matrix/indices.hpp"
#include "slepc/eps_type.hpp"
#include "slepc/peers/solvers.hpp"
#include "slepc/peers/table.hpp"
#include "slepc/peers/trial.hpp"

namespace densesi {
namespace {

void print_lines(EPS eps, PetscViewer viewer, const std::vector<std::string>& lines) {
  if (viewer == nullptr) check(PetscViewerASCIIGetStdout(comm_of(eps), &viewer));
  if (!has_type(viewer, PETSCVIEWERASCII)) fail(PETSC_ERR_SUP, "The comparison needs an ASCII viewer");
  for (const std::string& line : lines) check(PetscViewerASCIIPrintf(viewer, "%s\n", line.c_str()));
  check(PetscViewerFlush(viewer));
}

Comparison compare_last_solve(EPS eps, const EpsResults& results) {
  Route direct{EPSDENSESI, "", reduced(comm_of(eps), MPI_MAX, results.seconds), measure(pencil_of(eps), eps)};
  KrylovRequest request = krylov_request_of(eps, direct.pairs.increasing().values);
  Comparison comparison = compare(eps, std::move(direct), range(eps->nconv), std::move(request));
  if (!data_of(eps).compare_csv.empty()) add_to_csv(comm_of(eps), data_of(eps).compare_csv, comparison);
  return comparison;
}

// The paper's algorithm returns every pair, however poor.
std::string describe_misses(EPS eps, const EpsResults& results) {
  const Report& report = results.report;
  Settings strict = data_of(eps).settings;
  if (std::exchange(strict.refine, true)) return "";
  const Index misses = std::count_if(results.errors.begin(), results.errors.end(), [&](const PairError& error) {
    return !passes_its_checks(error, eps->n, report, strict);
  });
  if (misses == 0) return "";
  const PairError worst = worst_of(results.errors);
  return text(misses, " of the ", results.errors.size(), " pairs miss the tolerance of ", strict.tolerance,
              ", with backward or balanced errors up to ", std::max(worst.backward, worst.balanced),
              ". They lie too far from the shift ", report.shift,
              ", and refinement is off. Move the shift, or turn refinement on");
}

std::vector<std::string> list_value_errors(EPS eps, const EpsResults& results) {
  std::vector<std::string> lines{
      formatted("%6s %24s %12s %15s", "pair", "eigenvalue", "value error", "backward error")};
  for (PetscInt i = 0; i < eps->nconv; ++i) {
    const PairError& error = results.errors[i];
    lines.push_back(formatted("%6ld %24.16e %12.1e %15.1e%s", static_cast<long>(i), std::real(eps->eigr[i]),
                              error.value, error.backward, error.undetermined ? "  undetermined" : ""));
  }
  return lines;
}

}  // namespace

void report_on_solve(EPS eps, const EpsResults& results) {
  const EpsData& data = data_of(eps);
  const auto warn = [&](const std::string& sentence) {
    if (!sentence.empty()) check(PetscFPrintf(comm_of(eps), PETSC_STDERR, "densesi: %s\n", sentence.c_str()));
  };
  warn(describe_cut(results.report, data.settings));
  warn(describe_misses(eps, results));
  if (data.prints_value_errors) print_lines(eps, nullptr, list_value_errors(eps, results));
  if (eps->n == 0 || (!data.prints_comparison && data.compare_csv.empty())) return;
  // The program's own solve has succeeded, whatever becomes of this.
  const Override<EPSStateType> state(eps->state, EPS_STATE_SOLVED);
  const std::string failure = failure_of([&] {
    const Comparison comparison = compare_last_solve(eps, results);
    if (data.prints_comparison) print_lines(eps, nullptr, table_of(comparison));
  });
  if (!failure.empty()) warn("the comparison failed: " + failure);
}

}  // namespace densesi

using namespace densesi;

PetscErrorCode EPSDenseSICompare(EPS eps, PetscViewer viewer) {
  return guarded([&] {
    const std::optional<EpsResults>& results = checked_data_of(eps).results;
    if (eps->state < EPS_STATE_SOLVED || !results)
      fail(PETSC_ERR_ARG_WRONGSTATE, "There is no result yet. Call EPSSolve()");
    if (eps->n > 0) print_lines(eps, viewer, table_of(compare_last_solve(eps, *results)));
  });
}
