#include "method/shifted_inverse.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {

ShiftedInverse::ShiftedInverse(std::shared_ptr<const Team> team, DenseProblem problem, FactorCache& cache)
    : team_(std::move(team)) {
  team_->run([&] {
    const Pencil pencil(team_->backend(), std::move(problem.a), std::move(problem.b));
    const Real shift = pencil.scaled(cache.shift);
    if (!(std::abs(shift) < 1e100))
      fail(PETSC_ERR_ARG_OUTOFRANGE, "The shift ", cache.shift,
           " is out of range. Choose one near the wanted eigenvalues");
    if (!cache.factor)
      cache.factor = std::make_shared<ShiftedFactor>(ShiftedFactor::any(pencil, shift, range(pencil.order)));
    adopt(pencil, cache.factor);

    const Reals& pivots = factor_->pivots();
    const Index small = std::count_if(pivots.begin(), pivots.end(), [](Real pivot) { return pivot < 1e-7; });
    if (small == 0) return;
    const MassFactor mass = factor_mass(pencil, {});
    const ShiftChooser chooser(pencil, {}, &cache);
    adopt(pencil, chooser.step_aside(chooser.at(shift, mass), mass, small + 6, 1e5).factor);
  });
  broadcast(team_->comm(), facts_);
}

ShiftedInverse::ShiftedInverse(std::shared_ptr<const Team> team, Matrix matrix) : team_(std::move(team)) {
  team_->run([&] {
    const Pencil pencil(team_->backend(), std::move(matrix), std::nullopt, "The matrix to factor");
    adopt(pencil, std::make_shared<ShiftedFactor>(ShiftedFactor::any(pencil, 0, range(pencil.order))));
  });
  broadcast(team_->comm(), facts_);
}

void ShiftedInverse::adopt(const Pencil& pencil, std::shared_ptr<const ShiftedFactor> factor) {
  factor_ = std::move(factor);
  facts_.shift = pencil.unscaled(factor_->shift());
  facts_.scale = std::ldexp(1.0, -pencil.a.exponent());
  Inertia& inertia = facts_.inertia = {};
  for (Index k = 0; k < pencil.order; ++k) {
    ++(factor_->pivots()[k] <= kEpsilon ? inertia.zero
       : k < factor_->positives()       ? inertia.positive
                                        : inertia.negative);
  }
}

void ShiftedInverse::solve(const View& right_sides, const View& solutions) const {
  Matrix x = team_->receive(right_sides);
  team_->run([&] {
    scale_columns(x, Reals(x.cols(), facts_.scale));
    x = factor_->solve(std::move(x), range(right_sides.rows()));
    factor_->apply_signs(x);
    x = factor_->solve_adjoint(std::move(x));
  });
  remap(team_->comm(), solutions, x);
}

}  // namespace densesi
