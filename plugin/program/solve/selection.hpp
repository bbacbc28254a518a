// Which of the solver's pairs are listed. All of it is collective.
#pragma once

#include "program/support/loaded_pencil.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {

struct Listed {
  Indices indices;  // in the EPS
  Measured pairs;
  std::vector<std::string> notes;  // on those that are left out

  void keep(const Indices& places);
};

class Selection {
 public:
  // Reads -above and -mass_fraction, and asks eps for the pairs that they need.
  // Unless the solve is to be compared, -mass_fraction begins with a guess at their number.
  Selection(EPS eps, Index order, bool compared);

  std::optional<Real> mass_fraction() const { return mass_fraction_; }

  // Whether no option says where in the spectrum to look.
  bool is_default() const { return is_default_; }

  // After a solve. With rounded, the printed digits widen the value errors, and noise is left out.
  Listed sift(const LoadedPencil& pencil, bool rounded) const;

  // If too few pairs are left and there may be others, asks eps for more. It then needs another solve.
  bool ask_for_more(const Listed& listed, const std::function<bool(Real fraction)>& lacks_mass);

 private:
  EPS eps_;
  std::optional<Real> above_, mass_fraction_;
  Index wanted_ = 0;  // 0 for all that eps finds
  Index asked_ = 0;   // of eps, which is more where some are left out
  bool is_default_, is_guess_ = false;
};

}  // namespace densesi
