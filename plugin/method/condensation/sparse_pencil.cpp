#include "method/condensation/sparse_pencil.hpp"

#include "matrix/indices.hpp"
#include "method/checks/error_estimate.hpp"
#include "method/input/equilibrate.hpp"

namespace densesi {
namespace {

constexpr Index kAbsent = -1;

Indices places_in(const Indices& unknowns, Index order) {
  Indices places(order, kAbsent);
  for (Index k = 0; k < length(unknowns); ++k) places[unknowns[k]] = k;
  return places;
}

Sparse principal_part(const Sparse& matrix, const Indices& unknowns) {
  const Indices places = places_in(unknowns, matrix.order);
  Sparse part{length(unknowns), {}};
  for (const Entry& entry : matrix.entries) {
    const Index i = places[entry.row], j = places[entry.col];
    if (i != kAbsent && j != kAbsent) part.entries.push_back({i, j, entry.value});
  }
  return part;
}

}  // namespace

SparsePencil::Scaled::Scaled(const char* name, Sparse given) : matrix(std::move(given)) {
  const Findings findings = check_input(name, matrix);
  exponent = scaling_exponent(findings.largest);
  const Real scale = std::ldexp(1.0, -exponent), largest = findings.largest * scale;
  for (Entry& entry : matrix.entries) entry.value *= scale;
  norm = std::max(largest,
                  estimate_extremes(matrix.order, [&](const Scalars& x) { return matrix.times(x.data()); }).norm());
  asymmetry = norm == 0 ? 0 : findings.asymmetry * largest / norm;
}

SparsePencil::SparsePencil(Sparse a, Sparse b)
    : a_("A", std::move(a)), b_("B", std::move(b)), equilibrated_(a_.matrix), kept_(equilibrated_.order, false) {
  const Index n = equilibrated_.order;
  make_hermitian(equilibrated_);
  const auto row_sizes = [&](const Reals& scales) {
    Reals sizes(n, 0);
    for (const Entry& entry : equilibrated_.entries) {
      sizes[entry.row] = std::max(sizes[entry.row], magnitude(entry.value) * scales[entry.col]);
    }
    return sizes;
  };
  scales_ = equilibrate(n, row_sizes);
  for (Entry& entry : equilibrated_.entries) entry.value = entry.value * scales_[entry.row] * scales_[entry.col];

  for (const Entry& entry : b_.matrix.entries) kept_[entry.row] = kept_[entry.col] = true;
  const Reals sizes = row_sizes(scales_);
  for (Index i = 0; i < n; ++i) {
    if (sizes[i] > 0 || kept_[i]) continue;
    equilibrated_.entries.push_back({i, i, 1});
    ++unused_;
  }
  std::sort(equilibrated_.entries.begin(), equilibrated_.entries.end(), comes_before);
  keep_multipliers();
}

// An unknown with next to no diagonal can be eliminated only together with another. Unless such unknowns are many,
// it is safer to keep them all; those that act on a mass are kept in any case.
void SparsePencil::keep_multipliers() {
  constexpr Index kFew = 500;
  std::vector<bool> weak(kept_.size(), true), on_mass(kept_.size(), false);
  for (const Entry& entry : equilibrated_.entries) {
    if (entry.row == entry.col && magnitude(entry.value) > 1e-3) weak[entry.row] = false;
    if (kept_[entry.col]) on_mass[entry.row] = true;
  }
  const Indices multipliers = indices_where(length(weak), [&](Index i) { return weak[i] && !kept_[i]; });
  const bool few = length(multipliers) <= std::max(kFew, length(kept()));
  for (Index i : multipliers) kept_[i] = few || on_mass[i];
}

Indices SparsePencil::kept() const {
  return indices_where(length(kept_), [&](Index i) { return kept_[i]; });
}

Indices SparsePencil::eliminated() const {
  return indices_where(length(kept_), [&](Index i) { return !kept_[i]; });
}

void SparsePencil::keep(const Indices& unknowns) {
  for (Index i : unknowns) kept_[i] = true;
}

Sparse SparsePencil::eliminated_block() const { return principal_part(equilibrated_, eliminated()); }

void SparsePencil::write_kept(const Sparse& matrix, Block<Scalar> dense) const {
  for (Index j = 0; j < dense.cols; ++j) std::fill_n(dense.column(j), dense.rows, Scalar(0));
  for (const Entry& entry : principal_part(matrix, kept()).entries) dense(entry.row, entry.col) = entry.value;
}

void SparsePencil::write_kept_a(Block<Scalar> a) const { write_kept(equilibrated_, a); }

void SparsePencil::write_kept_b(Block<Scalar> b) const {
  Sparse given = b_.matrix;
  for (Entry& entry : given.entries) entry.value *= std::ldexp(1.0, b_.exponent);
  write_kept(given, b);
}

void SparsePencil::unscale(Block<Scalar> schur) const {
  // A row that has cancelled to rounding error belongs to a mechanism. As zeros, the dense method sees it for one.
  const Real rounding = 16 * kEpsilon * std::sqrt(static_cast<Real>(equilibrated_.order));
  Reals factors = pick(scales_, kept());
  for (Index j = 0; j < schur.cols; ++j) {
    const bool cancelled = std::all_of(schur.column(j), schur.column(j) + schur.rows,
                                       [&](Scalar entry) { return magnitude(entry) <= rounding; });
    factors[j] = cancelled ? 0 : std::ldexp(1 / factors[j], a_.exponent / 2);
  }
  for (Index j = 0; j < schur.cols; ++j) {
    for (Index i = 0; i < schur.rows; ++i) schur(i, j) = schur(i, j) * factors[i] * factors[j];
  }
}

void SparsePencil::deflate(Block<Scalar> space) {
  for (Index j = 0; j < space.cols; ++j) {
    Scalars reaction = b_.matrix.times(space.column(j));
    const Real before = length_of(reaction);
    for (int pass = 0; pass < 2; ++pass) {
      for (const Scalars& other : reactions_) project_out(other, reaction);
    }
    const Real after = length_of(reaction);
    if (after <= 1e-12 * before) continue;
    for (Scalar& entry : reaction) entry /= after;
    reactions_.push_back(std::move(reaction));
  }
}

Real SparsePencil::error(Real value, const Scalar* vector) const {
  const Real scaled = std::ldexp(value, b_.exponent - a_.exponent), size = std::max(1.0, std::abs(scaled));
  Scalars v(vector, vector + equilibrated_.order);
  for (Scalar& entry : v) entry *= std::ldexp(1.0, b_.exponent / 2);
  Scalars residual = a_.matrix.times(v.data());
  const Scalars bv = b_.matrix.times(v.data());
  for (Index i = 0; i < length(v); ++i) residual[i] = residual[i] / size - scaled / size * bv[i];
  for (const Scalars& reaction : reactions_) project_out(reaction, residual);
  return backward_error(length_of(residual), scaled / size, a_.norm / size, b_.norm, length_of(v));
}

void SparsePencil::amend(Report& report) const {
  report.norm_a = std::ldexp(a_.norm, a_.exponent);
  report.asymmetry_a = a_.asymmetry;
  report.common_null += unused_;
  report.condensed_order = length(kept());
}

}  // namespace densesi
