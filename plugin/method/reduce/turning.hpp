// Turns a pencil so that the matrix in the place of B is positive semidefinite.
#pragma once

#include "method/reduce/step.hpp"

namespace densesi {

// If B is negative semidefinite, (-A, -B) has the same pairs.
class Negation : public Step {
 public:
  explicit Negation(const Pencil& outer) : pencil_(outer.negated()) { pencil_.noise.negated = true; }

  Pencil& pencil() override { return pencil_; }
  void lift(Outcome& outcome) const override;

 private:
  Pencil pencil_;
};

struct NullModes;

// If sign (A - pole B) is positive semidefinite, sign (B, A - pole B) has the same vectors, and the eigenvalues
// mu = 1 / (lambda - pole). In buckling the pole is 0.
class Swap : public Step {
 public:
  Swap(const Pencil& outer, Real pole, Real sign);

  Pencil& pencil() override { return pencil_; }
  Wanted ask(Wanted wanted) const override;
  void lift(Outcome& outcome) const override;

 private:
  void add_modes_at_pole(const NullModes& modes, Outcome& outcome, Index defective) const;

  const Pencil& outer_;
  Real pole_, sign_;
  Pencil pencil_;
};

}  // namespace densesi
