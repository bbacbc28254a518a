#include "method/dense_solution.hpp"

#include "base/collective.hpp"
#include "method/algorithm.hpp"
#include "method/modes/infinite.hpp"

namespace densesi {
namespace {

struct DenseSolution : Solution {
  Reals deliver(const Indices& chosen, const View& destination) override {
    remap(team->comm(), destination, vectors, nullptr, &chosen);
    return pick(errors, chosen);
  }

  std::shared_ptr<const Team> team;
  Matrix vectors;
  Reals errors;
};

}  // namespace

std::unique_ptr<Solution> solve_dense(std::shared_ptr<const Team> team, DenseProblem problem, const Settings& settings,
                                      const Wanted& wanted, FactorCache* cache) {
  Outcome outcome;
  team->run([&] {
    const Recycling recycling;
    Pencil pencil(team->backend(), std::move(problem.a), std::move(problem.b));
    outcome = solve_pencil(pencil, settings, wanted, problem.deflation, cache);
  });
  broadcast(team->comm(), outcome.pairs.values);
  broadcast(team->comm(), outcome.errors);
  broadcast(team->comm(), outcome.report);
  team->share_shape(outcome.pairs.vectors);

  auto solution = std::make_unique<DenseSolution>();
  solution->values = std::move(outcome.pairs.values);
  solution->report = outcome.report;
  solution->team = std::move(team);
  solution->vectors = std::move(outcome.pairs.vectors);
  solution->errors = std::move(outcome.errors);
  return solution;
}

Matrix find_infinite_eigenvectors(const Team& team, DenseProblem problem, const Settings& settings, Index common_null) {
  Matrix vectors;
  team.run([&] {
    const Pencil pencil(team.backend(), std::move(problem.a), std::move(problem.b));
    const MassFactor mass = factor_mass(pencil, {settings.rank_tolerance, settings.refine, false});
    vectors = infinite_eigenvectors(pencil, mass, std::min(common_null, pencil.order - mass.rank()));
  });
  team.share_shape(vectors);
  return vectors;
}

}  // namespace densesi
