// Chooses the shift, judging each candidate from its factors in O(n^2).
#pragma once

#include "method/factor/mass_factor.hpp"
#include "method/factor/shifted_factor.hpp"
#include "method/pencil/wanted.hpp"

namespace densesi {

struct Shift {
  std::shared_ptr<const ShiftedFactor> factor;
  Real x_norm = 0;  // ||X||
  Real growth = 0;  // eta ||X||
};

// The growth, with the norms of this pencil: the one that was factored, in any units.
Real growth_in(const Pencil& pencil, const Shift& shift);

// All shifts, and wanted, are in the units of the scaled pencil.
class ShiftChooser {
 public:
  ShiftChooser(const Pencil& pencil, const Wanted& wanted);

  Shift at(Real shift, const MassFactor& mass, Effort effort = kRough) const;

  // The best shift not yet given out.
  Shift next(const MassFactor& mass);

  // Whether only a few eigenvalues near one point are wanted.
  bool has_focus(Index rank) const { return focus(rank).has_value(); }

  // Whether the reduction by B's own factor, which is the limit of an infinite shift, promises errors no larger than
  // those of an indefinite A - sigma B.
  bool suits_infinite_shift(const MassFactor& mass) const;

 private:
  // Moves down from a shift until the nearest eigenvalue is not far nearer than the count-th.
  Shift step_aside(Shift shift, const MassFactor& mass, Index count) const;

  std::optional<Real> focus(Index rank) const;
  std::optional<Shift> near_focus(const MassFactor& mass) const;
  std::optional<Shift> beyond_spectrum(const MassFactor& mass) const;
  Shift for_whole_spectrum(const MassFactor& mass);
  Shift next_trial(const MassFactor& mass);
  Shift judge(std::shared_ptr<const ShiftedFactor> factor, const MassFactor& mass, Effort effort) const;
  const Extremes& reach_of_spectrum(const MassFactor& mass) const;

  const Pencil& pencil_;
  Wanted wanted_;
  Real side_;  // -1 or +1: where A has fewer eigenvalues
  mutable std::optional<Extremes> reach_;
  bool tried_focus_ = false;
  bool tried_beyond_ = false;
  Index trial_ = 0;
};

}  // namespace densesi
