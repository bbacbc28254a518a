#include "method/verify/verdict.hpp"

#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

bool hangs_on_rounding(const Pairs& pairs, const Reals& seams, const Noise& noise) {
  constexpr Real kOtherSolves = 1e3;  // may round an eigenvalue by this many times as much as the one at hand
  const Real doubt = 1 + kOtherSolves * kEpsilon / noise.input_error;
  return std::any_of(seams.begin(), seams.end(), [&](Real seam) {
    const auto is_near = [&](Index j) { return std::abs(pairs.values[j] - seam) <= doubt * pairs.errors[j].value; };
    return !indices_where(length(pairs.values), is_near).empty();
  });
}

bool wanted_pairs_pass(const Settings& settings, const Wanted& wanted, const Outcome& outcome) {
  const Pairs& pairs = outcome.pairs;
  const Indices chosen = *choose(wanted, pairs.values, 0);
  return std::all_of(chosen.begin(), chosen.end(), [&](Index j) {
    return passes_its_checks(pairs.errors[j], pairs.vectors.rows(), outcome.report, settings);
  });
}

}  // namespace

Verdict verify(const Pencil& regular, const Noise& noise, const Settings& settings, const Wanted& wanted,
               const Outcome& outcome) {
  if (wanted.kind != Wanted::kAll && hangs_on_rounding(outcome.pairs, wanted.seams, noise))
    return {Verdict::kSolveForAll};

  // Ghosts are judged in the whole spectrum, so that every part of it has the same cut.
  const bool is_part = (wanted.kind != Wanted::kAll || !outcome.unsampled.empty()) && !outcome.is_whole();
  const Indices frail = settings.refine ? frail_pairs(outcome, regular.noise) : Indices();
  if (is_part && (outcome.noise_level > 0 || !frail.empty())) return {Verdict::kSolveForAll};

  // A pair can be lost only where something was judged to be noise or infinite, or results were joined.
  const Index order = outcome.pairs.vectors.rows();
  const bool in_doubt =
      std::min(outcome.rank, outcome.finite.value_or(order)) < order || outcome.attempts > 1 || outcome.discarded > 0;
  Count count;
  if (regular.order > 0 && settings.check_count.value_or(settings.refine && in_doubt))
    count = confirm_count(regular, wanted, outcome);
  const bool is_refuted = count.verdict == Count::kRefuted;
  if (is_refuted && is_part) return {Verdict::kSolveForAll};
  const bool passes = !is_refuted && wanted_pairs_pass(settings, wanted, outcome);

  // The cut reaches as far as the soundest ghost. If a check has failed with none, the frailest pair is the suspect.
  const auto moved = [&](Index j) { return outcome.pairs.errors[j].moved; };
  Indices suspects = frail.empty() ? frail : sorted_by(ghosts(outcome, regular.noise), moved);
  if (!passes && suspects.empty() && !frail.empty()) suspects = {sorted_by(frail, moved).back()};
  if (!suspects.empty()) {
    const auto is_cut = [&](Index k) { return moved(frail[k]) >= moved(suspects.front()); };
    return {Verdict::kReduceAgain, count, passes, pick(frail, indices_where(length(frail), is_cut))};
  }
  return {!passes && noise.may_be_printed() ? Verdict::kReduceAgain : Verdict::kAccept, count, passes};
}

}  // namespace densesi
