#include "program/solve/listed.hpp"

#include "matrix/entrywise.hpp"
#include "modal/clusters.hpp"
#include "program/solve/printing.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

std::string count_of_pairs(Index count) { return count == 1 ? "1 pair is" : text(count, " pairs are"); }

}  // namespace

void Listed::keep(const Indices& places) {
  indices = pick(indices, places);
  pairs = pairs.picked(places);
}

void Listed::leave_out_noise(const LoadedPencil& pencil, EPS eps) {
  const Index found = length(indices);
  keep(allow_for_rounding(pencil, eps, pairs));
  if (length(indices) == found) return;
  notes.push_back(count_of_pairs(found - length(indices)) +
                  " left out as noise: both v'Av and v'Bv are within the rounding of the printed digits. "
                  "-eps_densesi_input_error 0 lists every pair");
}

Indices Listed::keep_above(Real bound) {
  const Reals &values = pairs.values, &errors = pairs.value_errors;
  const Indices above = indices_where(length(values), [&](Index i) { return values[i] - bound > errors[i]; });
  const Index close =
      length(indices_where(length(values), [&](Index i) { return std::abs(values[i] - bound) <= errors[i]; }));
  if (close > 0) notes.push_back(text(count_of_pairs(close), " left out as within the value error of ", bound));
  Indices others = all_but(indices, above);
  keep(above);
  return others;
}

void Listed::note_rigid_looking() {
  const Indices order = sorted_by(range(length(indices)), [&](Index i) { return std::abs(pairs.values[i]); });
  Reals sizes = pick(pairs.values, order);
  for (Real& size : sizes) size = std::abs(size);
  const Index count = count_rigid_looking(sizes);
  if (std::none_of(order.begin(), order.begin() + count, [&](Index i) { return pairs.has_right_digit(i); })) return;
  notes.push_back(text(
      count == 1 ? "1 mode looks" : text(count, " modes look"), " rigid, with eigenvalues up to ", sizes[count - 1],
      " where the next is ", sizes[count], ". To skip ", count == 1 ? "it" : "them", ", give -above ",
      formatted("%.0e", std::max(std::sqrt(sizes[count - 1]) * std::sqrt(sizes[count]), 1e-4 * sizes[count]))));
}

void Listed::align(const MatPair& pencil, const std::vector<Indices>& clusters, const Loads& loads, Shapes& shapes) {
  Indices turned;
  for (const Indices& cluster : clusters) {
    if (shapes.align(cluster, loads)) turned.insert(turned.end(), cluster.begin(), cluster.end());
  }
  if (turned.empty()) return;
  const Measured again = measure(pencil, length(turned), [&](Index j, Vec vector) {
    Scalars entries;
    for (const auto& entry : shapes[turned[j]]) entries.push_back(from_parts(entry.real(), entry.imag()));
    set_entries(write_vec(vector), entries);
    return pairs.values[turned[j]];
  });
  for (Index j = 0; j < length(turned); ++j) pairs.errors[turned[j]] = again.errors[j];
}

}  // namespace densesi
