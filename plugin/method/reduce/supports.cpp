#include "method/reduce/supports.hpp"

#include <map>

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/shifted_factor.hpp"

namespace densesi {
namespace {

// What these columns hold off the diagonal, scaled as the operand is.
Matrix cleared_from(const View& matrix, const Indices& columns, const Operand& operand) {
  Matrix lost = take_columns(matrix, columns);
  const Real scale = std::ldexp(1.0, -operand.exponent());
  for_entries(lost, [&](Scalar& entry, Index i, Index j) { entry = i == columns[j] ? 0 : scale * entry; });
  return lost;
}

}  // namespace

Pattern::Pattern(const View& matrix) : Pattern(matrix.rows()) {
  const Block<Scalar> local = matrix.local();
  const Indices rows = matrix.local_rows(), cols = matrix.local_cols();
  for (Index j = 0; j < local.cols; ++j) {
    for (Index i = 0; i < local.rows; ++i) note(local(i, j), rows[i], cols[j]);
  }
  reduce(matrix.comm(), kMax, marks_.data(), length(marks_));
}

Pattern::Pattern(const Sparse& matrix) : Pattern(matrix.order) {
  for (const Entry& entry : matrix.entries) note(entry.value, entry.row, entry.col);
}

Pattern Pattern::of_identity(Index order) {
  Pattern pattern(order);
  for (Index i = 0; i < order; ++i) pattern.note(1, i, i);
  return pattern;
}

void Pattern::note(Scalar entry, Index i, Index j) {
  if (i == j && entry != Scalar(0)) marks_[kKinds * i + kDiagonal] = 1;
  if (i != j && entry != Scalar(0)) marks_[kKinds * i + kRow] = marks_[kKinds * j + (i < j ? kAbove : kBelow)] = 1;
}

int Pattern::triangles(const Indices& but) const {
  int count = 0;
  for (const Kind kind : {kAbove, kBelow}) {
    Index j = 0;
    while (j < order() && (!has(kind, j) || std::binary_search(but.begin(), but.end(), j))) ++j;
    count += j < order() ? 1 : 0;
  }
  return count;
}

// A matrix with one triangle has such rows too, and is far more often a slip. It is none if the other matrix has both,
// or if the supports have lost their mass.
Indices find_supports(const Pattern& a, const Pattern& b) {
  Indices supports = indices_where(
      a.order(), [&](Index s) { return !a.in_row(s) && !b.in_row(s) && (a.in_column(s) || b.in_column(s)); });
  const bool meant = a.in_both_triangles() || b.in_both_triangles() ||
                     std::none_of(supports.begin(), supports.end(), [&](Index s) { return b.on_diagonal(s); });
  if (!meant || a.in_one_triangle_only(supports) || b.in_one_triangle_only(supports)) return {};
  return supports;
}

void refuse_supports_in_a_alone(const Pattern& a, const Pattern& b) {
  const Indices rows = indices_where(a.order(), [&](Index s) { return !a.in_row(s) && a.in_column(s) && b.in_row(s); });
  if (rows.empty() || a.in_one_triangle_only()) return;
  throw Failure(
      fault::kWrongInput,
      text("A is not ", kComplex ? "Hermitian" : "symmetric", ": supports seem to replace rows in A alone (row ",
           rows.front(), ", counting from 0, is the first of ", rows.size(),
           " that hold only their diagonal in A but not in B). Set these rows of B to zero too"),
      Blame::kA);
}

Supports::Supports(const Backend& backend, const DenseProblem& problem, const Noise& noise) {
  std::exception_ptr refusal;
  try {
    pencil_.emplace(backend, problem, noise);
    if (pencil_->a.is_hermitian() && pencil_->b.is_hermitian()) return;
  } catch (const Failure& failure) {
    if (failure.code() != fault::kWrongInput) throw;
    refusal = std::current_exception();
  }
  const Pattern in_a(problem.a), in_b = problem.b ? Pattern(*problem.b) : Pattern::of_identity(problem.a.rows());
  if (refusal) refuse_supports_in_a_alone(in_a, in_b);
  supports_ = find_supports(in_a, in_b);
  if (supports_.empty() && refusal) std::rethrow_exception(refusal);
  if (supports_.empty()) return;

  pencil_.emplace(backend, problem, noise, supports_);
  columns_of_a_ = cleared_from(problem.a, supports_, pencil_->a);
  if (problem.b) columns_of_b_ = cleared_from(*problem.b, supports_, pencil_->b);
}

void Supports::complete(Pairs& pairs) const {
  if (supports_.empty() || pairs.values.empty()) return;
  // A pair is a support's own if more than rounding of its mass lies there.
  const Reals stiffnesses = pick(pencil_->a.diagonal(), supports_), masses = pick(pencil_->b.diagonal(), supports_);
  const Scalars moves = entries_of(take_rows(pairs.vectors, supports_));
  std::map<Real, Indices> groups;
  std::vector<char> held(pairs.values.size(), 1), is_support(pencil_->order, 0);
  for (Index j = 0; j < length(pairs.values); ++j) {
    const auto share = [&](Index s) { return -std::abs(masses[s]) * squared(moves[s + j * length(supports_)]); };
    const Index s = sorted_by(range(length(supports_)), share).front();
    if (-share(s) <= kRootEpsilon) continue;
    const Real own = stiffnesses[s] / masses[s], value = pairs.values[j];
    groups[std::abs(value - own) <= pairs.errors[j].value ? own : value].push_back(j);  // or it is a close neighbour
    held[j] = 0;
  }
  // The others have a trace of a support's mode if its eigenvalue is near, which the cleared column would turn into
  // force.
  for (Index s : supports_) is_support[s] = 1;
  for_entries(pairs.vectors,
              [&](Scalar& entry, Index i, Index j) { entry = is_support[i] != 0 && held[j] != 0 ? 0 : entry; });
  for (const auto& [value, group] : groups) add_response(value, group, pairs);
}

void Supports::lift(Outcome& outcome) const {
  outcome.report.supports = length(supports_);
  complete(outcome.pairs);
  if (columns_of_b_.empty() || outcome.massless.empty()) return;
  Matrix force = pencil_->backend.product(Op::kPlain, columns_of_b_, take_rows(outcome.massless, supports_), -1);
  const ShiftedFactor factor = ShiftedFactor::any(Pencil(pencil_->b, pencil_->b, {}), 0, range(pencil_->order));
  add_multiple(outcome.massless, 1, factor.inverse_times(std::move(force)));
}

// The other unknowns follow the supports: (A - lambda B) x is the force that the cleared columns exert.
void Supports::add_response(Real value, const Indices& group, Pairs& pairs) const {
  const Pencil& pencil = *pencil_;
  const Backend& backend = pencil.backend;
  const Matrix v = take_columns(pairs.vectors, group), moves = take_rows(v, supports_);
  Matrix force = backend.product(Op::kPlain, columns_of_a_, moves, -1), inertia;
  if (!columns_of_b_.empty()) {
    inertia = backend.product(Op::kPlain, columns_of_b_, moves);
    add_multiple(force, value, inertia);
  }
  // The rows of the supports are zero in the force, so their pivots do not matter.
  add_multiple(v, 1, ShiftedFactor::any(pencil, value, range(pencil.order)).inverse_times(std::move(force)));

  Reals factors = pencil.b.quadratic_forms(v);
  const Reals coupled = inertia.empty() ? Reals(group.size(), 0) : column_products(v, inertia);
  for (Index j = 0; j < length(group); ++j) {
    const Real mass = std::abs(factors[j] + coupled[j]);
    factors[j] = mass > 0 ? 1 / std::sqrt(mass) : 1;
  }
  scale_columns(v, factors);
  put_columns(pairs.vectors, group, v);
}

}  // namespace densesi
