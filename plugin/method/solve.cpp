#include "method/solve.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/measure/answer.hpp"
#include "method/phase.hpp"
#include "method/reduce/shared_null.hpp"
#include "method/transform/cover.hpp"
#include "method/verify/count.hpp"

namespace densesi {
namespace {

struct DenseSolution : Solution {
  std::vector<PairError> deliver(const Indices& chosen, const View& destination) override {
    if (destination.rows() == 0) return pick(errors, chosen);
    remap(team->comm(), destination, vectors, nullptr, &chosen);
    fix_phases(destination, values, chosen, pick(errors, chosen));
    return pick(errors, chosen);
  }

  std::shared_ptr<const Team> team;
  Matrix vectors;
  std::vector<PairError> errors;
};

Noise noise_of(const Settings& settings) { return {settings.input_error, settings.rank_tolerance, settings.refine}; }

std::optional<Pin> pin_of(const Pencil& pencil, const Settings& settings) {
  if (!settings.pinned() && settings.refine) return std::nullopt;
  const Real shift =
      settings.shift ? pencil.scaled(*settings.shift) : settings.scaled_shift.value_or(kPapersShift) * pencil.ratio();
  if (!(std::abs(shift) < kLargestScale)) {
    fail(fault::kOutOfRange, "The shift is more than 1e100 times ||A|| / ||B|| = ", pencil.unscaled(pencil.ratio()),
         ". Pin a smaller one, or none");
  }
  return Pin{shift, pencil.unscaled(shift)};
}

// An eigenvalue within its error of an interval is inside. That error is not yet known, so there is a margin for it.
// A value that is wrong by more than the interval is wide says nothing about it.
void widen_interval(const Pencil& pencil, Wanted& wanted) {
  constexpr Real kMostSensitivity = 1e4;  // of an eigenvalue that the data determine, against the ratio of a row
  const Balance& balance = pencil.balance();
  const Real error = kMostSensitivity * pencil.noise.input_error;
  Real size = 0;
  for (Real end : {wanted.lower, wanted.upper})
    size = std::max(size, std::abs(end) < wanted.overflow ? std::abs(end) : 0);
  const Real width = std::min(wanted.upper - wanted.lower, std::max(size, balance.lowest()));
  const Real margin = std::max(width, error * std::max(size, balance.typical()));
  wanted.lower -= margin;
  wanted.upper += margin;
}

Wanted in_scaled_units(const Pencil& pencil, const Settings& settings, Wanted wanted) {
  wanted.overflow = std::numeric_limits<Real>::max();
  for (Real* value : {&wanted.target, &wanted.lower, &wanted.upper, &wanted.overflow}) *value = pencil.scaled(*value);
  if (!std::isfinite(wanted.target)) wanted.kind = Wanted::kAll;
  if (wanted.kind == Wanted::kInterval) widen_interval(pencil, wanted);
  wanted.pin = pin_of(pencil, settings);
  return wanted;
}

void to_users_units(const Pencil& pencil, Outcome& outcome) {
  Pairs& pairs = outcome.pairs;
  for (Reals* values : {&pairs.values, &outcome.unsampled}) {
    for (Real& value : *values) value = pencil.unscaled(value);
  }
  for (PairError& error : pairs.errors) error.value = pencil.unscaled(error.value);
  if (pencil.b.exponent() != 0) {
    scale_columns(pairs.vectors, Reals(pairs.values.size(), std::ldexp(1.0, -pencil.b.exponent() / 2)));
  }
  Report& report = outcome.report;
  report.scaled_shift = report.shift / pencil.ratio();
  for (Real* value : {&report.shift, &report.pole, &report.count.from, &report.count.to})
    *value = pencil.unscaled(*value);
  report.norm_a = std::ldexp(pencil.a.norm(), pencil.a.exponent());
  report.norm_b = std::ldexp(pencil.b.norm(), pencil.b.exponent());
}

// The second and third stages. Returns pairs of the Hermitian pencil.
Outcome transform_and_verify(Structure& structure, const Settings& settings, const Wanted& wanted) {
  const Pencil &simplest = structure.pencil(structure.simplest()), &given = structure.pencil(structure.hermitian());
  const Pencil& regular = structure.pencil(structure.regular());
  Outcome outcome{{{}, simplest.backend.matrix(0, 0)}, {}};
  outcome.report.finite = 0;
  if (simplest.order > 0) {
    Task task(simplest, settings, structure.take_mass());
    outcome = cover_spectrum(task, structure.ask(wanted, structure.simplest()));
  }
  structure.lift(outcome, structure.simplest(), structure.hermitian());

  Report& report = outcome.report;
  report.asymmetry_a = given.a.asymmetry();
  report.asymmetry_b = given.b.asymmetry();
  report.allowed_noise =
      std::max(simplest.noise.slack, settings.rank_tolerance.value_or(0) * static_cast<Real>(given.order));
  if (settings.rank_tolerance || settings.input_error > kEpsilon)
    report.cut = length(given.b.rows_where(true)) - report.rank;
  report.projected = structure.projects();
  if (structure.changes_errors()) measure_again(given, report.projected, outcome);
  if (regular.order > 0 && settings.check_count.value_or(settings.refine && needs_counting(report, given.order)))
    report.count = confirm_count(regular, structure.ask(wanted, structure.regular()), outcome);
  return outcome;
}

Outcome solve_matrices(const Backend& backend, DenseProblem problem, const Settings& settings, const Wanted& asked) {
  Structure structure(backend, std::move(problem), noise_of(settings));
  const Pencil& pencil = structure.pencil(structure.hermitian());
  Wanted wanted = in_scaled_units(pencil, settings, asked);
  wanted.values_only = wanted.values_only && structure.simplest() == 1 && settings.check_count != true &&
                       wanted.kind != Wanted::kInterval;
  // The whole spectrum mends a part that misses an eigenvalue, or that cuts through a deflated eigenspace.
  for (Wanted tried = wanted; true; tried.kind = Wanted::kAll) {
    Outcome outcome = transform_and_verify(structure, settings, tried);
    const bool whole = tried.kind == Wanted::kAll || outcome.report.finite == length(outcome.pairs.values);
    if (outcome.report.count.verdict == Count::kRefuted && !whole) continue;
    if (!structure.lift(outcome, structure.hermitian(), 0)) {
      if (!whole) continue;
      fail(fault::kWrongInput, "The deflation space has a part that belongs to no finite eigenvalue. Deflate vectors ",
           "that satisfy the constraints of the problem");
    }
    const Reals& values = outcome.pairs.values;
    outcome.pairs.keep(indices_where(length(values), [&](Index j) {
      const bool inside = wanted.kind != Wanted::kInterval || (wanted.lower <= values[j] && values[j] <= wanted.upper);
      return inside && std::abs(values[j]) < wanted.overflow;
    }));
    to_users_units(pencil, outcome);
    return outcome;
  }
}

Matrix infinite_eigenvectors(const Backend& backend, DenseProblem problem, const Settings& settings) {
  const Structure structure(backend, std::move(problem), noise_of(settings));
  const Structure::Level level = structure.has_indefinite_b() ? structure.regular() : structure.simplest();
  const Pencil& pencil = structure.pencil(level);
  Outcome outcome;
  if (pencil.order == 0) return {};
  outcome.massless = structure.has_indefinite_b() ? null_space_of_any_b(pencil) : null_space_of_b(pencil);
  structure.lift(outcome, level, 0);
  const View basis = outcome.massless, shared = outcome.shared;
  if (basis.empty()) return {};
  orthonormalise(backend, {shared});
  for (int pass = 0; pass < (shared.empty() ? 1 : 2); ++pass) {
    if (!shared.empty()) {
      backend.multiply(-1, Op::kPlain, shared, Op::kPlain, backend.product(Op::kAdjoint, shared, basis), 1, basis);
    }
    orthonormalise(backend, {basis});
  }
  const Operand& a = structure.pencil(structure.hermitian()).a;
  diagonalise(backend, backend.product(Op::kAdjoint, basis, a.times(basis)), {basis});
  fix_phases(basis);
  return std::move(outcome.massless);
}

}  // namespace

std::unique_ptr<Solution> solve_dense(std::shared_ptr<const Team> team, DenseProblem problem, const Settings& settings,
                                      const Wanted& wanted) {
  Outcome outcome;
  team->run([&] {
    const Recycling recycling;
    outcome = solve_matrices(team->backend(), std::move(problem), settings, wanted);
    Pairs& pairs = outcome.pairs;
    pairs.values.insert(pairs.values.end(), outcome.unsampled.begin(), outcome.unsampled.end());
    pairs.errors.resize(pairs.values.size(), worst_of(pairs.errors));
  });
  broadcast(team->comm(), outcome.pairs.values);
  broadcast(team->comm(), outcome.pairs.errors);
  broadcast(team->comm(), outcome.report);
  team->share_shape(outcome.pairs.vectors);

  auto solution = std::make_unique<DenseSolution>();
  solution->values = std::move(outcome.pairs.values);
  solution->report = outcome.report;
  solution->team = std::move(team);
  solution->vectors = std::move(outcome.pairs.vectors);
  solution->errors = std::move(outcome.pairs.errors);
  return solution;
}

Matrix find_infinite_eigenvectors(const Team& team, DenseProblem problem, const Settings& settings) {
  Matrix vectors;
  team.run([&] { vectors = infinite_eigenvectors(team.backend(), std::move(problem), settings); });
  team.share_shape(vectors);
  return vectors;
}

}  // namespace densesi
