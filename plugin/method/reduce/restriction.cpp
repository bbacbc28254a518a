#include "method/reduce/restriction.hpp"

#include "matrix/entrywise.hpp"

namespace densesi {

Restriction::Restriction(const Pencil& outer, Dependence subspace, const Reals& units, LeftOut left_out)
    : subspace_(in_given_units(std::move(subspace), units)),
      left_out_(std::move(left_out)),
      pencil_(restricted(outer, outer.a, outer.sizes().weights(0), outer.noise.rounding()),
              restricted(outer, outer.b, outer.sizes().masses(), outer.noise.level()), outer.noise) {
  scale_rows(left_out_.basis, units);
}

Dependence Restriction::in_given_units(Dependence subspace, const Reals& units) {
  const Indices places =
      sorted_by(range(length(subspace.independent)), [&](Index k) { return subspace.independent[k]; });
  subspace.independent = pick(subspace.independent, places);
  if (subspace.coefficients.empty()) return subspace;
  keep_columns(subspace.coefficients, places);
  for_entries(subspace.coefficients, [&](Scalar& coefficient, Index i, Index j) {
    coefficient *= units[subspace.dependent[i]] / units[subspace.independent[j]];
  });
  return subspace;
}

Reals Restriction::gathered(const Reals& sizes) const {
  Reals sums = pick(sizes, subspace_.independent);
  if (subspace_.coefficients.empty()) return sums;
  const Reals shares = weighted_squares(subspace_.coefficients, pick(sizes, subspace_.dependent));
  for (Index j = 0; j < length(sums); ++j) sums[j] += shares[j];
  return sums;
}

Operand Restriction::restricted(const Pencil& outer, const Operand& operand, const Reals& sizes, Real noise) const {
  Operand part(outer.backend, [this, &outer, &operand, noise, sizes = gathered(sizes)] {
    const auto& [independent, dependent, coefficients] = subspace_;
    const Matrix rows = coefficients.empty() ? Matrix() : take_rows(operand.copy(), dependent);
    Matrix m = operand.copy(independent);
    operand.release();
    if (coefficients.empty()) return m;
    const Matrix half = take_columns(rows, independent);
    outer.backend.multiply(0.5, Op::kPlain, take_columns(rows, dependent), Op::kPlain, coefficients, 1, half);
    outer.backend.multiply(2, Op::kAdjoint, coefficients, Op::kPlain, half, 1, m);
    make_hermitian(m);

    // A row that has cancelled would pass for one in small units. As zeros, it is seen for what it is.
    Reals roots = sizes;
    for (Real& root : roots) root = root > 0 ? 1 / std::sqrt(root) : 0;
    Reals kept = column_maxima(m, roots);
    for (Index j = 0; j < length(kept); ++j) kept[j] = kept[j] * roots[j] > noise ? 1 : 0;
    for_entries(m, [&](Scalar& entry, Index i, Index j) { entry *= kept[i] * kept[j]; });
    return m;
  });
  part.set_uncancelled(gathered(operand.uncancelled()));
  return part;
}

Matrix Restriction::expanded(const View& vectors) const {
  const auto& [independent, dependent, coefficients] = subspace_;
  const Index order = length(independent) + length(dependent);
  if (vectors.empty()) return pencil_.backend.matrix(order, 0);
  Matrix whole = spread_rows(vectors, independent, order);
  if (coefficients.empty()) return whole;
  add_multiple(whole, 1, spread_rows(pencil_.backend.product(Op::kPlain, coefficients, vectors), dependent, order));
  return whole;
}

void Restriction::lift(Outcome& outcome) const {
  for (Matrix* vectors : {&outcome.pairs.vectors, &outcome.massless, &outcome.shared}) *vectors = expanded(*vectors);
  if (!left_out_.basis.empty()) outcome.shared = side_by_side(outcome.shared, left_out_.basis);
  outcome.report.common_null += left_out_.basis.cols();
  outcome.rank += left_out_.deflated;
  if (outcome.finite) *outcome.finite += left_out_.deflated;
  outcome.left_out += left_out_.residual;
  if (left_out_.noise == 0) return;
  outcome.report.cuts_mass = outcome.report.cuts_mass || left_out_.has_mass;
  outcome.report.projected += left_out_.basis.cols();
  outcome.noise_level = std::max(outcome.noise_level, left_out_.noise);
}

}  // namespace densesi
