#include "method/checks/error_estimate.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

constexpr Index kProbes = 12;  // an estimate is then off by a factor of 10 about once in 10^10

}  // namespace

Real backward_error(Real residual, Real value, Real norm_a, Real norm_b, Real vector_length) {
  if (!(vector_length > 0 && std::isfinite(vector_length + residual))) return kInfinity;
  return residual == 0 ? 0 : residual / vector_length / (norm_a + std::abs(value) * norm_b);
}

ErrorEstimator::ErrorEstimator(const Pencil& pencil)
    : pencil_(pencil), probes_(pencil.backend.matrix(pencil.order, 2 * kProbes)) {
  const StageScope stage(Stage::kErrors);
  const Matrix random = pencil.backend.matrix(pencil.order, kProbes);
  set_random(random, 4);
  remap(probes_.comm(), probes_.columns(0, kProbes), pencil.a.times(random, Op::kAdjoint));
  remap(probes_.comm(), probes_.columns(kProbes, kProbes), pencil.b.times(random, Op::kAdjoint));
}

ErrorEstimator::Sketch ErrorEstimator::sketch(const View& vectors) const {
  const StageScope stage(Stage::kErrors);
  Sketch sketch;
  sketch.images_ = entries_of(pencil_.backend.product(Op::kAdjoint, probes_, vectors));
  sketch.squared_lengths_ = squared_lengths(vectors);
  sketch.norm_a_ = pencil_.a.norm();
  sketch.norm_b_ = pencil_.b.norm();
  return sketch;
}

Real ErrorEstimator::Sketch::error(Index j, Real value) const {
  const Scalar *av = &images_[2 * kProbes * j], *bv = av + kProbes;
  const Real size = std::max(1.0, std::abs(value));  // keeps the squares in range
  Real sum = 0;
  for (Index k = 0; k < kProbes; ++k) sum += squared(av[k] / size - value / size * bv[k]);
  return backward_error(std::sqrt(sum / kProbes), value / size, norm_a_ / size, norm_b_,
                        std::sqrt(squared_lengths_[j]));
}

Reals ErrorEstimator::Sketch::errors(const Reals& values) const {
  Reals all(values.size());
  for (Index j = 0; j < length(values); ++j) all[j] = error(j, values[j]);
  return all;
}

}  // namespace densesi
