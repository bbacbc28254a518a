#include "method/pencil/pencil.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "base/stage.hpp"
#include "base/stock.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/ordering.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

// A fuller matrix has no narrow band, and a dense product with it is no slower than a sparse one.
constexpr Real kMostFill = 0.05;

// Below it the blocks of the factorizations are as wide as the matrix.
constexpr Index kLeastOrderToBeSparse = 200;

bool is_sparse(Real nonzeros, Index order) {
  return order >= kLeastOrderToBeSparse && nonzeros > 0 && nonzeros <= kMostFill * static_cast<Real>(order * order);
}

// The even exponent e for which largest / 2^e lies in [1, 4). Such scaling is exact, for square roots too.
int scaling_exponent(Real largest) {
  return largest == 0 ? 0 : std::max(-1020, 2 * static_cast<int>(std::floor(std::ilogb(largest) / 2.0)));
}

// Calls update(entry of to, scaled entry of from).
template <class Update>
void for_scaled_entries(const View& to, const View& from, Real scale, const Reals& units, const Update& update) {
  if (units.empty()) return for_entry_pairs(to, from, [=](Scalar& t, Scalar f, Index, Index) { update(t, scale * f); });
  for_entry_pairs(to, from, [=, d = units.data()](Scalar& t, Scalar f, Index i, Index j) {
    update(t, (scale * f) * (d[i] * d[j]));
  });
}

DENSESI_VECTORISED Real reach_of_column(const Scalar* column, Real scale, Real x, const Real* y, const Real* z,
                                        Index count) {
  Real largest = 0;
#pragma omp simd reduction(max : largest)
  for (Index i = 0; i < count; ++i) {
    const Real size = Reach::of(scale * magnitude(column[i]), x, y[i], z[i]);
    largest = size > largest ? size : largest;
  }
  return largest;
}

std::function<Reals(const Reach&)> reach_of(const Operand& operand) {
  return [operand](const Reach& weights) { return operand.reach(weights); };
}

Operand users_operand(const Backend& backend, Blame blame, const char* name, const Matrix& given,
                      const std::optional<Findings>& known, const Indices& supports) {
  const auto recipe = [entries = std::make_shared<const Matrix>(given.shared()), supports] {
    if (supports.empty()) return entries->shared();
    Matrix m = copy_of(*entries);
    const Matrix columns = take_columns(m, supports);
    for_entries(columns, [&](Scalar& entry, Index i, Index j) { entry = i == supports[j] ? entry : 0; });
    put_columns(m, supports, columns);
    return m;
  };
  return blaming(blame, [&] { return Operand(backend, recipe, name, supports.empty() ? known : std::nullopt); });
}

}  // namespace

void add_to_diagonal(const View& m, const Reals& diagonal, Real factor) {
  const Block<Scalar> local = m.local();
  const Axis& rows = m.layout().rows;
  const Indices cols = m.local_cols();
  for (Index j = 0; j < local.cols; ++j) {
    if (rows.owner(cols[j]) == rows.mine()) local(rows.held_before(cols[j]), j) += factor * diagonal[cols[j]];
  }
}

Reals weighted_squares(const View& x, Reals weights) {
  weights.resize(x.rows(), 0);
  for (Real& weight : weights) weight = std::abs(weight);
  const Matrix weighted = copy_of(x);
  scale_rows(weighted, weights);
  return column_products(x, weighted);
}

Operand::Operand(const Backend& backend, Recipe recipe, const char* name, const std::optional<Findings>& known)
    : backend_(&backend), entries_(std::make_shared<Entries>(Entries{std::move(recipe)})) {
  const StageScope stage(Stage::kCheck);
  findings_ = known ? *known : check_input(name != nullptr ? name : "A part of the pencil", entries());
  exponent_ = name != nullptr ? scaling_exponent(findings_.largest) : 0;
  scale_ = std::ldexp(1.0, -exponent_);
  diagonal_ = multiple_of(scale_, real_diagonal_of(entries()));
  if (!is_stock("nonzeros") && is_hermitian() && entries().layout().single() &&
      is_sparse(findings_.nonzeros, length(diagonal_)))
    nonzeros_ = std::make_shared<const Compressed>(entries().local());
}

Operand::Operand(const Backend& backend, const Sparse& matrix, const char* name)
    : backend_(&backend),
      nonzeros_(std::make_shared<const Compressed>(matrix)),
      findings_(check_input(name, matrix)),
      exponent_(scaling_exponent(findings_.largest)),
      scale_(std::ldexp(1.0, -exponent_)),
      diagonal_(matrix.order, 0),
      largest_in_row_(diagonal_) {
  for (const auto& [i, j, value] : matrix.entries) {
    if (i == j) diagonal_[i] = scale_ * std::real(value);
    largest_in_row_[j] = std::max(largest_in_row_[j], magnitude(value));
  }
}

Operand::Operand(const Backend& backend, Index order) : backend_(&backend), diagonal_(order, 1) {}

Operand Operand::in_units(const Reals& units) const {
  Operand other = *this;
  if (units.empty()) return other;
  other.kept_ = nullptr;
  other.units_ = units;
  for (Index i = 0; i < length(units); ++i) other.diagonal_[i] = diagonal_[i] * units[i] * units[i];
  other.extremes_.reset();
  return other;
}

Operand Operand::negated() const {
  Operand other = *this;
  other.kept_ = nullptr;
  other.scale_ = -scale_;
  for (Real& entry : other.diagonal_) entry = -entry;
  if (extremes_) other.extremes_ = {-extremes_->highest, -extremes_->lowest};
  return other;
}

Reals Operand::uncancelled() const {
  Reals sizes = diagonal_;
  for (Index i = 0; i < length(sizes); ++i) {
    const Real before = uncancelled_.empty() ? 0 : uncancelled_[i] * (units_.empty() ? 1 : squared(units_[i]));
    sizes[i] = std::max(std::abs(sizes[i]), before);
  }
  return sizes;
}

const Extremes& Operand::extremes(Effort effort) const {
  if (extremes_ && effort.fewest_steps <= fewest_steps_) return *extremes_;
  fewest_steps_ = effort.fewest_steps;
  if (diagonal_.empty()) return extremes_.emplace();
  const auto [lowest, highest] = std::minmax_element(diagonal_.begin(), diagonal_.end());
  if (is_diagonal()) return extremes_.emplace(Extremes{*lowest, *highest});
  const StageScope stage(Stage::kCheck);
  const Extremes ritz = estimate_extremes(
      length(diagonal_), [&](const Scalars& x) { return times(x); }, effort);
  return extremes_.emplace(Extremes{std::min(*lowest, ritz.lowest), std::max(*highest, ritz.highest)});
}

Operand Operand::part(const Indices& unknowns) const {
  if (unknowns.size() == diagonal_.size()) return *this;
  return {*backend_, [this, unknowns] { return copy(unknowns); }};
}

Real Operand::norm() const { return std::max(extremes().norm(), units_.empty() ? largest() : 0); }

Indices Operand::rows_where(bool used) const {
  if (largest_in_row_.empty()) {
    const bool plain = is_diagonal() || std::count(diagonal_.begin(), diagonal_.end(), 0.0) == 0;
    largest_in_row_ = plain ? diagonal_ : column_maxima(entries(), Reals(diagonal_.size(), 1));
  }
  return indices_where(length(diagonal_), [&](Index i) { return (largest_in_row_[i] != 0) == used; });
}

Reals Operand::reach(const Reach& weights) const {
  Reals sizes(diagonal_.size(), 0);
  for (Index j = 0; nonzeros_ && !is_diagonal() && j < length(sizes); ++j) {
    nonzeros_->in_column(j, [&](Scalar entry, Index i) {
      const Real size = std::abs(scale_) * magnitude(entry);
      if (weights.x[j] > 0) sizes[j] = std::max(sizes[j], Reach::of(size, weights.x[j], weights.y[i], weights.z[i]));
    });
  }
  if (is_diagonal() || nonzeros_) return sizes;
  const Block<Scalar> local = entries().local();
  const Indices rows = entries().local_rows(), cols = entries().local_cols();
  const Reals y = pick(weights.y, rows), z = pick(weights.z, rows);
  parallel_for(local.empty() ? 0 : local.cols, local.rows, [&](Index j) {
    const Real x = weights.x[cols[j]];
    if (x > 0) sizes[cols[j]] = reach_of_column(local.column(j), std::abs(scale_), x, y.data(), z.data(), local.rows);
  });
  reduce(entries().comm(), kMax, sizes.data(), length(sizes));
  return sizes;
}

Matrix Operand::times(const View& x, Op op) const {
  const auto product = [&](const View& right) {
    if (!nonzeros_) return backend_->product(op, entries(), right, scale_);
    Matrix image = backend_->matrix(x.rows(), x.cols());
    nonzeros_->adjoint_times(scale_, right.local(), image.local());
    return image;
  };
  if (!is_diagonal() && units_.empty()) return product(x);
  Matrix y = copy_of(x);
  scale_rows(y, is_diagonal() ? diagonal_ : units_);
  if (is_diagonal()) return y;
  y = product(y);
  scale_rows(y, units_);
  return y;
}

Scalars Operand::times(const Scalars& x) const {
  const auto weighted = [](Scalars y, const Reals& factors) {
    for (Index i = 0; i < length(factors); ++i) y[i] *= factors[i];
    return y;
  };
  if (is_diagonal()) return weighted(x, diagonal_);
  Scalars right = weighted(x, units_), y = nonzeros_ ? Scalars(x.size()) : times_vector(Op::kAdjoint, entries(), right);
  if (nonzeros_)
    nonzeros_->adjoint_times(1, {right.data(), length(x), 1, length(x)}, {y.data(), length(x), 1, length(x)});
  for (Scalar& entry : y) entry *= scale_;
  return weighted(std::move(y), units_);
}

Reals Operand::quadratic_forms(const View& x) const { return column_products(x, times(x)); }

void Operand::add_to(const View& m, Real factor, const Indices& unknowns) const {
  if (factor == 0) return;
  if (is_diagonal()) return add_to_diagonal(m, pick(diagonal_, unknowns), factor);
  const Index order = length(diagonal_);
  if (nonzeros_) {
    Indices places(order, -1);
    for (Index k = 0; k < length(unknowns); ++k) places[unknowns[k]] = k;
    const Block<Scalar> local = m.local();
    for (Index j : unknowns) {
      nonzeros_->in_column(j, [&](Scalar entry, Index i) {
        if (places[i] >= 0)
          local(places[i], places[j]) += factor * (scale_ * entry * (units_.empty() ? 1 : units_[i] * units_[j]));
      });
    }
    return;
  }
  const Matrix part = densesi::is_identity(unknowns, order) ? entries().shared() : take_principal(entries(), unknowns);
  for_scaled_entries(m, part, scale_, units_.empty() ? units_ : pick(units_, unknowns),
                     [=](Scalar& to, Scalar from) { to += factor * from; });
}

std::optional<Index> Operand::bandwidth(const Indices& places) const {
  if (!is_hermitian() || !(is_diagonal() || nonzeros_)) return std::nullopt;
  Index width = 0;
  for (Index j = 0; !is_diagonal() && j < length(places); ++j)
    nonzeros_->in_column(j, [&](Scalar, Index i) { width = std::max(width, places[i] - places[j]); });
  return width;
}

Matrix Operand::copy() const { return copy(range(length(diagonal_))); }

Matrix Operand::copy(const Indices& unknowns) const {
  Matrix m = backend_->matrix(length(unknowns), length(unknowns));
  if (is_diagonal() || nonzeros_) {
    set_zero(m);
    add_to(m, 1, unknowns);
    return m;
  }
  const bool all = densesi::is_identity(unknowns, length(diagonal_));
  if (!all) remap(m.comm(), m, entries(), &unknowns, &unknowns);
  for_scaled_entries(m, all ? entries() : m, scale_, units_.empty() ? units_ : pick(units_, unknowns),
                     [](Scalar& to, Scalar from) { to = from; });
  if (!is_hermitian()) make_hermitian(m);
  return m;
}

Pencil::Pencil(const Backend& backend, const DenseProblem& problem, const Noise& noise, const Indices& supports)
    : Pencil{users_operand(backend, Blame::kA, "A", problem.a, problem.known_of_a, supports),
             problem.b ? users_operand(backend, Blame::kB, "B", *problem.b, problem.known_of_b, supports)
                       : Operand(backend, problem.a.rows()),
             noise} {
  a.set_uncancelled(multiple_of(std::ldexp(1.0, -a.exponent()), problem.uncancelled));
  if (supports.empty()) b.kept_ = problem.kept.get();
}

const Balance& Pencil::balance() const {
  return balance_ ? *balance_ : balance_.emplace(a.uncancelled(), b.diagonal(), reach_of(a));
}

const Balance& Pencil::sizes() const {
  if (sizes_) return *sizes_;
  const Balance of_b(b.diagonal(), a.diagonal(), reach_of(b));
  Reals masses = of_b.stiffnesses();
  // An unknown that A does not touch has no size but from its couplings in B.
  if (const Indices loose = a.rows_where(false); !loose.empty()) {
    const Reals needed = of_b.weights(of_b.lowest());
    const Indices touched = b.rows_where(true);
    for (Index i : loose) {
      if (masses[i] == 0 && std::binary_search(touched.begin(), touched.end(), i)) masses[i] = needed[i];
    }
  }
  return masses == balance().masses() ? sizes_.emplace(balance())
                                      : sizes_.emplace(a.uncancelled(), masses, reach_of(a));
}

const Indices& Pencil::band_order() const {
  if (!band_order_.empty()) return band_order_;
  if (!is_sparse(a.findings_.nonzeros + b.findings_.nonzeros, order)) return band_order_ = range(order);
  std::vector<View> matrices;
  for (const Operand* operand : {&a, &b}) {
    if (!operand->is_diagonal()) matrices.push_back(operand->entries());
  }
  return band_order_ = banding_order(matrices);
}

Operand Pencil::shifted_operand(Real shift) const {
  return {backend, [pencil = *this, shift] {
            Matrix m = pencil.shifted(shift);
            pencil.release();
            return m;
          }};
}

Matrix Pencil::shifted_to_factor(Real sign, Real shift, const Indices& unknowns) const {
  const Indices places = inverse(unknowns);
  const std::optional<Index> of_a = a.bandwidth(places), of_b = b.bandwidth(places);
  if (std::optional<Matrix> band = of_a && of_b ? backend.band(order, std::max(*of_a, *of_b)) : std::nullopt) {
    a.add_to(*band, sign, unknowns);
    b.add_to(*band, -sign * shift, unknowns);
    return std::move(*band);
  }
  Matrix m = shifted(shift, unknowns);
  if (sign < 0) scale_columns(m, Reals(order, -1));
  return m;
}

Matrix Pencil::shifted(Real shift) const { return shifted(shift, range(order)); }

Matrix Pencil::shifted(Real shift, const Indices& unknowns) const {
  Matrix m = a.copy(unknowns);
  b.add_to(m, -shift, unknowns);
  if (!b.is_hermitian()) make_hermitian(m);
  return m;
}

}  // namespace densesi
