#include "method/parts.hpp"

#include "base/failure.hpp"
#include "base/stage.hpp"
#include "matrix/components.hpp"
#include "method/union.hpp"

namespace densesi {
namespace {

std::vector<Indices> parts_of(const DenseProblem& problem) {
  const StageScope stage(Stage::kCheck);
  return problem.b ? uncoupled_parts({problem.a, *problem.b}) : uncoupled_parts({problem.a});
}

// Small parts go together. Nothing if that leaves too much of the work.
std::vector<Indices> worthwhile_groups(const DenseProblem& problem) {
  constexpr Index kLeastOrder = 128, kLeastOrderOfGroup = 16;  // below them a solve costs mostly its overhead
  constexpr Index kMostGroups = 64;  // or that overhead would outweigh the whole solve on several ranks
  constexpr Real kMostWork = 0.6;    // so that the largest part and its copy fit in the memory of the whole
  const Index order = problem.a.rows(), least = std::max(kLeastOrderOfGroup, order / kMostGroups);
  if (order < kLeastOrder) return {};
  std::vector<Indices> groups;
  for (const Indices& part : parts_of(problem)) {
    if (groups.empty() || length(groups.back()) >= least || length(part) >= least) groups.emplace_back();
    groups.back().insert(groups.back().end(), part.begin(), part.end());
  }
  Real work = 0;
  for (Indices& group : groups) {
    std::sort(group.begin(), group.end());
    work += std::pow(static_cast<Real>(length(group)) / static_cast<Real>(order), 3);
  }
  return work <= kMostWork ? groups : std::vector<Indices>();
}

Wanted wanted_of_part(Wanted wanted, Index order) {
  wanted.first = 0;
  if (wanted.count >= order && wanted.kind != Wanted::kInterval && wanted.kind != Wanted::kInfinite)
    wanted.kind = Wanted::kAll;
  wanted.count = std::min(wanted.count, order);
  return wanted;
}

std::vector<std::shared_ptr<KeptMass>> kept_for(const DenseProblem& problem, const std::vector<Indices>& parts) {
  std::vector<std::shared_ptr<KeptMass>> kept(parts.size());
  if (!problem.kept) return kept;
  if (const auto known = problem.kept->parts.find([&](const auto& other) { return other.unknowns == parts; }))
    return known->kept;
  for (auto& each : kept) each = std::make_shared<KeptMass>();
  return problem.kept->parts.keep({parts, kept})->kept;
}

// A part alone cannot tell noise from substance, nor see what the others make of the sign of B. So wherever it has
// taken such a decision, or has failed a check, the answer is for the whole pencil to give.
bool stands_alone(const Outcome& outcome, const Outcome& first, const Settings& settings) {
  const Report& report = outcome.report;
  const auto is_sound = [&](const PairError& error) {
    return passes_its_checks(error, outcome.pairs.vectors.rows(), report, settings) && !error.undetermined;
  };
  return report.turn == first.report.turn && report.pole == 0 && !report.sign_in_doubt && report.cut == 0 &&
         (report.projected == 0 || settings.overlap_tolerance) && report.input_error == settings.input_error &&
         report.discarded <= rounding_level(report.rank) && report.count.verdict != Count::kRefuted &&
         std::all_of(outcome.pairs.errors.begin(), outcome.pairs.errors.end(), is_sound);
}

// Nothing if a part is refused, for only the whole pencil has the true place of a bad entry.
std::optional<Outcome> solve_apart(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                                   const Wanted& asked, const std::vector<Indices>& parts, bool is_last_resort) {
  if (parts.size() < 2) return std::nullopt;
  const auto kept = kept_for(problem, parts);
  std::vector<Outcome> outcomes;
  for (const Indices& unknowns : parts) {
    DenseProblem part{
        take_principal(problem.a, unknowns), {}, backend.matrix(length(unknowns), 0), {}, kept[outcomes.size()]};
    if (problem.b) part.b = take_principal(*problem.b, unknowns);
    if (!problem.uncancelled.empty()) part.uncancelled = pick(problem.uncancelled, unknowns);
    try {
      outcomes.push_back(solve_pencil(backend, part, settings, wanted_of_part(asked, length(unknowns))));
    } catch (const Failure& failure) {
      if (failure.code() == fault::kMemory) throw;
      return std::nullopt;
    }
    if (!is_last_resort && !stands_alone(outcomes.back(), outcomes.front(), settings)) return std::nullopt;
  }
  return union_of(backend, problem, asked, parts, std::move(outcomes));
}

}  // namespace

Outcome solve_in_parts(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                       const Wanted& asked) {
  // A shift of the user's, a deflation space and rank_tol each speak of the whole.
  const bool may_split =
      settings.refine && !settings.pinned() && problem.deflation.cols() == 0 && !settings.rank_tolerance;
  if (may_split && asked.kind != Wanted::kInfinite) {
    if (auto outcome = solve_apart(backend, problem, settings, asked, worthwhile_groups(problem), false))
      return std::move(*outcome);
  }
  try {
    return solve_pencil(backend, problem, settings, asked);
  } catch (const NotDefinite&) {
    // Each part may have a definite combination, where no one serves them all.
    auto outcome = may_split ? solve_apart(backend, problem, settings, asked, parts_of(problem), true) : std::nullopt;
    if (!outcome) throw;
    return std::move(*outcome);
  }
}

}  // namespace densesi
