// What -eps_view prints.
#include <iomanip>

#include "base/threads.hpp"
#include "slepc/eps_type.hpp"

namespace densesi {
namespace {

using Lines = std::vector<std::string>;

Lines describe_settings(const EpsData& data) {
  const Settings& settings = data.settings;
  const auto digits = std::setprecision(6);
  return {
      settings.refine ? "refinement: on" : "refinement: off (the paper's algorithm)",
      settings.shift          ? text("shift choice: pinned at ", digits, *settings.shift)
      : settings.scaled_shift ? text("shift choice: pinned at ", digits, *settings.scaled_shift, " ||A||/||B||")
      : settings.refine       ? "shift choice: automatic"
                              : "shift choice: -2 ||A||/||B||",
      text("limit on the growth of a pinned shift: ", digits, settings.growth_max.value_or(kDefaultGrowthMax)),
      settings.input_error > kEpsilon ? text("input error: ", settings.input_error) : "input error: rounding",
      settings.rank_tolerance ? text("rank tolerance: ", digits, *settings.rank_tolerance)
                              : "rank tolerance: automatic",
      settings.overlap_tolerance ? text("overlap tolerance: ", digits, *settings.overlap_tolerance)
                                 : "overlap tolerance: none",
      !settings.check_count   ? "count by inertia: where something is judged to be noise or infinite"
      : *settings.check_count ? "count by inertia: always"
                              : "count by inertia: never",
  };
}

void describe_results(const EpsResults& results, Index order, Lines& lines) {
  const Report& report = results.report;
  if (!results.turn.empty()) lines.push_back(results.turn);
  if (report.parts > 1) lines.push_back(text("uncoupled parts, solved apart: ", report.parts));
  if (report.condensed_order > 0) lines.push_back(text("condensed to order ", report.condensed_order));
  lines.push_back(std::isinf(report.scaled_shift)
                      ? "shift: none needed"
                      : text("shift: ", std::setprecision(6), report.shift, " (scaled: ", report.scaled_shift, ")"));
  lines.push_back(text("growth: ", report.growth));
  lines.push_back(text("rank of B: ", report.rank, " of ", order));
  constexpr Real kWorthTelling = 100 * kEpsilon;  // less is the rounding of the factorization
  if (report.discarded > kWorthTelling) {
    lines.push_back(text(report.turn == Turn::kSwapped ? "A" : "B", " was truncated: the discarded part is ",
                         report.discarded, " of its norm"));
  }
  for (const auto& [name, asymmetry] : {std::pair("A", report.asymmetry_a), std::pair("B", report.asymmetry_b)}) {
    if (asymmetry > 0)
      lines.push_back(text("asymmetry of ", name, " was averaged out: at most ", asymmetry, " of its norm"));
  }
  if (report.finite) {
    lines.push_back(text("eigenvalues: ", *report.finite, " finite, ", report.infinite(order), " infinite"));
  }
  if (report.common_null > 0)
    lines.push_back(text("common null space of A and B, left out: dimension ", report.common_null));
  if (report.projected > 0)
    lines.push_back(
        text("of which projected out: ", report.projected, ", up to an eigenvalue of B of ", report.noise_level));
  const Index undetermined = std::count_if(results.errors.begin(), results.errors.end(),
                                           [](const PairError& error) { return error.undetermined; });
  if (undetermined > 0)
    lines.push_back(text("undetermined eigenvalues, whose errors reach their neighbours: ", undetermined));
  if (!results.count.empty()) lines.push_back(results.count);
  if (results.unconverged > 0) {
    lines.push_back(text("wanted pairs left out for their backward error: ", results.unconverged));
  }
}

}  // namespace

PetscErrorCode view_eps(EPS eps, PetscViewer viewer) {
  return guarded([&] {
    if (!has_type(viewer, PETSCVIEWERASCII)) return;
    const EpsData& data = data_of(eps);
    const bool solved = eps->state >= EPS_STATE_SOLVED && data.results;
    Lines lines = describe_settings(data);
    lines.push_back(text("backend: ", DenseSIBackends[solved ? data.results->backend : data.backend],
                         solved && data.backend == DENSESI_BACKEND_AUTO ? " (chosen automatically)" : ""));
    lines.push_back(text("each rank runs on ", describe_threads()));
    if (solved) describe_results(*data.results, eps->n, lines);
    for (const std::string& line : lines) check(PetscViewerASCIIPrintf(viewer, "  %s\n", line.c_str()));
  });
}

}  // namespace densesi
