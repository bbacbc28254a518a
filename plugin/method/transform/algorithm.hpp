// The method, on one back end. M. Stewart, "Spectral Transformation for the Dense Symmetric Semidefinite Generalized
// Eigenvalue Problem", arXiv:2411.03534; docs/method.md has what densesi adds to it.
#pragma once

#include "method/measure/error_estimate.hpp"
#include "method/pencil/pairs.hpp"
#include "method/transform/modes.hpp"

namespace densesi {

[[noreturn]] void refuse_pin(const Pin& pin, Real growth, Real limit);

// Solves with one shift at a time, in one set of units.
class Algorithm {
 public:
  // No units stand for those given. An attempt uses up the factor of B, since to compute it again takes less memory
  // than to keep it.
  Algorithm(const ErrorEstimator& estimator, std::optional<MassFactor>& mass, const Settings& settings, Reals units,
            const Wanted& wanted);
  Algorithm(const Algorithm&) = delete;
  Algorithm& operator=(const Algorithm&) = delete;

  // Without a pin, each call takes the best shift not yet tried.
  Outcome attempt(const std::optional<Pin>& pin = {});

  // Of the last shift, in these units.
  Real growth() const { return growth_; }

 private:
  Outcome solve_at_infinity(std::optional<MassFactor> mass) const;
  MassFactor take_mass() const;
  Transformed solve_for_x(const Shift& shift, MassFactor mass) const;
  Outcome guard_growth(const MassFactor& mass, const Shift& shift, const std::optional<Pin>& pin) const;

  const ErrorEstimator& estimator_;  // of the pencil in the units given
  std::optional<MassFactor>& mass_;
  const Settings& settings_;
  Reals units_;
  Pencil pencil_;
  Wanted wanted_;
  ShiftChooser chooser_;
  int attempts_ = 0;
  Real growth_ = 1;
};

}  // namespace densesi
