#include "method/union.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

Real share_of(Real part, Real whole) { return whole > 0 ? part / whole : 0; }

// A part whose B has full rank and no turn has as many eigenvalues as unknowns, and needs no count.
Count count_of(const std::vector<Indices>& parts, const std::vector<Outcome>& outcomes) {
  bool is_open = false, is_counted = false;
  for (Index k = 0; k < length(parts); ++k) {
    const Report& report = outcomes[k].report;
    if (report.count.verdict == Count::kRefuted) return report.count;
    const bool confirmed = report.count.verdict == Count::kConfirmed;
    is_counted = is_counted || confirmed;
    is_open = is_open || !(confirmed || report.rank == length(parts[k]) || report.rank == 0);
  }
  return {is_counted && !is_open ? Count::kConfirmed : Count::kUnchecked};
}

// The shift and the turn are those of the largest part that has one.
Report report_of(const std::vector<Indices>& parts, const std::vector<Outcome>& outcomes) {
  Report whole;
  whole.parts = length(parts), whole.finite = 0, whole.count = count_of(parts, outcomes);
  for (const Outcome& outcome : outcomes) {
    for (Real Report::*figure : {&Report::norm_a, &Report::norm_b, &Report::growth, &Report::excused,
                                 &Report::input_error, &Report::noise_level})
      whole.*figure = std::max(whole.*figure, outcome.report.*figure);
  }
  for (const Outcome& outcome : outcomes) {
    const Report& part = outcome.report;
    for (Index Report::*number : {&Report::supports, &Report::constraints, &Report::rank, &Report::projected,
                                  &Report::cut, &Report::defective, &Report::common_null})
      whole.*number += part.*number;
    whole.finite = whole.finite && part.finite ? std::optional(*whole.finite + *part.finite) : std::nullopt;
    whole.attempts = std::max(whole.attempts, part.attempts);
    whole.sign_in_doubt = whole.sign_in_doubt || part.sign_in_doubt;
    whole.cuts_mass = whole.cuts_mass || part.cuts_mass;
    whole.discarded = std::max(whole.discarded, part.discarded * share_of(part.norm_b, whole.norm_b));
    whole.asymmetry_a = std::max(whole.asymmetry_a, part.asymmetry_a * share_of(part.norm_a, whole.norm_a));
    whole.asymmetry_b = std::max(whole.asymmetry_b, part.asymmetry_b * share_of(part.norm_b, whole.norm_b));
    if (std::isfinite(part.shift)) whole.shift = part.shift;
    if (part.turn != Turn::kNone) whole.turn = part.turn, whole.pole = part.pole;
    const Report& first = outcomes.front().report;
    whole.turns_differ = whole.turns_differ || part.turn != first.turn || part.pole != first.pole;
  }
  whole.scaled_shift = whole.norm_a > 0 && whole.norm_b > 0 ? whole.shift / whole.norm_a * whole.norm_b : whole.shift;
  return whole;
}

// Values of other parts are neighbours too.
void mark_undetermined_among_all(Outcome& whole) {
  Outcome judged{{whole.pairs.values, {}, whole.pairs.errors}};
  for (PairError& error : judged.pairs.errors) error.stiffness = whole.report.norm_a, error.mass = whole.report.norm_b;
  mark_undetermined(judged, whole.report.input_error);
  for (Index j = 0; j < length(judged.pairs.errors); ++j)
    whole.pairs.errors[j].undetermined |= judged.pairs.errors[j].undetermined;
}

}  // namespace

Outcome union_of(const Backend& backend, const DenseProblem& problem, const Wanted& asked,
                 const std::vector<Indices>& parts, std::vector<Outcome> outcomes) {
  const StageScope stage(Stage::kStore);
  const bool infinite = asked.kind == Wanted::kInfinite;
  Outcome whole;
  const Report& report = whole.report = report_of(parts, outcomes);
  Pairs& pairs = whole.pairs;
  for (const Outcome& part : outcomes) {
    for (Index j = 0; j < length(part.pairs.values); ++j) {
      const Real value = pairs.values.emplace_back(part.pairs.values[j]), size = std::max(1.0, std::abs(value));
      const auto norm_in = [&](const Report& of) { return of.norm_a / size + std::abs(value) / size * of.norm_b; };
      pairs.errors.push_back(part.pairs.errors[j]);
      if (!infinite) pairs.errors.back().backward *= share_of(norm_in(part.report), norm_in(report));
    }
  }
  if (!infinite && !asked.values_only) mark_undetermined_among_all(whole);
  const Indices chosen =
      infinite || asked.kind == Wanted::kInterval ? range(length(pairs.values)) : *choose(asked, pairs.values, 0);
  pairs = {pick(pairs.values, chosen), backend.matrix(problem.a.rows(), asked.values_only ? 0 : length(chosen)),
           pick(pairs.errors, chosen)};

  Index placed = 0, before = 0;
  for (Index k = 0; k < length(parts) && !asked.values_only; ++k) {
    Pairs own = std::move(outcomes[k].pairs);
    Indices columns;
    for (Index j = placed; j < length(chosen) && chosen[j] < before + length(own.values); ++j)
      columns.push_back(chosen[j] - before);
    if (!columns.empty()) {
      keep_columns(own.vectors, columns);
      spread_rows(pairs.vectors.columns(placed, length(columns)), own.vectors, parts[k]);
    }
    placed += length(columns), before += length(own.values);
  }
  if (infinite && placed > 0)
    pairs.keep(
        by_decreasing_magnitude(column_products(pairs.vectors, backend.product(Op::kPlain, problem.a, pairs.vectors))));
  return whole;
}

}  // namespace densesi
