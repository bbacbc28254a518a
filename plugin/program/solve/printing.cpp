#include "program/solve/printing.hpp"

#include "matrix/indices.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

Scalar square(Scalar entry) { return squared(entry); }

// As densesi-solve stores the pencil: full matrices multiply far faster as dense ones.
Reals forms_of_errors(Mat errors, EPS eps, const Indices& indices, Scalar (*of_entry)(Scalar)) {
  return quadratic_forms(is_full(errors) ? convert(errors, MATDENSE) : Owned<Mat>(errors), eps, indices, of_entry);
}

// Squares would overflow, so they are taken against the largest.
Reals root_sums_of_squares(Mat errors, EPS eps, const Indices& indices) {
  Sparse squares = read_sparse(comm_of(errors), errors, order_of(errors));
  Real largest = 0;
  for (const Entry& entry : squares.entries) largest = std::max(largest, magnitude(entry.value));
  for (Entry& entry : squares.entries) entry.value = squared(entry.value / largest);
  broadcast(comm_of(errors), largest);
  Reals sums = forms_of_errors(make_sparse_mat(comm_of(errors), squares), eps, indices, square);
  for (Real& sum : sums) sum = largest * std::sqrt(sum);
  return sums;
}

}  // namespace

Indices allow_for_rounding(const LoadedPencil& pencil, EPS eps, Measured& pairs) {
  constexpr Real kExportersOwn =
      4;  // with 13 or 14 digits, the exporter's arithmetic adds about as much as its printing
  const Indices all = range(length(pairs.values));
  const Reals masses = quadratic_forms(pencil.b, eps, all);
  const Reals in_a = forms_of_errors(pencil.entry_errors.a, eps, all, modulus);
  const Reals in_b = forms_of_errors(pencil.entry_errors.b, eps, all, modulus);
  Indices kept;
  for (Index i : all) {
    const Real mass = std::abs(masses[i]), size = std::abs(pairs.values[i]);
    const bool noise =
        mass <= kExportersOwn * in_b[i] && (size - pairs.value_errors[i]) * mass <= kExportersOwn * in_a[i];
    if (!noise) kept.push_back(i);
    pairs.value_errors[i] += (in_a[i] + size * in_b[i]) / mass;
  }
  return kept;
}

Reals likely_errors(const LoadedPencil& pencil, EPS eps, const Indices& indices, const Reals& values) {
  // An error is uniform within its bound, and counts twice, with its mirror image.
  const Real two_deviations = 2 * std::sqrt(2.0 / 3);
  const Reals masses = quadratic_forms(pencil.b, eps, indices);
  const Reals in_a = root_sums_of_squares(pencil.entry_errors.a, eps, indices);
  const Reals in_b = root_sums_of_squares(pencil.entry_errors.b, eps, indices);
  Reals errors;
  for (Index k = 0; k < length(indices); ++k) {
    errors.push_back(two_deviations * std::hypot(in_a[k], values[k] * in_b[k]) / std::abs(masses[k]));
  }
  return errors;
}

}  // namespace densesi
