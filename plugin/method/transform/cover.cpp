#include "method/transform/cover.hpp"

#include <list>
#include <utility>

#include "method/measure/shortfall.hpp"
#include "method/pencil/classify.hpp"
#include "method/transform/join.hpp"

namespace densesi {
namespace {

// Enough for three ranges with a second try each. What still falls short then shows in its errors.
constexpr int kMostAttempts = 8;
constexpr int kMostAttemptsAtAScale = 3;

// Scales that differ by less give the same errors.
constexpr Real kSameScale = 16;

// A theta this far below the largest may be taken for the cancellation that constraints cause.
constexpr Real kReachOfAShift = 1e6;

class Cover {
 public:
  Cover(const Pencil& pencil, std::optional<MassFactor> mass, const Settings& settings, const std::optional<Pin>& pin)
      : pencil_(pencil),
        balance_(pencil.balance()),
        settings_(settings),
        pin_(pin),
        mass_(std::move(mass)),
        estimator_(pencil, balance_) {}

  Outcome solve(const Wanted& wanted) {
    Outcome best = start(wanted);
    if (!settings_.refine) return best;
    all_.overflow = wanted.overflow;
    if (!best.is_whole()) {
      // Values that fall short may also have been chosen wrongly, so their range is mended in the whole spectrum.
      if (dropped_ == 0 && !may_have_lost_top(best) && (pin_ || !next_scale(best))) return finish(std::move(best));
      best = {};
      best = start(all_);
    }
    const bool has_constraints = best.finite < best.rank;
    const bool was_blind = dropped_ > 0;
    if (may_have_lost_top(best)) join(estimator_, best, attempt_at(balance_.highest()), TopEnd::kOther);
    while (!pin_ && attempts_ < kMostAttempts) {
      const std::optional<Real> scale = next_scale(best);
      if (!scale) break;
      // A shift that lengthens the vectors makes values look infinite that are not.
      Outcome other = attempt_at(*scale);
      const bool blind = dropped_ > 0 || (has_constraints && other.may_cancel && !sees_the_top(*scale));
      const bool sees_more = was_blind && !other.may_cancel && other.finite > best.finite;
      join(estimator_, best, std::move(other), blind ? TopEnd::kBest : sees_more ? TopEnd::kOther : TopEnd::kByErrors);
    }
    return finish(std::move(best));
  }

 private:
  struct Scale {
    Scale(Real value, Cover& cover, Reals units, const Wanted& wanted)
        : value(value), algorithm(cover.estimator_, cover.mass_, cover.settings_, std::move(units), wanted) {}
    Real value;
    Algorithm algorithm;
    int attempts = 0;
  };

  // For the whole spectrum it is ||A|| / ||B||, where the backward errors in the units given are smallest.
  Real first_scale(const Wanted& wanted) const {
    const Real ratio = pencil_.ratio();
    const bool few = wanted.is_few_of(pencil_.order);
    if (pin_) return pin_->shift;
    if (wanted.pole) return ratio;
    if (wanted.kind == Wanted::kNearest && few) return wanted.target;
    if (wanted.kind == Wanted::kSmallest && few) return std::min(ratio, std::max(balance_.typical(), depth()));
    if (wanted.kind == Wanted::kInterval) return std::min(ratio, std::max(-wanted.lower, wanted.upper));
    return ratio;
  }

  // With a definite B the lowest eigenvalue is at least so far below zero, since each a_ii / b_ii is a Rayleigh
  // quotient.
  Real depth() const {
    const Reals &a = pencil_.a.diagonal(), &b = pencil_.b.diagonal();
    const bool is_definite = pencil_.b.is_identity() || (mass_ && mass_->rank() == pencil_.order);
    Real deepest = 0;
    for (Index i = 0; is_definite && i < pencil_.order; ++i) deepest = std::max(deepest, -a[i] / b[i]);
    return deepest;
  }

  Outcome start(const Wanted& wanted) {
    const Real scale = balance_.clamp(first_scale(wanted));
    scales_.clear();
    scales_.emplace_back(scale, *this, settings_.refine ? balance_.units_if_uneven(scale) : Reals(), wanted);
    Algorithm& algorithm = scales_.back().algorithm;
    Outcome outcome = run(scales_.back(), pin_);
    if (pin_ && settings_.refine && !settings_.growth_max && algorithm.growth() > kDefaultGrowthMax) {
      const auto is_bad = [&](const PairError& error) {
        return error.backward > attainable_error(pencil_.order) || error.balanced > kMostBalancedError;
      };
      const auto& errors = outcome.pairs.errors;
      if (std::any_of(errors.begin(), errors.end(), is_bad)) refuse_pin(*pin_, algorithm.growth(), kDefaultGrowthMax);
    }
    partial_ = wanted.kind != Wanted::kAll;
    return outcome;
  }

  Outcome run(Scale& scale, const std::optional<Pin>& pin = {}) {
    ++attempts_;
    ++scale.attempts;
    Outcome outcome = scale.algorithm.attempt(pin);
    // An infinite mu is a lambda at the pole, and so no fault.
    dropped_ = settings_.refine && !pencil_.noise.swapped ? drop_infinite_values(pencil_, outcome) : 0;
    return outcome;
  }

  Scale* find(Real value) {
    for (Scale& scale : scales_) {
      if (value < kSameScale * scale.value && scale.value < kSameScale * value) return &scale;
    }
    return nullptr;
  }

  Outcome attempt_at(Real value) {
    if (std::exchange(partial_, false)) scales_.clear();
    Scale* scale = find(value);
    return run(scale != nullptr ? *scale : scales_.emplace_back(value, *this, balance_.units(value), all_));
  }

  // Only from there can the highest modes be told from the infinite ones of constraints.
  bool sees_the_top(Real scale) const { return scale * kReachOfAShift >= balance_.highest(); }

  bool may_have_lost_top(const Outcome& outcome) const {
    return outcome.finite && *outcome.finite < outcome.rank && !sees_the_top(scales_.front().value);
  }

  // Where to mend the pair that falls furthest short; nothing if none does, or if all has been tried there.
  std::optional<Real> next_scale(const Outcome& outcome) {
    const Reals figures = shortfalls(outcome.pairs, pencil_.noise);
    const Index worst = std::max_element(figures.begin(), figures.end()) - figures.begin();
    if (figures.empty() || figures[worst] <= 1) return std::nullopt;
    const PairError& error = outcome.pairs.errors[worst];
    const Real size = std::abs(outcome.pairs.values[worst]);
    const bool lacks_digits = lack_of_digits(error, size, pencil_.noise) > 1;
    // An eigenvalue with no right digit may lie anywhere below what it seems.
    const Reals candidates{balance_.clamp(std::max(0.0, size - error.value)),
                           lacks_digits ? balance_.clamp(size) : pencil_.ratio()};
    for (int tries = 0; tries < kMostAttemptsAtAScale; ++tries) {
      for (Real value : candidates) {
        const Scale* scale = find(value);
        if ((scale == nullptr ? 0 : scale->attempts) == tries) return value;
      }
    }
    return std::nullopt;
  }

  Outcome finish(Outcome outcome) const {
    outcome.attempts = attempts_;
    return outcome;
  }

  const Pencil& pencil_;
  const Balance& balance_;
  const Settings& settings_;
  std::optional<Pin> pin_;
  std::optional<MassFactor> mass_;
  ErrorEstimator estimator_;
  Wanted all_;
  std::list<Scale> scales_;
  bool partial_ = false;  // scales_ were set up for some of the pairs
  int attempts_ = 0;
  Index dropped_ = 0;  // infinite values, in the last attempt
};

}  // namespace

Outcome cover_spectrum(const Pencil& pencil, std::optional<MassFactor> mass, const Settings& settings,
                       const Wanted& wanted) {
  if (pencil.order == 0) return {{{}, pencil.backend.matrix(0, 0)}, {}, {}, 0, 0};
  if (!mass && !pencil.b.is_identity()) mass = factor_mass(pencil);  // a standard problem may never need it
  // The shift at infinity is the pole itself, which suits the loads around it. Without it, they need all the others.
  const bool needs_all = wanted.pole && mass && mass->rank() < pencil.order;
  Outcome outcome = Cover(pencil, std::move(mass), settings, wanted.pin).solve(needs_all ? Wanted{} : wanted);
  if (wanted.massless && outcome.rank < pencil.order) outcome.massless = null_space_of_b(pencil);
  return outcome;
}

}  // namespace densesi
