#include "method/verify/verdict.hpp"

namespace densesi {

Verdict verify(const Pencil& given, const Pencil& regular, const Settings& settings, const Wanted& wanted,
               const Outcome& outcome) {
  // A pair can be lost only where something was judged to be noise or infinite, or results were joined.
  const bool in_doubt = std::min(outcome.rank, outcome.finite.value_or(given.order)) < given.order ||
                        outcome.attempts > 1 || outcome.discarded > 0;
  Verdict verdict;
  if (regular.order > 0 && settings.check_count.value_or(settings.refine && in_doubt))
    verdict.count = confirm_count(regular, wanted, outcome);
  const bool is_part = wanted.kind != Wanted::kAll && !outcome.is_whole();
  if (is_part && verdict.count.verdict == Count::kRefuted) verdict.next = Verdict::kSolveForAll;
  return verdict;
}

}  // namespace densesi
