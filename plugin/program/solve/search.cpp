#include "program/solve/search.hpp"

#include "modal/rigid_motion.hpp"
#include "program/solve/request.hpp"

namespace densesi {

void Search::aim_at(std::optional<Real> point) {
  point_ = point;
  // A round number may well be an eigenvalue, at which there is no inverse.
  if (!is_direct_)
    point_ = point.value_or(0) == 0 ? target_for_lowest(pencil_) : point.value_or(0) * (1 - std::sqrt(kEpsilon));
}

void Search::ask_for(Index count) {
  asked_ = std::min(count, most_);
  if (count == 0) return check(EPSSetWhichEigenpairs(eps_, EPS_ALL));
  if (point_ && !is_direct_) return iterate_for_nearest(eps_, *point_, std::max<Index>(asked_, 1), most_);
  if (point_) want_nearest(eps_, *point_, asked_);
  check(EPSSetDimensions(eps_, static_cast<PetscInt>(std::max<Index>(asked_, 1)), PETSC_DEFAULT, PETSC_DEFAULT));
}

void Search::ask_for_no_more_than(Index count) {
  most_ = count;
  ask_for(count);
}

// A dense solve for a few more pairs costs as much as the first.
bool Search::ask_for_more(bool all_at_once) {
  PetscInt found = 0;
  check(EPSGetConverged(eps_, &found));
  if (asked_ == 0 || found < asked_ || asked_ >= most_) return false;
  ask_for(!is_direct_ ? 2 * asked_ : all_at_once ? 0 : 4 * asked_ + kRigidModes);
  return true;
}

bool Search::move_shift_clear_of(const Reals& values) {
  const std::optional<Real> clear = point_ && !is_direct_ ? shift_clear_of(values, *point_) : std::nullopt;
  if (!clear || moves_left_-- <= 0) return false;
  point_ = clear;
  ask_for(asked_);
  return true;
}

// A Krylov method may miss a copy of a multiple eigenvalue. A longer run finds it.
bool Search::ask_for_missed(const Measured& found, Real reach, Real from, Listed& listed) {
  constexpr Index kMostMisses = 6;      // each doubles the pairs
  constexpr Real kClearOfValue = 1e-6;  // of the reach, beside the value's error
  if (is_direct_ || asked_ == 0 || !has_converged(eps_)) return false;
  const Real point = point_.value_or(0);
  const auto distance = [&](Index i) { return std::abs(found.values[i] - point); };
  Index inside = 0;
  for (Index i : sorted_by(range(length(found.values)), distance)) {
    const Real margin = kClearOfValue * reach + found.value_errors[i];
    if (distance(i) > reach + margin) break;
    reach = std::max(reach, distance(i) + margin), ++inside;
  }
  const Real lower = std::min(from, point - reach);
  const std::optional<Index> count = count_between(pencil_, lower, point + reach);
  if (!count)
    listed.notes.emplace_back("inertia cannot be had here, so nothing confirms that no eigenvalue is missing");
  if (count.value_or(inside) == inside) return false;
  if (++misses_ < kMostMisses && ask_for_more()) return true;
  fail(PETSC_ERR_NOT_CONVERGED, "the iteration finds ", inside, " eigenvalues where inertia counts ",
       count.value_or(0));
}

}  // namespace densesi
