// A pencil on a subspace in which some unknowns depend on the others. Those on which none depends keep their rows.
#pragma once

#include "method/factor/subspace.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

// What a subspace leaves out.
struct LeftOut {
  Matrix basis;       // of null vectors
  Real residual = 0;  // bounds what the balanced A and B do to them
  Real noise = 0;     // the level up to which they were projected out, if they are not null but noise
  bool has_mass = false;
  Index deflated = 0;  // finite eigenvalues
};

class Restriction : public Step {
 public:
  // The coefficients, and the null vectors, are for the unknowns in the given units.
  Restriction(const Pencil& outer, Dependence subspace, const Reals& units, LeftOut left_out = {});

  Pencil& pencil() override { return pencil_; }
  const Indices& independent() const { return subspace_.independent; }
  Matrix coordinates(const View& vectors) const override { return take_rows(vectors, subspace_.independent); }
  void lift(Outcome& outcome) const override;

 private:
  static Dependence in_given_units(Dependence subspace, const Reals& units);
  Reals gathered(const Reals& sizes) const;
  Operand restricted(const Pencil& outer, const Operand& operand, const Reals& sizes, Real noise) const;
  Matrix expanded(const View& vectors) const;

  Dependence subspace_;
  LeftOut left_out_;
  Pencil pencil_;
};

}  // namespace densesi
