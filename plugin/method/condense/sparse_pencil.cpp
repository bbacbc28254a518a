#include "method/condense/sparse_pencil.hpp"

#include "backend/lapack/lapack_backend.hpp"
#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "method/pencil/equilibrate.hpp"
#include "method/reduce/supports.hpp"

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

Sparse without_columns(const Sparse& matrix, const Indices& supports) {
  Sparse rest{matrix.order, {}};
  std::copy_if(matrix.entries.begin(), matrix.entries.end(), std::back_inserter(rest.entries), [&](const Entry& entry) {
    return entry.row == entry.col || !std::binary_search(supports.begin(), supports.end(), entry.col);
  });
  return rest;
}

Sparse times_power_of_two(Sparse matrix, int exponent) {
  for (Entry& entry : matrix.entries) entry.value *= std::ldexp(1.0, exponent);
  return matrix;
}

}  // namespace

Pencil SparsePencil::checked_pencil() {
  const auto checked = [&](Blame blame, const char* name, const Sparse& matrix) {
    return blaming(blame, [&] { return Operand(*backend_, without_columns(matrix, supports_), name); });
  };
  try {
    return {checked(Blame::kA, "A", a_), checked(Blame::kB, "B", b_), {}};
  } catch (const Failure& failure) {
    if (failure.code() == fault::kWrongInput) refuse_supports_in_a_alone(Pattern(a_), Pattern(b_));
    throw;
  }
}

SparsePencil::SparsePencil(Sparse a, Sparse b)
    : a_(std::move(a)),
      b_(std::move(b)),
      supports_(find_supports(Pattern(a_), Pattern(b_))),
      backend_(make_lapack_backend(kSelf)),
      pencil_(checked_pencil()),
      kept_(pencil_.order, false) {
  const Index n = pencil_.order;
  a_ = times_power_of_two(std::move(a_), -pencil_.a.exponent());
  b_ = times_power_of_two(std::move(b_), -pencil_.b.exponent());
  scales_ = pencil_.sizes().units(pencil_.sizes().lowest());
  for (Real& scale : scales_) scale = std::exp2(std::round(std::log2(scale)));
  equilibrated_ = without_columns(a_, supports_);
  make_hermitian(equilibrated_);
  const Reals finer = equilibrate(n, [&](const Reals& current) {
    Reals sizes(n, 0);
    for (const auto& [i, j, value] : equilibrated_.entries) {
      sizes[i] = std::max(sizes[i], magnitude(value) * scales_[i] * scales_[j] * current[j]);
    }
    return sizes;
  });
  for (Index i = 0; i < n; ++i) scales_[i] *= finer[i];
  std::vector<bool> used(n, false);
  for (Entry& entry : equilibrated_.entries) {
    entry.value = entry.value * scales_[entry.row] * scales_[entry.col];
    if (entry.value != Scalar(0)) used[entry.row] = true;
  }

  for (const Entry& entry : without_columns(b_, supports_).entries) kept_[entry.row] = kept_[entry.col] = true;
  // A support with a mass has a mode of its own, for which the dense method needs its whole column.
  const Indices places = places_in(supports_, n);
  for (const Sparse* matrix : {&a_, &b_}) {
    for (const auto& [i, j, value] : matrix->entries)
      kept_[i] = kept_[i] || (places[j] != kAbsent && pencil_.sizes().masses()[j] > 0);
  }
  for (Index i = 0; i < n; ++i) {
    if (used[i] || kept_[i]) continue;
    equilibrated_.entries.push_back({i, i, 1});
    ++unused_;
  }
  std::sort(equilibrated_.entries.begin(), equilibrated_.entries.end(), comes_before);
  keep_weak_pivots();
}

// An unknown with next to no diagonal can be eliminated only together with another, and one on a stiff link leaves
// its noise in the other end. Unless such unknowns are many, it is safer to keep them all; multipliers that act on a
// mass are kept in any case.
void SparsePencil::keep_weak_pivots() {
  constexpr Real kWeakPivot = 1e-3;  // against the row: it would cost three digits
  const Index n = length(kept_);
  Reals diagonal(n, 0);
  for (const Entry& entry : equilibrated_.entries) {
    if (entry.row == entry.col) diagonal[entry.row] = std::real(entry.value);
  }
  std::vector<bool> on_mass(n, false), linked(n, false);
  for (const auto& [i, j, value] : equilibrated_.entries) {
    if (kept_[j]) on_mass[i] = true;
    if (i != j && std::abs(diagonal[i] * diagonal[j] - squared(value)) < kWeakPivot * squared(value)) linked[i] = true;
  }
  const Indices multipliers =
      indices_where(n, [&](Index i) { return std::abs(diagonal[i]) <= kWeakPivot && !kept_[i]; });
  keep(are_few(multipliers)
           ? multipliers
           : pick(multipliers, indices_where(length(multipliers), [&](Index k) { return on_mass[multipliers[k]]; })));
  keep_if_few(indices_where(n, [&](Index i) { return linked[i] && !kept_[i]; }));
}

bool SparsePencil::are_few(const Indices& unknowns) const {
  constexpr Index kFew = 500;  // a dense problem of this order takes a fraction of a second
  return length(unknowns) <= std::max(kFew, length(kept()));
}

void SparsePencil::keep_if_few(const Indices& unknowns) {
  if (!are_few(unknowns)) return;
  for (Index i : unknowns) kept_[i] = true;
}

Indices SparsePencil::kept() const {
  return indices_where(length(kept_), [&](Index i) { return kept_[i]; });
}

Indices SparsePencil::eliminated() const {
  return indices_where(length(kept_), [&](Index i) { return !kept_[i]; });
}

// With their neighbours, these rows reach the dense method as they are, with no rounding in the place of their zeros.
void SparsePencil::keep(const Indices& unknowns) {
  std::vector<bool> fresh(kept_.size(), false), beside(kept_.size(), false);
  for (Index i : unknowns) kept_[i] = fresh[i] = true;
  for (const Entry& entry : equilibrated_.entries) beside[entry.row] = beside[entry.row] || fresh[entry.col];
  keep_if_few(indices_where(length(kept_), [&](Index i) { return beside[i] && !kept_[i]; }));
}

Sparse SparsePencil::eliminated_block() const { return principal_part(equilibrated_, eliminated()); }

void SparsePencil::write_kept(const Sparse& matrix, Block<Scalar> dense) const {
  for (Index j = 0; j < dense.cols; ++j) std::fill_n(dense.column(j), dense.rows, Scalar(0));
  for (const Entry& entry : principal_part(matrix, kept()).entries) dense(entry.row, entry.col) = entry.value;
}

void SparsePencil::write_kept_a(Block<Scalar> a) const { write_kept(equilibrated_, a); }

void SparsePencil::write_kept_b(Block<Scalar> b) const { write_kept(times_power_of_two(b_, pencil_.b.exponent()), b); }

Reals SparsePencil::kept_diagonal() const {
  return multiple_of(std::ldexp(1.0, pencil_.a.exponent()), pick(pencil_.a.uncancelled(), kept()));
}

void SparsePencil::unscale(Block<Scalar> schur) const {
  // A row that has cancelled to rounding error belongs to a mechanism. As zeros, the dense method sees it for one.
  const Real rounding = kErrorMargin * pencil_.noise.likely_rounding();
  const Indices unknowns = kept();
  Reals factors = pick(scales_, unknowns);
  for (Index j = 0; j < schur.cols; ++j) {
    const bool cancelled = std::all_of(schur.column(j), schur.column(j) + schur.rows,
                                       [&](Scalar entry) { return magnitude(entry) <= rounding; });
    factors[j] = cancelled ? 0 : std::ldexp(1 / factors[j], pencil_.a.exponent() / 2);
  }
  for (Index j = 0; j < schur.cols; ++j) {
    for (Index i = 0; i < schur.rows; ++i) schur(i, j) = schur(i, j) * factors[i] * factors[j];
  }
  for (const auto& [i, j, value] : principal_part(a_, unknowns).entries) {
    if (i != j && std::binary_search(supports_.begin(), supports_.end(), unknowns[j]))
      schur(i, j) = value * std::ldexp(1.0, pencil_.a.exponent());
  }
}

void SparsePencil::deflate(Block<Scalar> space) {
  for (Index j = 0; j < space.cols; ++j) {
    Scalars reaction = b_.times(space.column(j));
    const Real before = length_of(reaction);
    for (int pass = 0; pass < 2; ++pass) {
      for (const Scalars& other : reactions_) project_out(other, reaction);
    }
    const Real after = length_of(reaction);
    constexpr Real kDependent = 1e-12;  // what is left is rounding error
    if (after <= kDependent * before) continue;
    for (Scalar& entry : reaction) entry /= after;
    reactions_.push_back(std::move(reaction));
  }
}

Real SparsePencil::backward_error_of(Real value, const Scalar* vector) const {
  const Real size = std::max(1.0, std::abs(value));
  Scalars residual = a_.times(vector);
  const Scalars bv = b_.times(vector);
  for (Index i = 0; i < pencil_.order; ++i) residual[i] = residual[i] / size - value / size * bv[i];
  for (const Scalars& reaction : reactions_) project_out(reaction, residual);
  return backward_error(length_of(residual), value / size, pencil_.a.norm() / size, pencil_.b.norm(),
                        length_of({vector, vector + pencil_.order}));
}

void SparsePencil::measure(const Report& report, Pairs& pairs) {
  if (!estimator_) estimator_.emplace(pencil_, pencil_.sizes());
  pencil_.noise.input_error = report.input_error;
  for (Real& value : pairs.values) value = pencil_.scaled(value);
  scale_columns(pairs.vectors, Reals(pairs.values.size(), std::ldexp(1.0, pencil_.b.exponent() / 2)));
  const std::vector<PairError> whole = estimator_->measure(pairs.values, pairs.vectors);
  for (Index j = 0; j < length(whole); ++j) {
    const Scalar* vector = pairs.vectors.local().column(j);
    PairError& error = pairs.errors[j];
    error.backward = backward_error_of(pairs.values[j], vector);
    // The estimate knows neither the reactions, nor the noise that was projected out, nor the force of a support.
    const bool moves = std::any_of(supports_.begin(), supports_.end(), [&](Index s) { return vector[s] != Scalar(0); });
    if (!reactions_.empty() || report.projected > 0 || moves) continue;
    error.balanced = balanced_after_lift(error, whole[j].balanced);
    error.value = std::max(error.value, pencil_.unscaled(whole[j].value));
  }
}

void SparsePencil::amend(Report& report) const {
  report.norm_a = std::ldexp(pencil_.a.norm(), pencil_.a.exponent());
  report.excused += kNormMargin * (pencil_.a.asymmetry() - report.asymmetry_a);
  report.asymmetry_a = pencil_.a.asymmetry();
  report.supports = length(supports_);
  report.common_null += unused_;
  report.condensed_order = length(kept());
}

}  // namespace densesi
