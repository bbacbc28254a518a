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

// Solves twice at most: for the wanted pairs, and for all.
std::pair<Outcome, Verdict> transform_and_verify(ReducedPencil& reduced, const Noise& noise, const Settings& settings,
                                                 Wanted asked) {
  const Pencil& given = reduced[0];
  asked.values_only = asked.values_only && reduced.simplest() == 0;
  const bool from_top =
      asked.kind == Wanted::kSmallest && reduced.is_definite() && given.order - asked.first < asked.count;
  if (from_top) asked.kind = Wanted::kLargest, asked.count = given.order - asked.first;
  if (asked.first > 0 && asked.count == given.order) asked.kind = Wanted::kAll;
  const Wanted wanted = in_scaled_units(given, settings, asked);
  for (Wanted tried = wanted; true; asked.kind = Wanted::kAll, tried = in_scaled_units(given, settings, asked)) {
    Outcome outcome = cover_spectrum(reduced[reduced.simplest()], reduced.take_mass(), settings, reduced.ask(tried));
    reduced.lift_to_given(outcome);
    const Verdict verdict = verify(reduced[reduced.regular()], noise, settings, tried, outcome);
    if (verdict.next == Verdict::kSolveForAll) continue;
    reduced.lift_to_user(outcome);
    outcome.report.count = verdict.count;
    to_users_units(given, noise, wanted, outcome);
    if (from_top) outcome.report.skipped = outcome.finite.value_or(given.order) - length(outcome.pairs.values);
    return {std::move(outcome), verdict};
  }
}

}  // namespace

Outcome solve_pencil(const Backend& backend, const DenseProblem& problem, const Settings& settings,
                     const Wanted& asked) {
  constexpr int kMostReductions = 2;  // as given, and as printed
  Noise noise{settings.input_error, settings.rank_tolerance, settings.refine, settings.printed_error};
  for (int reductions = 1; true; ++reductions) {
    try {
      ReducedPencil reduced(backend, problem, noise);
      if (asked.kind == Wanted::kInfinite) return infinite_pairs(reduced);
      auto [outcome, verdict] = transform_and_verify(reduced, noise, settings, asked);
      if (verdict.next == Verdict::kAccept || reductions == kMostReductions) return std::move(outcome);
      noise = verdict.noise;
    } catch (const Failure& failure) {
      if (failure.code() == fault::kMemory || !noise.may_be_printed()) throw;
      noise = noise.as_printed();
    }
  }
}

}  // namespace densesi
