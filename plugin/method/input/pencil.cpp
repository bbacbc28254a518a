#include "method/input/pencil.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

void add_to_diagonal(const View& m, const Reals& diagonal, Real factor) {
  const Block<Scalar> local = m.local();
  const Axis& rows = m.layout().rows;
  const Indices cols = m.local_cols();
  for (Index j = 0; j < local.cols; ++j) {
    if (rows.owner(cols[j]) == rows.mine()) local(rows.held_before(cols[j]), j) += factor * diagonal[cols[j]];
  }
}

}  // namespace

int scaling_exponent(Real largest) {
  if (largest == 0) return 0;
  return std::max(-1020, 2 * static_cast<int>(std::floor(std::ilogb(largest) / 2.0)));
}

Operand::Operand(const Backend& backend, const char* name, Matrix entries)
    : backend_(&backend), entries_(std::move(entries)) {
  const StageScope stage(Stage::kCheck);
  findings_ = check_input(name, entries_);
  exponent_ = scaling_exponent(findings_.largest);
  scale_ = std::ldexp(1.0, -exponent_);
  diagonal_ = real_diagonal_of(entries_);
  if (diagonal_.empty()) return;
  for (Real& entry : diagonal_) entry *= scale_;
  const auto [lowest, highest] = std::minmax_element(diagonal_.begin(), diagonal_.end());
  extremes_ = {*lowest, *highest};
  if (!is_diagonal()) {
    const Extremes ritz = estimate_extremes(entries_.rows(), [&](const Scalars& x) { return times(x); });
    extremes_ = {std::min(*lowest, ritz.lowest), std::max(*highest, ritz.highest)};
  }
  norm_ = std::max(extremes_.norm(), findings_.largest * scale_);
}

Operand::Operand(const Backend& backend, Index order)
    : backend_(&backend), diagonal_(order, 1), extremes_{1, 1}, norm_(1) {}

Matrix Operand::times(const View& x, Op op) const {
  if (!is_diagonal()) return backend_->product(op, entries_, x, scale_);
  Matrix y = copy_of(x);
  scale_rows(y, diagonal_);
  return y;
}

Scalars Operand::times(const Scalars& x) const {
  Scalars y = is_diagonal() ? x : times_vector(Op::kAdjoint, entries_, x);
  for (Index i = 0; i < length(y); ++i) y[i] *= is_diagonal() ? diagonal_[i] : scale_;
  return y;
}

Reals Operand::quadratic_forms(const View& x) const {
  if (is_diagonal() || asymmetry() > 0) return column_products(x, times(x));
  constexpr Index kStrip = 256;
  const Index n = x.rows();
  const Matrix y = backend_->matrix(n, x.cols());
  for (Index j = 0; j < n; j += kStrip) {
    const Index width = std::min(kStrip, n - j), end = j + width;
    const View strip = entries_.columns(j, width), out = y.row_range(j, width);
    backend_->multiply(scale_, Op::kAdjoint, strip.row_range(j, width), Op::kPlain, x.row_range(j, width), 0, out);
    backend_->multiply(2 * scale_, Op::kAdjoint, strip.row_range(end, n - end), Op::kPlain, x.row_range(end, n - end),
                       1, out);
  }
  return column_products(x, y);
}

void Operand::add_to(const View& m, Real factor) const {
  if (factor == 0) return;
  if (is_diagonal()) return add_to_diagonal(m, diagonal_, factor);
  const Real scale = scale_;
  for_entry_pairs(m, entries_, [=](Scalar& to, Scalar from, Index, Index) { to += factor * (scale * from); });
}

Matrix Operand::copy() const {
  Matrix m = backend_->matrix(length(diagonal_), length(diagonal_));
  if (is_diagonal()) {
    set_zero(m);
    add_to(m, 1);
    return m;
  }
  const Real scale = scale_;
  for_entry_pairs(m, entries_, [=](Scalar& to, Scalar from, Index, Index) { to = scale * from; });
  if (asymmetry() > 0) make_hermitian(m);
  return m;
}

void Operand::update(const View& left, const View& right) {
  Matrix m = copy();
  backend_->multiply(2, Op::kPlain, left, Op::kAdjoint, right, 1, m);
  make_hermitian(m);
  findings_.largest *= scale_;
  findings_.diagonal = false;
  scale_ = 1;
  diagonal_ = real_diagonal_of(m);
  entries_ = std::move(m);
}

Pencil::Pencil(const Backend& backend, Matrix a, std::optional<Matrix> b, const char* name_of_a)
    : backend(backend),
      order(a.rows()),
      a(backend, name_of_a, std::move(a)),
      b(b ? Operand(backend, "B", std::move(*b)) : Operand(backend, order)) {}

Matrix Pencil::shifted(Real shift) const {
  Matrix m = a.copy();
  b.add_to(m, -shift);
  if (b.asymmetry() > 0) make_hermitian(m);
  return m;
}

}  // namespace densesi
