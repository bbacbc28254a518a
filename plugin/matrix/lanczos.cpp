#include "matrix/lanczos.hpp"

#include "base/fortran.hpp"
#include "matrix/entrywise.hpp"

namespace densesi {

DENSESI_ROUTINE(dsterf, dsterf, BlasInt, Real*, Real*, BlasInt*);

Real length_of(const Scalars& x) { return std::sqrt(std::real(inner_product(x, x))); }

Scalar inner_product(const Scalars& x, const Scalars& y) {
  Scalar sum = 0;
  for (Index i = 0; i < length(x); ++i) sum += conjugate(x[i]) * y[i];
  return sum;
}

void add_multiple(Scalars& y, Scalar factor, const Scalars& x) {
  for (Index i = 0; i < length(x); ++i) y[i] += factor * x[i];
}

Scalar project_out(const Scalars& unit, Scalars& x) {
  const Scalar component = inner_product(unit, x);
  add_multiple(x, -component, unit);
  return component;
}

Extremes estimate_extremes(Index order, const std::function<Scalars(const Scalars&)>& hermitian, Effort effort) {
  constexpr Real kExhausted = 1e-12;  // of the norm: the next vector would be rounding error

  Scalars previous, current(order);
  for (Index i = 0; i < order; ++i) current[i] = random_entry(1, i, 0);
  Real link = length_of(current);
  Reals diagonal, below;
  Extremes extremes;
  for (Index step = 1; step <= std::min<Index>(order, effort.most_steps); ++step) {
    for (Scalar& entry : current) entry /= link;
    Scalars next = hermitian(current);
    diagonal.push_back(std::real(project_out(current, next)));
    if (step > 1) project_out(previous, next);
    link = length_of(next);
    if (!std::isfinite(link)) return {-kInfinity, kInfinity};

    Reals ritz = diagonal, work = below;
    call_with_info("DSTERF", dsterf, step, ritz.data(), work.data());
    const Real before = extremes.norm();
    extremes = {ritz.front(), ritz.back()};
    if (link <= kExhausted * extremes.norm() ||
        (step >= effort.fewest_steps && extremes.norm() <= effort.settled * before))
      break;
    below.push_back(link);
    previous = std::move(current);
    current = std::move(next);
  }
  return extremes;
}

}  // namespace densesi
