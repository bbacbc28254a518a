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

// Solves three times at most: for the wanted pairs, for all values, and for all pairs.
std::pair<Outcome, Verdict> transform_and_verify(ReducedPencil& reduced, const Noise& noise, const Settings& settings,
                                                 Wanted asked) {
  const Pencil& given = reduced[0];
  const bool is_plain = reduced.simplest() == 0 && reduced.is_definite();
  asked.values_only = asked.values_only && is_plain;
  const bool from_top = asked.kind == Wanted::kSmallest && is_plain && given.order - asked.first < asked.count;
  if (from_top) asked.kind = Wanted::kLargest, asked.count = given.order - asked.first;
  if (asked.first > 0 && asked.count == given.order) asked.kind = Wanted::kAll;
  const Wanted wanted = in_scaled_units(given, settings, asked);
  while (true) {
    const Wanted tried = in_scaled_units(given, settings, asked);
    Outcome outcome = cover_spectrum(reduced[reduced.simplest()], reduced.take_mass(), settings, reduced.ask(tried));
    reduced.lift_to_given(outcome);
    const Verdict verdict = verify(reduced.counted(), noise, settings, tried, outcome);
    if (verdict.next == Verdict::kSolveForAll) {
      asked.values_only = asked.values_only && std::exchange(asked.kind, Wanted::kAll) != Wanted::kAll;
      asked.kind = Wanted::kAll;
      continue;
    }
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
  constexpr int kMostReductions = 6;  // a cut mostly takes a round or two
  Noise noise{settings.input_error, settings.rank_tolerance, settings.refine, settings.printed_error};
  std::optional<Noise> sound;  // the last at which no check failed, for a cut must not spoil an answer
  for (int reductions = 1; true; ++reductions) {
    try {
      ReducedPencil reduced(backend, problem, noise, settings.overlap_tolerance);
      const bool infinite = asked.kind == Wanted::kInfinite;
      if (infinite && !reduced.may_have_ghosts()) return infinite_pairs(reduced);
      auto [outcome, verdict] = transform_and_verify(reduced, noise, settings, infinite ? Wanted{} : asked);
      const bool is_last = verdict.next == Verdict::kAccept || reductions >= kMostReductions;
      if (is_last && (verdict.passes || !sound || reductions > kMostReductions))
        return infinite ? infinite_pairs(reduced) : std::move(outcome);
      if (verdict.passes) sound = noise;
      noise = is_last ? *sound : verdict.noise;
      if (is_last) reductions = kMostReductions;
    } catch (const Failure& failure) {
      if (failure.code() == fault::kMemory || !noise.may_be_printed()) throw;
      noise = noise.as_printed();
    }
  }
}

}  // namespace densesi
