// What a user reads from a solved EPS beside its pairs, and the ways of asking for them.
#pragma once

#include <iomanip>

#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {

// Finite, infinite and common null; then the rank of B.
inline std::vector<PetscInt> counts_and_rank(EPS eps) {
  std::vector<PetscInt> counts(4);
  check(EPSDenseSIGetCounts(eps, counts.data(), &counts[1], &counts[2]));
  check(EPSDenseSIGetRank(eps, &counts[3], nullptr));
  return counts;
}

struct Answer {
  Reals values, errors;  // by increasing value
};

inline Answer answer_to(Problem& problem, const std::string& options) {
  const Reals values = problem.solve(options).values;
  Reals errors(values.size());
  for (PetscInt i = 0; i < length(values); ++i) check(EPSDenseSIGetValueError(problem, i, &errors[i]));
  const Indices order = sorted_by(range(length(values)), [&](Index i) { return values[i]; });
  return {pick(values, order), pick(errors, order)};
}

// The back end under test, and mumps if it is there.
inline std::vector<std::string> backend_options() {
#if defined(DENSESI_HAVE_MUMPS)
  return {"", "-eps_densesi_backend mumps "};
#else
  return {""};
#endif
}

struct Request {
  std::string options;
  Index first, count;  // in the whole spectrum
};

// One of five ways to ask, by number, for a part of an increasing spectrum with no multiple eigenvalue in its lower
// half.
inline Request request_for(Index way, const Reals& values) {
  const Index all = length(values), few = std::min<Index>(3, all), half = (all + 1) / 2;
  const auto digits = std::setprecision(17);
  const Real gap = all > 1 ? (values[1] - values[0]) / 8 : std::abs(values[0]);
  switch (way % 5) {
    case 0:
      return {"-eps_all", 0, all};
    case 1:
      return {text("-eps_smallest_real -eps_nev ", few), 0, few};
    case 2:
      return {text("-eps_smallest_real -eps_nev ", half), 0, half};
    case 3:
      return {text("-eps_nev 1 -eps_target ", digits, values[half - 1] * (1 + 1e-4)), half - 1, 1};
    default:
      return {
          text("-eps_interval ", digits, values[0] - gap, ",", values[half - 1] + 1e-4 * std::abs(values[half - 1])), 0,
          half};
  }
}

// The unknowns in random units over so many decades. These are powers of two, so that no entry is rounded.
inline TestPencil in_other_units(Random& random, TestPencil pencil, Real decades = 24) {
  Reals units(pencil.a.rows());
  for (Real& unit : units) unit = std::exp2(std::round(random.uniform(-0.5, 0.5) * decades * std::log2(10.0)));
  const Dense d = Dense::diagonal(units);
  pencil.a = d * pencil.a * d;
  pencil.b = d * pencil.b * d;
  return pencil;
}

// The eigenvalues on the span of B's eigenvectors above the cut, by way of a square root of B's inverse there.
inline Reals canonical_eigenvalues(const TestPencil& pencil, Real cut) {
  const Result overlap = Problem(mat_of(pencil.b), {}).solve();
  const Indices kept = indices_where(length(overlap.values), [&](Index k) { return overlap.values[k] > cut; });
  Reals factors = pick(overlap.values, kept);
  for (Real& factor : factors) factor = 1 / std::sqrt(factor);
  return eigenvalues_of(congruence((overlap.vectors.columns(kept) * Dense::diagonal(factors)).adjoint(), pencil.a));
}

// One more unknown, which is a combination of two others.
inline TestPencil with_redundant_unknown(Random& random, const TestPencil& pencil) {
  const Index n = pencil.a.rows();
  Dense spread = Dense::identity(n + 1).part(range(n + 1), range(n));
  spread(n, random.integer(0, n - 1)) += 1;
  spread(n, random.integer(0, n - 1)) += 0.5;
  return {congruence(spread, pencil.a), congruence(spread, pencil.b)};
}

}  // namespace densesi::test
