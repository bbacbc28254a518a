// A pencil on a subspace in which some unknowns follow the others. Those that none follows keep their rows as they are.
#pragma once

#include "method/factor/subspace.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

class Restriction : public Step {
 public:
  // The links are for the unknowns in the given units. shared holds the null vectors that the subspace leaves out, in
  // the same units, and residual bounds what the balanced A and B do to them.
  Restriction(const Pencil& outer, Dependence subspace, const Reals& units, Matrix shared = {}, Real residual = 0);

  Pencil& pencil() override { return pencil_; }
  bool lift(Outcome& outcome) const override;

 private:
  static Dependence in_given_units(Dependence subspace, const Reals& units);
  Operand restricted(const Pencil& outer, const Operand& operand, const Reals& sizes) const;
  Matrix expanded(const View& vectors) const;

  Dependence subspace_;
  Matrix shared_;
  Real residual_;
  Pencil pencil_;
};

}  // namespace densesi
