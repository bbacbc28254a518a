// Canonical orthogonalisation: the standard problem on the eigenvectors of B above a threshold. A has no say in that
// space, so it stays the same through a self-consistent loop.
#pragma once

#include "method/reduce/step.hpp"

namespace densesi {

class Canonical : public Step {
 public:
  // No step if B is well conditioned and above the threshold, which is in the user's units.
  static std::unique_ptr<Canonical> of(const Pencil& outer, Real threshold);
  Canonical(const Pencil& outer, Matrix basis, Real threshold);

  Pencil& pencil() override { return pencil_; }
  Matrix coordinates(const View& vectors) const override;
  void lift(Outcome& outcome) const override;

 private:
  const Pencil& outer_;
  Matrix basis_;  // B-orthonormal
  Real threshold_;
  Pencil pencil_;
};

}  // namespace densesi
