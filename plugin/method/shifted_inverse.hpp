// (A - sigma B)^-1 as a linear solver, on the factorization of the direct method.
#pragma once

#include "method/dense_solution.hpp"

namespace densesi {

struct Inertia {
  Index negative = 0, zero = 0, positive = 0;
};

class ShiftedInverse {
 public:
  // For a Krylov method. Takes the factors from the cache or leaves them there. If the shift is an eigenvalue to
  // working precision there is no inverse, and it moves a little way down.
  ShiftedInverse(std::shared_ptr<const Team> team, DenseProblem problem, FactorCache& cache);

  // For one matrix, as it is.
  ShiftedInverse(std::shared_ptr<const Team> team, Matrix matrix);

  Real shift() const { return facts_.shift; }
  const Inertia& inertia() const { return facts_.inertia; }

  // For matrices of any layout. Collective.
  void solve(const View& right_sides, const View& solutions) const;

 private:
  void adopt(const Pencil& pencil, std::shared_ptr<const ShiftedFactor> factor);

  std::shared_ptr<const Team> team_;
  std::shared_ptr<const ShiftedFactor> factor_;
  struct {
    Real shift = 0;
    Real scale = 1;
    Inertia inertia;
  } facts_;
};

}  // namespace densesi
