#include "api/phase.hpp"

#include "base/collective.hpp"
#include "matrix/entrywise.hpp"

namespace densesi {
namespace {

// Entries tie if their moduli differ by less than a fraction of the larger. Half of the digits are always allowed,
// since few entries come that close by chance. Entries that differ in their fourth digit never tie.
constexpr Real kNarrowestTie = 1e-8, kWidestTie = 1e-4;

// The mirrored entries of a symmetric structure differ by the error of the vector, which is about that of its
// eigenvalue over the gap to the next. A copy of a multiple eigenvalue is no neighbour: any mixture with it is right.
Real tie_for(Real value, Real error, const Reals& increasing) {
  if (std::isinf(value)) return kNarrowestTie;
  const auto above = std::upper_bound(increasing.begin(), increasing.end(), value + error);
  const auto below = std::lower_bound(increasing.begin(), increasing.end(), value - error);
  Real gap = std::abs(value) > error ? std::abs(value) : kInfinity;  // stands in for neighbours that were not computed
  if (above != increasing.end()) gap = std::min(gap, *above - value);
  if (below != increasing.begin()) gap = std::min(gap, value - *(below - 1));
  return error < kWidestTie * gap ? std::max(kNarrowestTie, error / gap) : kWidestTie;
}

// For each column, the first row whose entry ties with the largest. Squares spare the complex modulus its cost.
Reals leading_rows(const View& vectors, const Reals& ties) {
  const Block<Scalar> local = vectors.local();
  const Indices rows = vectors.local_rows(), cols = vectors.local_cols();
  const Reals sizes = column_maxima(vectors, Reals(vectors.rows(), 1));
  Reals peaks(ties.size(), 0), leading(ties.size(), kInfinity);
  const auto square = [&](Index i, Index j) { return squared(local(i, j) / sizes[cols[j]]); };
  parallel_for(local.cols, local.rows, [&](Index j) {
    Real peak = 1;
    for (Index i = 0; kComplex && i < local.rows; ++i) peak = std::max(peak, square(i, j));
    peaks[cols[j]] = peak;
  });
  reduce(vectors.comm(), kMax, peaks.data(), length(peaks));
  parallel_for(local.cols, local.rows, [&](Index j) {
    const Real least = peaks[cols[j]] * std::pow(1 - ties[cols[j]], 2);
    Index i = 0;
    while (i < local.rows && !(square(i, j) >= least)) ++i;
    if (i < local.rows) leading[cols[j]] = static_cast<Real>(rows[i]);
  });
  reduce(vectors.comm(), kMin, leading.data(), length(leading));
  return leading;
}

void turn_leading_entries_positive(const View& vectors, const Reals& ties) {
  if (vectors.empty()) return;
  const Block<Scalar> local = vectors.local();
  const Indices rows = vectors.local_rows(), cols = vectors.local_cols();
  const Reals leading = leading_rows(vectors, ties);
  Indices places(local.cols, -1);  // of the leading entries that this rank holds
  Scalars entries(ties.size(), 0);
  for (Index j = 0; j < local.cols; ++j) {
    const auto row = std::lower_bound(rows.begin(), rows.end(), leading[cols[j]]);
    if (row == rows.end() || static_cast<Real>(*row) != leading[cols[j]]) continue;
    places[j] = row - rows.begin();
    entries[cols[j]] = local(places[j], j);
  }
  sum_over(vectors.comm(), entries);
  parallel_for(local.cols, local.rows, [&](Index j) {
    const Scalar entry = entries[cols[j]];
    const Real modulus = std::abs(entry);
    if (entry == modulus) return;
    const Scalar factor = conjugate(entry) / modulus;
    for (Index i = 0; i < local.rows; ++i) local(i, j) *= factor;
    if (places[j] >= 0) local(places[j], j) = modulus;
  });
}

}  // namespace

void fix_phase(Scalar* vector, Index order, const Reals& increasing, Index k, const PairError& error) {
  Real peak = 0;
  for (Index i = 0; i < order; ++i) peak = std::max(peak, squared(vector[i]));
  const Real least = peak * squared(1 - tie_for(increasing[k], error.value, increasing));
  Scalar& leading = *std::find_if(vector, vector + order, [&](Scalar entry) { return squared(entry) >= least; });
  const Real modulus = std::abs(leading);
  const Scalar factor = conjugate(leading) / modulus;
  for (Index i = 0; i < order; ++i) vector[i] *= factor;
  leading = modulus;
}

void fix_phases(const View& vectors, const Reals& values, const Indices& chosen, const std::vector<PairError>& errors) {
  Reals increasing = values, ties;
  std::sort(increasing.begin(), increasing.end());
  for (Index k = 0; k < length(chosen); ++k) ties.push_back(tie_for(values[chosen[k]], errors[k].value, increasing));
  turn_leading_entries_positive(vectors, ties);
}

}  // namespace densesi
