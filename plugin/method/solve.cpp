#include "method/solve.hpp"

#include "base/failure.hpp"
#include "method/factor/subspace.hpp"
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

// Solves three times at most: for the wanted pairs, for all values, and for all pairs. Appends any ghosts.
std::pair<Outcome, Verdict> transform_and_verify(ReducedPencil& reduced, const Noise& noise, const Settings& settings,
                                                 Wanted asked, Matrix& ghosts) {
  const Pencil& given = reduced[0];
  const bool is_plain = reduced.simplest() == 0 && reduced.is_definite();
  const bool from_top = asked.kind == Wanted::kSmallest && is_plain && given.order - asked.first < asked.count;
  if (from_top) asked.kind = Wanted::kLargest, asked.count = given.order - asked.first;
  if (asked.first > 0 && asked.count == given.order) asked.kind = Wanted::kAll;
  asked.values_only = asked.values_only && is_plain;
  const Wanted wanted = in_scaled_units(given, settings, asked);
  while (true) {
    const Wanted tried = in_scaled_units(given, settings, asked);
    Outcome outcome = cover_spectrum(reduced[reduced.simplest()], reduced.take_mass(), settings, reduced.ask(tried));
    reduced.lift_to_given(outcome);
    const Verdict verdict = verify(reduced.counted(), noise, settings, tried, outcome);
    if (verdict.next == Verdict::kSolveForAll) {
      if (std::exchange(asked.kind, Wanted::kAll) == Wanted::kAll) asked.values_only = false;
      continue;
    }
    if (!verdict.ghosts.empty()) ghosts = side_by_side(take_columns(outcome.pairs.vectors, verdict.ghosts), ghosts);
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
  constexpr int kMostReductions = 5;  // ghosts mostly take a round or two
  const bool infinite = asked.kind == Wanted::kInfinite;
  Noise noise{settings.input_error, settings.rank_tolerance, settings.refine, settings.printed_error};
  Matrix ghosts;
  std::optional<Matrix> sound;  // the ghosts with which no check failed, for a further cut must not spoil an answer
  for (int reductions = 1; true; ++reductions) {
    try {
      ReducedPencil reduced(backend, problem, noise, settings.overlap_tolerance, ghosts);
      if (infinite && !reduced.may_have_ghosts()) return infinite_pairs(reduced);
      Matrix projected = ghosts.shared();
      auto [outcome, verdict] = transform_and_verify(reduced, noise, settings, infinite ? Wanted{} : asked, ghosts);
      const bool is_last = verdict.next == Verdict::kAccept || reductions >= kMostReductions;
      if (is_last && (verdict.passes || !sound)) return infinite ? infinite_pairs(reduced) : std::move(outcome);
      if (verdict.passes) sound = std::move(projected);
      if (!is_last && verdict.ghosts.empty()) noise = noise.as_printed();
      if (!is_last) continue;
    } catch (const Failure& failure) {
      if (failure.code() == fault::kMemory || !(sound || noise.may_be_printed())) throw;
      if (!sound) noise = noise.as_printed();
    }
    if (!sound) continue;
    ghosts = *std::exchange(sound, std::nullopt);
    reductions = kMostReductions;
  }
}

}  // namespace densesi
