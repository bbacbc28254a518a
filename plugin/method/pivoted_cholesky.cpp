#include "method/pivoted_cholesky.hpp"

#include "backend/elimination.hpp"
#include "backend/indices.hpp"

namespace densesi {
namespace {

// Follows the diagonal of the Schur complement, and chooses the pivots: by size, among the indices that are not noise.
// Noise is measured against an index's own original diagonal, so that a light mass survives beside heavy ones.
class PivotChooser {
 public:
  PivotChooser(const Pencil& pencil, const RankRule& rule)
      : original_(pencil.b.diagonal()),
        remaining_(original_),
        live_(original_.size(), 1),
        rounding_(rule.drop_noise && !rule.tolerance ? pencil.rounding() : 0),
        negligible_(2 * kEpsilon * pencil.b.norm()),
        cutoff_(rule.tolerance.value_or(0) * *std::max_element(original_.begin(), original_.end())) {}

  static constexpr Index kNone = -1;

  Index next() {
    // Rounding error is dropped only where the pivots fall to it abruptly, or where it is negligible against ||B||:
    // a spectrum that decays smoothly through that level would lose too much.
    const Real abrupt = std::min(rounding_, 1e-3 * last_fraction_);
    Index best = kNone;
    Real largest = 0;
    for (Index k = 0; k < length(live_); ++k) {
      const Real own = original_[k];
      const Real rounding = std::max(abrupt * own, std::min(rounding_ * own, negligible_));
      const Real input_error = kMargin * std::min(deficit_, relative_deficit_ * own);
      live_[k] = live_[k] != 0 && remaining_[k] > std::max({rounding, input_error, cutoff_}) ? 1 : 0;
      if (live_[k] != 0 && remaining_[k] > largest) largest = remaining_[best = k];
    }
    return best;
  }

  // Turns a column of the Schur complement into one of Cb.
  void eliminate(Index pivot, Scalars& column) {
    const Real size = remaining_[pivot], root = std::sqrt(size), reciprocal = 1 / root;
    last_fraction_ = size / original_[pivot];
    for (Index k = 0; k < length(column); ++k) {
      column[k] *= reciprocal;
      // Noise coupled to a lighter pivot: to keep it would change B by more than to drop it.
      if (live_[k] == 0 && squared(column[k]) > size) column[k] = 0;
      remaining_[k] -= squared(column[k]);
    }
    column[pivot] = root;
    remaining_[pivot] = 0;
    live_[pivot] = 0;
    for (Index k = 0; k < length(column); ++k) {
      if (remaining_[k] >= 0 || original_[k] <= 0) continue;
      deficit_ = std::max(deficit_, -remaining_[k]);
      relative_deficit_ = std::max(relative_deficit_, -remaining_[k] / original_[k]);
    }
  }

  void keep(const Indices& positions) {
    original_ = pick(original_, positions);
    remaining_ = pick(remaining_, positions);
    live_ = pick(live_, positions);
  }

 private:
  // A negative diagonal entry shows the size of the input's own error. Positive ones of that size are error too.
  static constexpr Real kMargin = 4;

  Reals original_, remaining_;
  std::vector<char> live_;
  Real rounding_, negligible_, cutoff_;
  Real last_fraction_ = 1;
  Real deficit_ = 0, relative_deficit_ = 0;
};

}  // namespace

MassFactor factor_with_pivoting(const Pencil& pencil, const RankRule& rule) {
  Elimination elimination(pencil.b.copy());
  PivotChooser chooser(pencil, rule);
  while (true) {
    if (const Indices kept = elimination.begin_step(); !kept.empty()) chooser.keep(kept);
    const Index pivot = chooser.next();
    if (pivot == PivotChooser::kNone) break;
    Scalars column = elimination.column(pivot);
    chooser.eliminate(pivot, column);
    elimination.subtract(column, column);
    elimination.retire(pivot, column);
  }
  return {elimination.factor(), elimination.order()};
}

}  // namespace densesi
