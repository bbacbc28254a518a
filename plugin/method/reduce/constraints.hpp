// Where B is zero, the rows of A are constraints that every finite pair obeys: those of multipliers, of a pressure, or
// of massless unknowns. On the vectors that obey them A has lost the negative part that multipliers give it.
#pragma once

#include "method/reduce/restriction.hpp"

namespace densesi {

class Constraints : public Step {
 public:
  Constraints(const Pencil& outer, const Indices& rows);

  Pencil& pencil() override { return restriction_->pencil(); }
  Matrix coordinates(const View& vectors) const override { return restriction_->coordinates(vectors); }
  void lift(Outcome& outcome) const override;

 private:
  const Pencil& outer_;
  Index count_;
  Matrix multipliers_, forces_;  // combinations P of the unknowns, and Q with Q^H A P = I
  std::optional<Restriction> restriction_;
};

}  // namespace densesi
