#include "method/pencil/pencil.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "base/stage.hpp"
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

}  // namespace

void add_to_diagonal(const View& m, const Reals& diagonal, Real factor) {
  const Block<Scalar> local = m.local();
  const Axis& rows = m.layout().rows;
  const Indices cols = m.local_cols();
  for (Index j = 0; j < local.cols; ++j) {
    if (rows.owner(cols[j]) == rows.mine()) local(rows.held_before(cols[j]), j) += factor * diagonal[cols[j]];
  }
}

int scaling_exponent(Real largest) {
  if (largest == 0) return 0;
  return std::max(-1020, 2 * static_cast<int>(std::floor(std::ilogb(largest) / 2.0)));
}

Reals weighted_squares(const View& x, Reals weights) {
  weights.resize(x.rows(), 0);
  for (Real& weight : weights) weight = std::abs(weight);
  const Matrix weighted = copy_of(x);
  scale_rows(weighted, weights);
  return column_products(x, weighted);
}

Operand::Operand(const Backend& backend, const char* name, Matrix entries)
    : backend_(&backend), entries_(std::make_shared<const Matrix>(std::move(entries))) {
  const StageScope stage(Stage::kCheck);
  findings_ = check_input(name, *entries_);
  exponent_ = scaling_exponent(findings_.largest);
  scale_ = std::ldexp(1.0, -exponent_);
  diagonal_ = real_diagonal_of(*entries_);
  for (Real& entry : diagonal_) entry *= scale_;
  compress_if_sparse();
}

void Operand::compress_if_sparse() {
  if (is_hermitian() && entries_->layout().single() && is_sparse(findings_.nonzeros, entries_->rows()))
    nonzeros_ = std::make_shared<const Compressed>(entries_->local());
}

Operand::Operand(const Backend& backend, Index order) : backend_(&backend), diagonal_(order, 1) {}

Operand::Operand(const Backend& backend, Matrix entries)
    : backend_(&backend),
      entries_(std::make_shared<const Matrix>(std::move(entries))),
      findings_(check_input("A part of the pencil", *entries_)),
      diagonal_(real_diagonal_of(*entries_)) {
  compress_if_sparse();
}

Operand Operand::in_units(const Reals& units) const {
  Operand other = *this;
  if (units.empty()) return other;
  other.units_ = units;
  for (Index i = 0; i < length(units); ++i) other.diagonal_[i] = diagonal_[i] * units[i] * units[i];
  other.extremes_.reset();
  return other;
}

Operand Operand::negated() const {
  Operand other = *this;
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

const Extremes& Operand::extremes() const {
  if (extremes_) return *extremes_;
  if (diagonal_.empty()) return extremes_.emplace();
  const auto [lowest, highest] = std::minmax_element(diagonal_.begin(), diagonal_.end());
  if (is_diagonal()) return extremes_.emplace(Extremes{*lowest, *highest});
  const StageScope stage(Stage::kCheck);
  const Extremes ritz = estimate_extremes(length(diagonal_), [&](const Scalars& x) { return times(x); });
  return extremes_.emplace(Extremes{std::min(*lowest, ritz.lowest), std::max(*highest, ritz.highest)});
}

Real Operand::norm() const { return std::max(extremes().norm(), units_.empty() ? largest() : 0); }

Indices Operand::rows_where(bool used) const {
  if (largest_in_row_.empty()) {
    const bool plain = is_diagonal() || std::count(diagonal_.begin(), diagonal_.end(), 0.0) == 0;
    largest_in_row_ = plain ? diagonal_ : column_maxima(*entries_, Reals(diagonal_.size(), 1));
  }
  return indices_where(length(diagonal_), [&](Index i) { return (largest_in_row_[i] != 0) == used; });
}

Reals Operand::reach(const Reach& weights) const {
  Reals sizes(diagonal_.size(), 0);
  if (is_diagonal()) return sizes;
  const Block<Scalar> local = entries_->local();
  const Indices rows = entries_->local_rows(), cols = entries_->local_cols();
  const Reals y = pick(weights.y, rows), z = pick(weights.z, rows);
  parallel_for(local.empty() ? 0 : local.cols, local.rows, [&](Index j) {
    const Real x = weights.x[cols[j]];
    if (x > 0 && !nonzeros_)
      sizes[cols[j]] = reach_of_column(local.column(j), std::abs(scale_), x, y.data(), z.data(), local.rows);
    if (x > 0 && nonzeros_) {
      nonzeros_->in_column(j, [&](Scalar entry, Index i) {
        sizes[j] = std::max(sizes[j], Reach::of(std::abs(scale_) * magnitude(entry), x, y[i], z[i]));
      });
    }
  });
  reduce(entries_->comm(), kMax, sizes.data(), length(sizes));
  return sizes;
}

Matrix Operand::times(const View& x, Op op) const {
  const auto product = [&](const View& right) {
    if (!nonzeros_) return backend_->product(op, *entries_, right, scale_);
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
  Scalars right = weighted(x, units_), y = nonzeros_ ? Scalars(x.size()) : times_vector(Op::kAdjoint, *entries_, right);
  if (nonzeros_)
    nonzeros_->adjoint_times(1, {right.data(), length(x), 1, length(x)}, {y.data(), length(x), 1, length(x)});
  for (Scalar& entry : y) entry *= scale_;
  return weighted(std::move(y), units_);
}

Reals Operand::quadratic_forms(const View& x) const {
  if (is_diagonal() || nonzeros_ || !is_hermitian() || !units_.empty()) return column_products(x, times(x));
  constexpr Index kStrip = 256;
  const Index n = x.rows();
  const Matrix y = backend_->matrix(n, x.cols());
  for (Index j = 0; j < n; j += kStrip) {
    const Index width = std::min(kStrip, n - j), end = j + width;
    const View strip = entries_->columns(j, width), out = y.row_range(j, width);
    backend_->multiply(scale_, Op::kAdjoint, strip.row_range(j, width), Op::kPlain, x.row_range(j, width), 0, out);
    backend_->multiply(2 * scale_, Op::kAdjoint, strip.row_range(end, n - end), Op::kPlain, x.row_range(end, n - end),
                       1, out);
  }
  return column_products(x, y);
}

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
  const Matrix part = densesi::is_identity(unknowns, order) ? entries_->shared() : take_principal(*entries_, unknowns);
  for_scaled_entries(m, part, scale_, units_.empty() ? units_ : pick(units_, unknowns),
                     [=](Scalar& to, Scalar from) { to += factor * from; });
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
  if (!all) remap(m.comm(), m, *entries_, &unknowns, &unknowns);
  for_scaled_entries(m, all ? *entries_ : m, scale_, units_.empty() ? units_ : pick(units_, unknowns),
                     [](Scalar& to, Scalar from) { to = from; });
  if (!is_hermitian()) make_hermitian(m);
  return m;
}

void Operand::update(const View& left, const View& right) {
  extremes();
  Matrix m = copy();
  backend_->multiply(2, Op::kPlain, left, Op::kAdjoint, right, 1, m);
  make_hermitian(m);
  findings_.largest *= scale_;
  findings_.diagonal = false;
  findings_.nonzeros = static_cast<Real>(m.rows() * m.cols());
  scale_ = 1;
  largest_in_row_.clear();
  nonzeros_.reset();
  diagonal_ = real_diagonal_of(m);
  entries_ = std::make_shared<const Matrix>(std::move(m));
}

Pencil::Pencil(const Backend& backend, Matrix a, std::optional<Matrix> b, const Noise& noise, const char* name_of_a)
    : backend(backend),
      order(a.rows()),
      a(blaming(Blame::kA, [&] { return Operand(backend, name_of_a, std::move(a)); })),
      b(blaming(Blame::kB, [&] { return b ? Operand(backend, "B", std::move(*b)) : Operand(backend, order); })),
      noise(noise) {
  this->noise.order = order;
}

const Balance& Pencil::balance() const {
  return balance_ ? *balance_ : balance_.emplace(a.uncancelled(), b.diagonal(), reach_of(a));
}

const Balance& Pencil::sizes() const {
  if (sizes_) return *sizes_;
  Reals masses = Balance(b.diagonal(), a.diagonal(), reach_of(b)).stiffnesses();
  // An unknown that A does not touch has no size but from its couplings in B, and bears them alone.
  if (const Indices loose = a.rows_where(false); !loose.empty()) {
    Reach weights{Reals(order, 0), Reals(order, kInfinity), Reals(order, 0)};
    for (Index i : loose) weights.x[i] = masses[i] == 0 ? 1 : 0;
    for (Index j = 0; j < order; ++j) {
      const Real size = masses[j] > 0 ? masses[j] : std::abs(a.diagonal()[j]);
      weights.z[j] = std::isnormal(size) ? 1 / size : 0;
    }
    const Reals needed = b.reach(weights);
    for (Index i : loose) masses[i] = std::max(masses[i], needed[i]);
  }
  return masses == balance().masses() ? sizes_.emplace(balance())
                                      : sizes_.emplace(a.uncancelled(), masses, reach_of(a));
}

const Indices& Pencil::cheapest_order() const {
  if (!cheapest_order_.empty()) return cheapest_order_;
  if (!is_sparse(a.findings_.nonzeros + b.findings_.nonzeros, order)) return cheapest_order_ = range(order);
  std::vector<View> matrices;
  for (const Operand* operand : {&a, &b}) {
    if (!operand->is_diagonal()) matrices.push_back(*operand->entries_);
  }
  return cheapest_order_ = banding_order(matrices);
}

Matrix Pencil::shifted(Real shift) const { return shifted(shift, range(order)); }

Matrix Pencil::shifted(Real shift, const Indices& unknowns) const {
  Matrix m = a.copy(unknowns);
  b.add_to(m, -shift, unknowns);
  if (!b.is_hermitian()) make_hermitian(m);
  return m;
}

}  // namespace densesi
