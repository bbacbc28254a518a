#include "method/reduce/constraints.hpp"

#include "matrix/entrywise.hpp"
#include "method/reduce/shared_null.hpp"

namespace densesi {

// Pivoting decides who follows: a massless unknown with stiffness of its own, or a displacement in the place of a
// multiplier that yields a little. So no large stiffness is ever formed. A rigid multiplier is in no constraint, and
// is held at zero until lift().
Constraints::Constraints(const Pencil& outer, const Indices& rows) : outer_(outer), count_(length(rows)) {
  const Backend& backend = outer.backend;
  const Reals units = outer.sizes().units(outer.sizes().typical());
  const Operand a = outer.a.in_units(units);
  const Matrix block = a.copy(rows);
  const auto weaker_than = [&](Real size) {
    return spread_rows(null_vectors(backend, block, size), rows, outer.order);
  };
  const Matrix normals = side_by_side(take_columns(a.copy(), rows), weaker_than(outer.noise.level()));
  orthonormalise(backend, {normals});
  restriction_.emplace(outer, complement_of(backend, normals), units);

  // A multiplier that yields by d comes out with the error eps / sqrt(d).
  multipliers_ = weaker_than(std::max(std::sqrt(kRootEpsilon), outer.noise.level()));
  forces_ = a.times(multipliers_);
  orthonormalise(backend, {forces_, multipliers_});
  scale_rows(multipliers_, units);
  scale_rows(forces_, units);
}

// The multipliers are those that balance the residual best.
void Constraints::lift(Outcome& outcome) const {
  const Backend& backend = outer_.backend;
  restriction_->lift(outcome);
  const Pairs& pairs = outcome.pairs;
  const Matrix excess = backend.product(Op::kAdjoint, outer_.b.times(forces_), pairs.vectors);
  scale_columns(excess, pairs.values);
  backend.multiply(-1, Op::kAdjoint, outer_.a.times(forces_), Op::kPlain, pairs.vectors, 1, excess);
  backend.multiply(1, Op::kPlain, multipliers_, Op::kPlain, excess, 1, pairs.vectors);
  outcome.report.constraints += count_;
  outcome.rank = outer_.order - null_space_of_any_b(outer_).cols();
}

}  // namespace densesi
