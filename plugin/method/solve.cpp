#include "method/solve.hpp"

#include "base/failure.hpp"
#include "method/reduce/reduced_pencil.hpp"
#include "method/transform/cover.hpp"
#include "method/verify/verdict.hpp"

namespace densesi {
namespace {

Outcome infinite_pairs(const ReducedPencil& reduced) {
  Matrix vectors = reduced.infinite_eigenvectors();
  const Index count = vectors.cols();
  return {{Reals(count, kInfinity), std::move(vectors), std::vector<PairError>(count)}};
}

}  // namespace

Outcome solve_pencil(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                     const Wanted& asked) {
  const Noise noise{settings.input_error, settings.rank_tolerance, settings.refine};
  ReducedPencil reduced(backend, problem, noise);
  if (asked.kind == Wanted::kInfinite) return infinite_pairs(reduced);
  const Pencil& given = reduced[reduced.given()];
  Wanted wanted = in_scaled_units(given, settings, asked);
  wanted.values_only = wanted.values_only && reduced.simplest() == 0;

  // Twice at most: for the wanted pairs, and for all.
  for (Wanted tried = wanted; true; tried.kind = Wanted::kAll) {
    Outcome outcome = cover_spectrum(reduced[reduced.simplest()], reduced.take_mass(), settings,
                                     reduced.ask(tried, reduced.simplest()));
    reduced.lift_to_given(outcome);
    const Verdict verdict =
        verify(given, reduced[reduced.regular()], settings, reduced.ask(tried, reduced.regular()), outcome);
    if (verdict.next == Verdict::kSolveForAll) continue;
    if (reduced.lift_to_user(outcome)) {
      outcome.report.count = verdict.count;
      to_users_units(given, noise, wanted, outcome);
      return outcome;
    }
    if (tried.kind == Wanted::kAll || outcome.is_whole()) {
      fail(fault::kWrongInput, "The deflation space has a part that belongs to no finite eigenvalue. Deflate vectors ",
           "that satisfy the constraints of the problem");
    }
  }
}

}  // namespace densesi
