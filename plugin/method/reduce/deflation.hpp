// Restricts the problem to the vectors that are B-orthogonal to a given space.
//
// A is changed just enough to make that space invariant, which is not at all if it consists of eigenvectors. Its
// pairs are then removed from the result.
#pragma once

#include "method/reduce/step.hpp"

namespace densesi {

class Deflation : public Step {
 public:
  Deflation(const Pencil& outer, const View& space);

  Pencil& pencil() override { return pencil_; }
  Wanted ask(Wanted wanted) const override;

  // Returns false if the pairs hold only part of an eigenspace that the deflation space meets.
  bool lift(Outcome& outcome) const override;

 private:
  Index dimension() const { return basis_.cols(); }

  Pencil pencil_;
  const Backend& backend_;
  Matrix basis_, images_;  // C with C^H B C = J = diag(+-1), and B C J
};

}  // namespace densesi
