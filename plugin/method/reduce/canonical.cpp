#include "method/reduce/canonical.hpp"

#include "matrix/entrywise.hpp"
#include "method/factor/signs.hpp"

namespace densesi {

namespace {

std::optional<Matrix> basis_above(const Pencil& outer, Real threshold) {
  const Real least = std::ldexp(threshold, -outer.b.exponent());
  const Real floor = std::max(least, std::sqrt(outer.noise.level()) * outer.b.norm());
  if (exceeds(outer, outer.b, Reals(outer.order, floor), range(outer.order))) return std::nullopt;
  const std::unique_ptr<Spectrum> spectrum = outer.backend.decompose(outer.b.copy());
  const Indices kept = indices_where(outer.order, [&](Index k) { return spectrum->values()[k] > least; });
  Reals factors = pick(spectrum->values(), kept);
  for (Real& factor : factors) factor = 1 / std::sqrt(factor);
  Matrix basis = spectrum->vectors(kept);
  scale_columns(basis, factors);
  return basis;
}

// X^H A X. It costs a third of the solve, so it is held and not made again.
Matrix projected(const Pencil& outer, const View& basis) {
  constexpr Index kStrip = 192;  // only the lower triangle is computed
  const Index order = basis.cols();
  const Matrix images = outer.a.times(basis), lower = outer.backend.matrix(order, order);
  for (Index j = 0; j < order; j += kStrip) {
    const Index width = std::min(kStrip, order - j);
    outer.backend.multiply(1, Op::kAdjoint, basis.columns(j, order - j), Op::kPlain, images.columns(j, width), 0,
                           lower.block(j, j, order - j, width));
  }
  Matrix whole = mirrored(lower);
  if (kComplex || !outer.a.is_hermitian()) make_hermitian(whole);
  return whole;
}

}  // namespace

std::unique_ptr<Canonical> Canonical::of(const Pencil& outer, Real threshold) {
  KeptMass for_now;
  Kept<KeptMass::Basis>& kept = (outer.b.kept() != nullptr ? *outer.b.kept() : for_now).basis;
  const Real level = outer.noise.level();
  auto basis = kept.find([&](const auto& other) { return other.threshold == threshold && other.noise_level == level; });
  if (!basis) basis = kept.keep({threshold, level, basis_above(outer, threshold)});
  return basis->vectors ? std::make_unique<Canonical>(outer, basis->vectors->shared(), threshold) : nullptr;
}

Canonical::Canonical(const Pencil& outer, Matrix basis, Real threshold)
    : outer_(outer),
      basis_(std::move(basis)),
      threshold_(threshold),
      pencil_(Operand(outer.backend,
                      [a = std::make_shared<const Matrix>(projected(outer, basis_))] { return a->shared(); }),
              Operand(outer.backend, basis_.cols()), outer.noise) {
  pencil_.noise.rank_tolerance.reset();
}

Matrix Canonical::coordinates(const View& vectors) const {
  return vectors.empty() ? Matrix() : outer_.backend.product(Op::kAdjoint, basis_, outer_.b.times(vectors));
}

// The errors stay those of the standard problem, but for what the entries of A and B add to the values.
void Canonical::lift(Outcome& outcome) const {
  Pairs& pairs = outcome.pairs;
  if (pairs.values.empty()) {
    pairs.vectors = outer_.backend.matrix(outer_.order, 0);
  } else {
    pairs.vectors = outer_.backend.product(Op::kPlain, basis_, pairs.vectors);
  }
  const Reals strained = weighted_squares(pairs.vectors, outer_.a.diagonal());
  const Reals moved = weighted_squares(pairs.vectors, outer_.b.diagonal());
  for (Index j = 0; j < length(moved); ++j)
    pairs.errors[j].value += value_error(0, outer_.noise.input_error, strained[j], moved[j], pairs.values[j]);
  outcome.report.projected = outer_.order - pencil_.order;
  outcome.report.common_null += outcome.report.projected;
  if (outcome.report.projected > 0) outcome.noise_level = threshold_;
}

}  // namespace densesi
