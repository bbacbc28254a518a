#include "method/factor/shifted_factor.hpp"

#include "backend/trapezoid.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/pencil/equilibrate.hpp"

namespace densesi {
namespace {

// |a_ii| + |shift| b_ii, the size of a diagonal entry before any cancellation.
Reals diagonal_sizes(const Pencil& pencil, Real shift) {
  Reals sizes(pencil.order);
  for (Index i = 0; i < pencil.order; ++i) {
    sizes[i] = std::abs(pencil.a.diagonal()[i]) + std::abs(shift * pencil.b.diagonal()[i]);
  }
  return sizes;
}

// +1 or -1 if the whole diagonal has that sign, else 0.
int sign_of_diagonal(const Pencil& pencil, Real shift) {
  Index sum = 0;
  for (Index i = 0; i < pencil.order; ++i) {
    const Real entry = pencil.a.diagonal()[i] - shift * pencil.b.diagonal()[i];
    sum += entry > 0 ? 1 : entry < 0 ? -1 : 0;
  }
  return sum == pencil.order ? 1 : sum == -pencil.order ? -1 : 0;
}

}  // namespace

std::optional<ShiftedFactor> ShiftedFactor::definite(const Pencil& pencil, Real shift, const Indices& order) {
  const int sign = sign_of_diagonal(pencil, shift);
  if (sign == 0) return std::nullopt;
  const StageScope stage(Stage::kFactorShifted);
  Matrix m = pencil.shifted_to_factor(sign, shift, order);
  if (!pencil.backend.cholesky(m)) return std::nullopt;

  ShiftedFactor factor;
  factor.backend_ = &pencil.backend;
  factor.shift_ = shift;
  factor.pivots_ = real_diagonal_of(m);
  const Reals sizes = diagonal_sizes(pencil, shift);
  for (Index k = 0; k < pencil.order; ++k) factor.pivots_[k] = squared(factor.pivots_[k]) / sizes[order[k]];
  // On a singular matrix each pivot may be the rounding error of the last, until the inverse overflows.
  if (*std::min_element(factor.pivots_.begin(), factor.pivots_.end()) < kEpsilon * kEpsilon) return std::nullopt;
  factor.lower_ = std::move(m);
  factor.order_ = order;
  factor.positives_ = sign > 0 ? pencil.order : 0;
  return factor;
}

ShiftedFactor ShiftedFactor::any(const Pencil& pencil, Real shift, const Indices& order) {
  const StageScope stage(Stage::kFactorShifted);
  if (auto factor = definite(pencil, shift, order)) return std::move(*factor);
  return {pencil.backend, pencil.shifted(shift), diagonal_sizes(pencil, shift), shift};
}

// After scaling, "small" means small against the row's own entries: stiffness and constraints differ in their units.
ShiftedFactor::ShiftedFactor(const Backend& backend, Matrix m, const Reals& least_sizes, Real shift)
    : backend_(&backend), shift_(shift), lower_(std::move(m)) {
  scales_ = equilibrate(order(), [&](const Reals& current) {
    Reals sizes = column_maxima(lower_, current);
    for (Index i = 0; i < length(least_sizes); ++i) sizes[i] = std::max(sizes[i], least_sizes[i] * current[i]);
    return sizes;
  });
  for_entries(lower_, [&](Scalar& entry, Index i, Index j) { entry = entry * scales_[i] * scales_[j]; });
  const BlockPivots pivots = backend.ldlt(lower_);
  split_blocks(pivots);
  order_ = pivots.order;
}

void ShiftedFactor::split_blocks(const BlockPivots& pivots) {
  const Index n = order();
  Reals values = pivots.diagonal;
  std::vector<RowMix> rotations(n);  // the rows of G^H
  for (Index k = 0; k < n; ++k) {
    rotations[k] = {k, k, 1, 0};
    if (k + 1 == n || pivots.below[k] == Scalar(0)) continue;
    // One Jacobi rotation diagonalises the block.
    const Real size = std::abs(pivots.below[k]), slant = (values[k + 1] - values[k]) / (2 * size);
    const Real tangent = std::copysign(1.0, slant) / (std::abs(slant) + std::hypot(1.0, slant));
    const Real cosine = 1 / std::hypot(1.0, tangent);
    const Scalar sine = tangent * cosine * (pivots.below[k] / size);
    values[k] -= tangent * size;
    values[k + 1] += tangent * size;
    rotations[k] = {k, k + 1, cosine, -conjugate(sine)};
    rotations[k + 1] = {k + 1, k, cosine, sine};
    ++k;
  }

  const Indices by_sign = sorted_by(range(n), [&](Index k) { return values[k] < 0; });
  const Indices place = inverse(by_sign);
  const auto weight = [&](Index k) { return 1 / std::sqrt(std::max(std::abs(values[k]), kEpsilon)); };
  for (Index k : by_sign) {
    blocks_.push_back({k, rotations[k].partner, weight(k) * rotations[k].own, weight(k) * rotations[k].other});
    pivots_.push_back(std::abs(values[k]));
    positives_ += values[k] < 0 ? 0 : 1;
  }
  for (Index k = 0; k < n; ++k) {
    const Index partner = rotations[k].partner;
    adjoint_blocks_.push_back(
        {place[k], place[partner], conjugate(blocks_[place[k]].own), conjugate(blocks_[place[partner]].other)});
  }
}

Matrix ShiftedFactor::mix_rows(const std::vector<RowMix>& mixes, Matrix x) {
  Indices sources, partners;
  for (const RowMix& mix : mixes) {
    sources.push_back(mix.source);
    partners.push_back(mix.partner);
  }
  Matrix mixed = take_rows(x, sources);
  x = take_rows(x, partners);
  for_entry_pairs(
      mixed, x, [&](Scalar& own, Scalar other, Index i, Index) { own = mixes[i].own * own + mixes[i].other * other; });
  return mixed;
}

Matrix ShiftedFactor::solve(Matrix x, const Indices& row_order, bool trapezoid) const {
  keep_rows(x, pick(inverse(row_order), order_));
  if (!blocks_.empty()) scale_rows(x, pick(scales_, order_));
  if (trapezoid) {
    trapezoid::solve(*backend_, lower_, x);
  } else {
    backend_->solve(Op::kPlain, lower_, x);
  }
  return blocks_.empty() ? std::move(x) : mix_rows(blocks_, std::move(x));
}

Matrix ShiftedFactor::solve_adjoint(Matrix z) const {
  if (!blocks_.empty()) z = mix_rows(adjoint_blocks_, std::move(z));
  backend_->solve(Op::kAdjoint, lower_, z);
  keep_rows(z, inverse(order_));
  if (!blocks_.empty()) scale_rows(z, scales_);
  return z;
}

Matrix ShiftedFactor::inverse_times(Matrix x) const {
  x = solve(std::move(x), range(order()));
  apply_signs(x);
  return solve_adjoint(std::move(x));
}

std::optional<Real> ShiftedFactor::thetas_beside_outlier(Matrix y, const Indices& row_order, Real spread) const {
  const Index probes = y.cols();
  Reals sizes = backend_->decompose(signed_gram(solve(std::move(y), row_order)))->values();
  sizes = pick(sizes, by_decreasing_magnitude(sizes));
  const Real rest = std::max(std::abs(sizes[probes - kSpareProbes - 1]), kEpsilon * std::abs(sizes[0]));
  return std::abs(sizes[0]) / static_cast<Real>(probes) > spread * rest ? std::optional(rest) : std::nullopt;
}

void ShiftedFactor::apply_signs(const View& z) const {
  for_entries(z.row_range(positives_, negatives()), [](Scalar& entry, Index, Index) { entry = -entry; });
}

Matrix ShiftedFactor::signed_gram(const View& z) const {
  Matrix gram = backend_->gram(Op::kAdjoint, z.row_range(0, positives_));
  backend_->add_gram(-1, Op::kAdjoint, z.row_range(positives_, negatives()), 1, gram);
  return gram;
}

// Visits strips of rows of one sign, each with its first row and without the zeros at its right.
void ShiftedFactor::for_steps(const View& x, const std::function<void(Index, const View&)>& visit) const {
  const Index height = std::clamp<Index>(order() / 12, 32, 256);  // taller strips run faster, and hold more zeros
  for (Index first = 0; first < order();) {
    const Index end = std::min(first + height, first < positives_ ? positives_ : order());
    Index width = 0;
    for (Index k = first; k < end; ++k) width = std::max({width, blocks_[k].source + 1, blocks_[k].partner + 1});
    visit(first, x.block(first, 0, end - first, std::min(width, x.cols())));
    first = end;
  }
}

Matrix ShiftedFactor::staircase_gram(const View& x) const {
  Matrix gram = backend_->matrix(x.cols(), x.cols());
  set_zero(gram);
  for_steps(x, [&](Index first, const View& step) {
    backend_->add_gram(first < positives_ ? 1 : -1, Op::kAdjoint, step, 1, gram.block(0, 0, step.cols(), step.cols()));
  });
  return gram;
}

Matrix ShiftedFactor::staircase_product(const View& x, const View& u) const {
  Matrix z = backend_->matrix(x.rows(), u.cols());
  for_steps(x, [&](Index first, const View& step) {
    backend_->multiply(1, Op::kPlain, step, Op::kPlain, u.row_range(0, step.cols()), 0,
                       z.row_range(first, step.rows()));
  });
  return z;
}

}  // namespace densesi
