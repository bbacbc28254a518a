#include "modal/participation.hpp"

namespace densesi {

std::complex<Real> product_of(const Shape& x, const Shape& y) {
  std::complex<Real> sum = 0;
  for (Index i = 0; i < length(x); ++i) sum += std::conj(x[i]) * y[i];
  return sum;
}

Participations participations_of(const std::function<Shape(Index)>& shape_of, const Reals& masses, const Loads& loads) {
  Participations participations;
  for (const Load& load : loads) participations.push_back({load.number, load.total, {}, {}, {}});
  for (Index k = 0; k < length(masses); ++k) {
    const Shape shape = shape_of(k);
    for (Index d = 0; d < length(loads); ++d) {
      Participation& each = participations[d];
      each.factors.push_back(product_of(shape, loads[d].force) / masses[k]);
      each.masses.push_back(std::norm(each.factors[k]) * masses[k]);
      each.fractions.push_back(each.total == 0 ? 0 : (k > 0 ? each.fractions[k - 1] : 0) + each.masses[k] / each.total);
    }
  }
  return participations;
}

}  // namespace densesi
