#include "api/sentences.hpp"

#include "base/failure.hpp"

namespace densesi {

std::string describe_turn(const Report& report) {
  std::string all;
  const auto add = [&](const auto&... parts) { all += text(all.empty() ? "" : "; ", parts...); };
  if (report.constraints > 0) {
    add("B is indefinite and has ", report.constraints, report.constraints == 1 ? " row" : " rows",
        " of zeros, whose equations were eliminated first");
  }
  const Turn turn = report.turns_differ ? Turn::kNone : report.turn;
  if (report.turns_differ)
    add("no combination of A and B is definite, so their ", report.parts, " uncoupled parts were solved apart");
  if (turn == Turn::kNegated) add("B is negative semidefinite, so (-A, -B) was solved");
  if (turn == Turn::kSwapped && report.pole == 0)
    add("B is indefinite and A semidefinite, as in buckling, so (B, A) was solved for 1/lambda");
  if (turn == Turn::kSwapped && report.pole != 0)
    add("A - s B is definite for s = ", report.pole, ", so (B, A - s B) was solved for 1/(lambda - s)");
  if (report.defective > 0) {
    add("the eigenvalue ", report.pole, " is defective: ", report.defective, " of its copies ",
        report.defective == 1 ? "has" : "have", " no eigenvector, and only those with one are counted");
  }
  if (report.supports > 0) {
    add(report.supports, report.supports == 1 ? " support is" : " supports are",
        " imposed on rows alone, and the same columns were cleared");
  }
  return all;
}

std::string describe_count(const Report& report) {
  const Count& count = report.count;
  if (count.verdict == Count::kUnchecked) return "";
  if (count.verdict == Count::kConfirmed) return "the count of eigenvalues was confirmed by inertia";
  return text("the count of eigenvalues is wrong: ", count.found, " were found from ", count.from, " to ", count.to,
              ", where the inertia gives ", count.by_inertia, ". Unpin any shift, or set input_error if the entries ",
              "have few digits");
}

std::string describe_cut(const Report& report, const Settings& settings) {
  if (settings.overlap_tolerance && report.finite == 0)
    return text("overlap_tol = ", *settings.overlap_tolerance,
                " leaves no eigenvalue. It speaks of B in the units given");
  if (report.sign_in_doubt)
    return text(
        "B was solved as indefinite, but its negative part is tiny. If it is an overlap with noise, set overlap_tol = ",
        kUsualOverlapTolerance);
  if (report.cut == 0 || ((report.cut <= report.rank || !report.cuts_mass) && report.finite != 0)) return "";
  const std::string option = settings.rank_tolerance ? text("rank_tol = ", *settings.rank_tolerance)
                                                     : text("input_error = ", report.input_error);
  return text(option, report.finite == 0 ? " leaves no eigenvalue" : " cuts most of B", ": it takes ", report.cut,
              " of the ", report.cut + report.rank, " unknowns with mass for noise. Lower it unless that is meant");
}

}  // namespace densesi
