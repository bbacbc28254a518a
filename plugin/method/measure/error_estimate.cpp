#include "method/measure/error_estimate.hpp"

#include <array>
#include <map>

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

constexpr Index kErrorProbes = 12;  // an estimate is then off by a factor of 10 about once in 10^10

// The units of a band are within a factor 4 of those of each eigenvalue in it. Narrower bands cost more probes.
constexpr Real kWidestBand = 256;

// ||D (M v - value N v)|| / max(1, |value|), from the images of v under two forms. The divisors keep squares in range.
Real sketched_residual(const Scalar* mv, Real value, const Scalar* nv) {
  const Real size = std::max(1.0, std::abs(value));
  std::array<Scalar, kErrorProbes> residual{};
  Real largest = std::numeric_limits<Real>::min(), sum = 0;
  for (Index k = 0; k < kErrorProbes; ++k) {
    residual[k] = mv[k] / size - value / size * nv[k];
    largest = std::max(largest, magnitude(residual[k]));
  }
  for (Scalar entry : residual) sum += squared(entry / largest);
  return largest * std::sqrt(sum / kErrorProbes);
}

// The root mean square of the lengths of the rows of D M D, from M^H D S. It bounds the norm from below.
Real typical_row(const View& images, const Reals& units) {
  const Matrix scaled = copy_of(images);
  scale_rows(scaled, units);
  const Reals squares = squared_lengths(scaled);
  return std::sqrt(std::accumulate(squares.begin(), squares.end(), 0.0) /
                   static_cast<Real>(kErrorProbes * length(units)));
}

}  // namespace

ErrorEstimator::ErrorEstimator(const Pencil& pencil, const Balance& balance)
    : pencil_(pencil),
      lowest_(balance.lowest()),
      bands_{{pencil.a.norm(), pencil.b.norm(), 1}},
      forms_(pencil.a.is_hermitian() && pencil.b.is_hermitian() ? 2 : 4) {
  const StageScope stage(Stage::kErrors);
  const Index n = pencil.order;
  const Real span = std::log(balance.highest() / lowest_);
  const Index count = 2 + static_cast<Index>(span / std::log(kWidestBand));
  step_ = std::exp(span / static_cast<Real>(count - 1));

  const Reals& masses = balance.masses();
  std::vector<Reals> units(count, Reals(n, 1));
  Scalars weights(masses.begin(), masses.end());
  weights.resize(2 * n, 1);
  const Reals softest = balance.weights(lowest_);
  for (Index k = 1; k < count; ++k) {
    const Reals own = balance.weights(lowest_ * std::pow(step_, static_cast<Real>(k) - 0.5));
    weights.insert(weights.end(), own.begin(), own.end());
    for (Index i = 0; i < n; ++i) weights.emplace_back(masses[i] > 0 ? softest[i] : own[i]);
    for (Index i = 0; i < n; ++i) units[k][i] = 1 / std::sqrt(own[i]);
  }
  weights_ = pencil.backend.matrix(n, 2 * count);
  set_entries(weights_, weights);

  const Matrix probes = pencil.backend.matrix(n, count * kErrorProbes);
  for_entries(probes,
              [&](Scalar& entry, Index i, Index j) { entry = random_entry(4, i, j) * units[j / kErrorProbes][i]; });
  images_ = images_of_probes(probes);

  for (Index k = 1; k < count; ++k) {
    const auto row_of = [&](Index form) {
      return typical_row(images_.columns((k * forms_ + form) * kErrorProbes, kErrorProbes), units[k]);
    };
    Real heaviest = std::numeric_limits<Real>::min();
    for (Index i = 0; i < n; ++i) heaviest = std::max(heaviest, masses[i] * units[k][i] * units[k][i]);
    const Real norm_b = std::max(heaviest, row_of(forms_ - 1));
    bands_.push_back({std::max(1.0, row_of(forms_ - 2)), norm_b, norm_b / heaviest});
  }
}

Matrix ErrorEstimator::images_of_probes(const View& probes) const {
  const Backend& backend = pencil_.backend;
  Matrix images = backend.matrix(probes.rows(), forms_ * probes.cols());
  const auto store = [&](Index form, const View& image) {
    Indices places = range(probes.cols());
    for (Index& j : places) j = (j / kErrorProbes * forms_ + form) * kErrorProbes + j % kErrorProbes;
    put_columns(images, places, image);
  };
  for (Index form = 0; form < 2; ++form) {
    const Operand& operand = form == 0 ? pencil_.a : pencil_.b;
    Matrix image = operand.times(probes, Op::kAdjoint);
    store(form, image);
    if (forms_ == 2) continue;
    if (!operand.is_hermitian()) {
      for_entry_pairs(image, operand.times(probes), [](Scalar& x, Scalar y, Index, Index) { x = (x + y) / 2.0; });
    }
    store(2 + form, image);
  }
  return images;
}

Index ErrorEstimator::band_of(Real value) const {
  Index band = 1;
  for (Real end = lowest_ * step_; band + 1 < length(bands_) && std::abs(value) > end; end *= step_) ++band;
  return band;
}

std::vector<PairError> ErrorEstimator::measure(const Reals& values, const View& vectors) const {
  return measure(values, vectors, range(length(values)));
}

std::vector<PairError> ErrorEstimator::measure(const Reals& values, const View& vectors, const Indices& some) const {
  constexpr Index kStrip = 256;  // neighbours mostly share a band
  const StageScope stage(Stage::kErrors);
  std::vector<PairError> errors(some.size());
  for (Index j = 0; j < length(some); j += kStrip) {
    const Indices strip(some.begin() + j, some.begin() + std::min(j + kStrip, length(some)));
    measure_strip(pick(values, strip).data(), take_columns(vectors, strip), &errors[j]);
  }
  return errors;
}

void ErrorEstimator::measure_strip(const Real* values, const Matrix& vectors, PairError* errors) const {
  const Backend& backend = pencil_.backend;
  const Index height = forms_ * kErrorProbes;
  std::map<Index, Scalars> sketches{{0, {}}};
  for (Index j = 0; j < vectors.cols(); ++j) sketches[band_of(values[j])];
  for (auto& [k, sketch] : sketches)
    sketch = entries_of(backend.product(Op::kAdjoint, images_.columns(k * height, height), vectors));
  for_entries(vectors, [](Scalar& entry, Index, Index) { entry = squared(entry); });
  const Scalars sums = entries_of(backend.product(Op::kAdjoint, weights_, vectors));

  for (const auto& entry : sketches) {
    const Index k = entry.first;
    const Band& band = bands_[k];
    const Scalars& sketch = entry.second;
    for (Index j = 0; j < vectors.cols(); ++j) {
      if (k > 0 && band_of(values[j]) != k) continue;
      const auto sum = [&](Index column) { return std::real(sums[column + j * weights_.cols()]); };
      const Real value = values[j], size = std::max(1.0, std::abs(value)), extent = std::sqrt(sum(k == 0 ? 1 : 2 * k));
      const auto error_of = [&](Real residual) {
        return backward_error(residual, value / size, band.norm_a / size, band.norm_b, extent);
      };
      const auto image = [&](Index form) { return &sketch[j * height + form * kErrorProbes]; };
      const Real given = sketched_residual(image(0), value, image(1));
      PairError& error = errors[j];
      if (k == 0) {
        error.backward = error_of(given);
        continue;
      }
      const Real solved = forms_ == 2 ? given : sketched_residual(image(2), value, image(3));
      error.balanced = error_of(solved);
      error.excused = forms_ == 2 ? 0 : error_of(given);
      error.first_order = solved * extent * size;
      error.value = value_error(given * extent * size, pencil_.noise.input_error, sum(2 * k + 1), sum(0), value) +
                    pencil_.noise.shown_error(value) * sum(0);
      error.strained = sum(2 * k + 1);
      error.stiffness = band.norm_a * error.strained;
      error.moved = sum(0);
      error.mass = band.crowding * error.moved;
    }
  }
}

void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome) {
  Pairs& pairs = outcome.pairs;
  const std::vector<PairError> errors = ErrorEstimator(pencil, pencil.sizes()).measure(pairs.values, pairs.vectors);
  for (Index j = 0; j < length(errors); ++j) {
    PairError& error = pairs.errors[j];
    error.backward = errors[j].backward;
    if (backward_only) continue;
    error.excused = std::max(error.excused, outcome.left_out);
    error.balanced = balanced_after_lift(error, errors[j].balanced);
    if (pairs.signs.empty() || pairs.signs[j] != 0) error.value = std::max(error.value, errors[j].value);
  }
}

}  // namespace densesi
