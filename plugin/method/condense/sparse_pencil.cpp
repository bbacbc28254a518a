#include "method/condense/sparse_pencil.hpp"

#include "base/failure.hpp"
#include "matrix/indices.hpp"
#include "method/pencil/equilibrate.hpp"
#include "method/pencil/noise.hpp"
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

std::function<Reals(const Reach&)> reach_in(const Sparse& matrix) {
  return [&matrix](const Reach& weights) {
    Reals sizes(matrix.order, 0);
    for (const auto& [i, j, value] : matrix.entries) {
      if (i != j) sizes[i] = std::max(sizes[i], Reach::of(magnitude(value), weights.x[i], weights.y[j], weights.z[j]));
    }
    return sizes;
  };
}

}  // namespace

SparsePencil::Scaled::Scaled(const char* name, Sparse given, const Indices& supports)
    : matrix(std::move(given)), cleared{matrix.order, {}} {
  const Indices places = places_in(supports, matrix.order);
  const auto stays = [&](const Entry& entry) { return entry.row == entry.col || places[entry.col] == kAbsent; };
  const auto rest = std::stable_partition(matrix.entries.begin(), matrix.entries.end(), stays);
  cleared.entries.assign(rest, matrix.entries.end());
  matrix.entries.erase(rest, matrix.entries.end());
  const Findings findings = check_input(name, matrix);
  exponent = scaling_exponent(findings.largest);
  const Real scale = std::ldexp(1.0, -exponent), largest = findings.largest * scale;
  for (Entry& entry : matrix.entries) entry.value *= scale;
  for (Entry& entry : cleared.entries) entry.value *= scale;
  norm = std::max(largest,
                  estimate_extremes(matrix.order, [&](const Scalars& x) { return matrix.times(x.data()); }).norm());
  asymmetry = norm == 0 ? 0 : findings.asymmetry * largest / norm;
}

Reals SparsePencil::Scaled::diagonal() const {
  Reals entries(matrix.order, 0);
  for (const Entry& entry : matrix.entries) {
    if (entry.row == entry.col) entries[entry.row] = std::real(entry.value);
  }
  return entries;
}

Scalars SparsePencil::Scaled::times(const Scalars& x) const {
  Scalars y = matrix.times(x.data());
  for (const Entry& entry : cleared.entries) y[entry.row] += entry.value * x[entry.col];
  return y;
}

SparsePencil::SparsePencil(Sparse a, Sparse b) : kept_(a.order, false) {
  const Index n = a.order;
  const Pattern in_a(a), in_b(b);
  supports_ = find_supports(in_a, in_b);
  try {
    a_ = blaming(Blame::kA, [&] { return Scaled("A", std::move(a), supports_); });
  } catch (const Failure& failure) {
    if (failure.code() == fault::kWrongInput) refuse_supports_in_a_alone(in_a, in_b);
    throw;
  }
  b_ = blaming(Blame::kB, [&] { return Scaled("B", std::move(b), supports_); });

  // The diagonal of an indefinite B may say nothing of its rows, so they are sized as those of A are.
  const Reals masses = Balance(b_.diagonal(), a_.diagonal(), reach_in(b_.matrix)).stiffnesses();
  balance_.emplace(a_.diagonal(), masses, reach_in(a_.matrix));
  scales_ = balance_->units(balance_->lowest());
  for (Real& scale : scales_) scale = std::exp2(std::round(std::log2(scale)));
  equilibrated_ = a_.matrix;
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

  for (const Entry& entry : b_.matrix.entries) kept_[entry.row] = kept_[entry.col] = true;
  // A support with a mass has a mode of its own, for which the dense method needs its whole column.
  for (const Sparse* columns : {&a_.cleared, &b_.cleared}) {
    for (const Entry& entry : columns->entries)
      kept_[entry.row] = kept_[entry.row] || balance_->masses()[entry.col] > 0;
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

void SparsePencil::write_kept_b(Block<Scalar> b) const {
  Sparse given = b_.matrix;
  given.entries.insert(given.entries.end(), b_.cleared.entries.begin(), b_.cleared.entries.end());
  for (Entry& entry : given.entries) entry.value *= std::ldexp(1.0, b_.exponent);
  write_kept(given, b);
}

Reals SparsePencil::kept_diagonal() const {
  Reals sizes = pick(a_.diagonal(), kept());
  for (Real& size : sizes) size = std::ldexp(std::abs(size), a_.exponent);
  return sizes;
}

void SparsePencil::unscale(Block<Scalar> schur) const {
  // A row that has cancelled to rounding error belongs to a mechanism. As zeros, the dense method sees it for one.
  Noise noise;
  noise.order = equilibrated_.order;
  const Real rounding = kBadLuck * noise.likely_rounding();
  Reals factors = pick(scales_, kept());
  for (Index j = 0; j < schur.cols; ++j) {
    const bool cancelled = std::all_of(schur.column(j), schur.column(j) + schur.rows,
                                       [&](Scalar entry) { return magnitude(entry) <= rounding; });
    factors[j] = cancelled ? 0 : std::ldexp(1 / factors[j], a_.exponent / 2);
  }
  for (Index j = 0; j < schur.cols; ++j) {
    for (Index i = 0; i < schur.rows; ++i) schur(i, j) = schur(i, j) * factors[i] * factors[j];
  }
  for (const Entry& entry : principal_part(a_.cleared, kept()).entries) {
    schur(entry.row, entry.col) = entry.value * std::ldexp(1.0, a_.exponent);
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
    constexpr Real kDependent = 1e-12;  // what is left is rounding error
    if (after <= kDependent * before) continue;
    for (Scalar& entry : reaction) entry /= after;
    reactions_.push_back(std::move(reaction));
  }
}

const Reals& SparsePencil::weights_near(Real value) {
  constexpr Real kOctaves = 4;  // units that are right to a factor 2 are as good as exact
  const Real scale = balance_->clamp(value);
  Reals& weights = weights_[static_cast<int>(std::floor(std::log2(scale / balance_->lowest()) / kOctaves))];
  if (weights.empty()) weights = balance_->weights(scale);
  return weights;
}

PairError SparsePencil::error(Real value, const Scalar* vector, PairError condensed, Real input_error) {
  const Real scaled = std::ldexp(value, b_.exponent - a_.exponent), size = std::max(1.0, std::abs(scaled));
  Scalars v(vector, vector + equilibrated_.order);
  for (Scalar& entry : v) entry *= std::ldexp(1.0, b_.exponent / 2);
  Scalars residual = a_.times(v);
  const Scalars bv = b_.times(v);
  for (Index i = 0; i < length(v); ++i) residual[i] = residual[i] / size - scaled / size * bv[i];
  for (const Scalars& reaction : reactions_) project_out(reaction, residual);
  PairError error = condensed;
  error.backward = backward_error(length_of(residual), scaled / size, a_.norm / size, b_.norm, length_of(v));
  if (!reactions_.empty()) return error;  // the projection suits the units given alone

  const Reals &weights = weights_near(scaled), &softest = weights_near(0), &masses = balance_->masses();
  Real stiffness = 0, mass = 0;
  for (Index i = 0; i < length(v); ++i) {
    stiffness += (masses[i] > 0 ? softest[i] : weights[i]) * squared(v[i]);
    mass += masses[i] * squared(v[i]);
    residual[i] *= size / std::sqrt(weights[i]);
    v[i] *= std::sqrt(weights[i]);
  }
  const Real balanced = backward_error(length_of(residual), scaled, 1, 1 / balance_->clamp(scaled), length_of(v));
  error.balanced = balanced_after_lift(condensed, balanced);
  const Real whole =
      value_error(length_of(residual) * length_of(v), std::max(kEpsilon, input_error), stiffness, mass, scaled);
  error.value = std::max(condensed.value, std::ldexp(whole, a_.exponent - b_.exponent));
  return error;
}

void SparsePencil::amend(Report& report) const {
  report.norm_a = std::ldexp(a_.norm, a_.exponent);
  report.excused += kSafety * (a_.asymmetry - report.asymmetry_a);
  report.asymmetry_a = a_.asymmetry;
  report.supports = length(supports_);
  report.common_null += unused_;
  report.condensed_order = length(kept());
}

}  // namespace densesi
