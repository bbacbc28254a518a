#include "api/solve.hpp"

#include "api/phase.hpp"
#include "base/collective.hpp"
#include "method/parts.hpp"

namespace densesi {

Solution::Solution(std::shared_ptr<const Team> team, const DenseProblem& problem, const Settings& settings,
                   const Wanted& wanted)
    : team_(std::move(team)) {
  solve(problem, settings, wanted);
}

Solution::Solution(Comm comm, SparseProblem problem, const Settings& settings, const Wanted& wanted,
                   const TeamFor& team_for)
    : condensed_(std::make_unique<CondensedPencil>(comm, std::move(problem), team_for)) {
  team_ = condensed_->team();
  Settings counted = settings;
  if (!settings.check_count && settings.refine && condensed_->is_smaller()) counted.check_count = true;
  solve(condensed_->dense_problem(), counted, wanted);
  condensed_->amend(report);
}

void Solution::solve(const DenseProblem& problem, const Settings& settings, const Wanted& wanted) {
  team_->run([&] {
    const Recycling recycling;
    Outcome outcome = solve_in_parts(team_->backend(), problem, settings, wanted);
    pairs_ = std::move(outcome.pairs);
    report = outcome.report;
  });
  broadcast(team_->comm(), pairs_.values);
  broadcast(team_->comm(), pairs_.errors);
  broadcast(team_->comm(), report);
  team_->share_shape(pairs_.vectors);
  values = pairs_.values;
}

std::vector<PairError> Solution::deliver(const Indices& chosen, const View& destination) {
  if (destination.rows() == 0) return pick(pairs_.errors, chosen);
  if (!condensed_) remap(team_->comm(), destination, pairs_.vectors, nullptr, &chosen);
  std::vector<PairError> errors =
      condensed_ ? condensed_->expand(pairs_, chosen, report, destination) : pick(pairs_.errors, chosen);
  fix_phases(destination, values, chosen, errors);
  return errors;
}

std::optional<Matrix> Solution::give_up_vectors(const Indices& chosen) {
  if (condensed_ || length(chosen) != pairs_.vectors.rows() || length(chosen) != pairs_.vectors.cols())
    return std::nullopt;
  Matrix vectors = packed_in_place(std::move(pairs_.vectors), chosen);
  fix_phases(vectors, values, chosen, pick(pairs_.errors, chosen));
  return vectors;
}

}  // namespace densesi
