#include "method/small_pencil.hpp"

#include <cstring>
#include <numeric>

#include "backend/lapack/small_kernels.hpp"
#include "method/pencil/noise.hpp"

namespace densesi {
namespace {

// Within it no square overflows, nor does one that matters vanish.
constexpr Real kWidestRange = 1e60;

bool is_in_range(Real size) { return size < kWidestRange && size * kWidestRange > 1; }

// About 1 / sqrt(size), and a power of 2, so that scaling by it is exact.
Real unit_for(Real size) {
  constexpr int kFractionBits = 52;
  constexpr std::uint64_t kBias = 1023;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &size, sizeof(bits));
  bits = (kBias + (kBias + 1) / 2 - ((bits >> kFractionBits) + 1) / 2) << kFractionBits;
  std::memcpy(&size, &bits, sizeof(size));
  return size;
}

// Scales it, and averages mirrored entries. Returns false if one is not finite, or they differ by more than rounding.
bool scale_and_average(Block<Scalar> m, const Reals& units, Real factor, const Reals& diagonal, Real rounding) {
  bool is_hermitian = true;
  for (Index j = 0; j < m.cols; ++j) {
    for (Index i = j; i < m.rows; ++i) {
      const Real scale = factor * units[i] * units[j];
      const Scalar entry = scale * m(i, j), image = scale * conjugate(m(j, i));
      is_hermitian &= squared(entry - image) <= rounding * rounding * diagonal[i] * diagonal[j];
      m(i, j) = (entry + image) / 2.0;
      m(j, i) = conjugate(m(i, j));
    }
  }
  return is_hermitian;
}

}  // namespace

bool SmallPencil::suits(Index order, const Settings& settings) {
  constexpr Index kLargestOrder = 80;  // beyond it the BLAS is the faster
  return order > 0 && order <= kLargestOrder && !settings.rank_tolerance && !settings.overlap_tolerance;
}

SmallPencil::SmallPencil(Index order, Real input_error)
    : order_(order),
      stride_((order + small::kPadding - 1) / small::kPadding * small::kPadding),
      input_error_(input_error),
      entries_((kWork * stride_ + 3) * stride_),
      units_(order),
      rows_(order),
      stiffnesses_(order),
      found_(order),
      values_(order),
      measured_(order),
      errors_(order),
      ascending_(order) {}

bool SmallPencil::solve() {
  if (balance() && transform() && measure() && sort()) return true;
  std::fill(entries_.begin(), entries_.end(), 0);  // a NaN may have reached the padding
  return false;
}

// B gets a diagonal near 1, and A a largest entry near 1. An unknown's stiffness is what its couplings need of it.
bool SmallPencil::balance() {
  const Block<Scalar> a = array(kA), b = array(kB);
  for (Index i = 0; i < order_; ++i) {
    if (!is_in_range(std::real(b(i, i)))) return false;
    units_[i] = unit_for(std::real(b(i, i)));
  }
  for (Index j = 0; j < order_; ++j) {
    Real largest = 0;
    for (Index i = 0; i < order_; ++i) largest = std::max(largest, magnitude(a(i, j)) * units_[i]);
    if (!is_in_range(rows_[j] = largest * units_[j])) return false;
  }
  const Real factor = squared(unit_for(*std::max_element(rows_.begin(), rows_.end())));
  unit_of_values_ = 1 / factor;
  for (Index i = 0; i < order_; ++i) rows_[i] = units_[i] * units_[i] / rows_[i];
  for (Index j = 0; j < order_; ++j) {
    Real largest = 0;
    for (Index i = 0; i < order_; ++i) largest = std::max(largest, squared(a(i, j)) * rows_[i]);
    stiffnesses_[j] = factor * largest * units_[j] * units_[j];
  }
  const Real rounding = kErrorMargin * input_error_;
  std::fill(rows_.begin(), rows_.end(), 1);
  return scale_and_average(a, units_, factor, stiffnesses_, rounding) &&
         scale_and_average(b, units_, 1, rows_, rounding);
}

// With G = L^-H, the vectors are G times those of G^H A G.
bool SmallPencil::transform() {
  constexpr Real kMostTracePerRow = 1e3;  // as for the driver's shift at infinity
  const Block<Scalar> g = array(kVectors), first = array(kFirst), second = array(kSecond);
  std::copy_n(b().data, stride_ * order_, first.data);
  if (!small::invert_factor(first, g)) return false;
  Real trace = 0;
  for (Index j = 0; j < order_; ++j) {
    for (Index i = 0; i < order_; ++i) trace += squared(first(j, i) = conjugate(g(i, j)));
  }
  Noise noise{input_error_};
  noise.order = order_;
  if (!(trace < kMostTracePerRow * static_cast<Real>(order_)) || !noise.spares(kErrorMargin * trace)) return false;
  small::multiply(first, a(), second);
  small::multiply(second, g, first);
  return small::diagonalise(first, g, found_.data(), array(kWork).data);
}

// As in measure/, each residual is weighed in the balanced units of its own eigenvalue.
bool SmallPencil::measure() {
  const Real most_error = 16 * std::sqrt(static_cast<Real>(order_)) * kEpsilon;  // what the driver's pairs keep within
  const Block<Scalar> v = array(kVectors), av = array(kFirst), bv = array(kSecond), b = array(kB);
  small::multiply(a(), v, av);
  small::multiply(b, v, bv);
  Real norm_a = 0, norm_b = 0;  // bounds from below, squared and in the user's units
  for (Index i = 0; i < order_; ++i) rows_[i] = 1 / (units_[i] * units_[i]);
  for (Index j = 0; j < order_; ++j) {
    Real stiffness = 0, mass = 0;
#pragma omp simd reduction(+ : stiffness, mass)
    for (Index i = 0; i < order_; ++i) {
      stiffness += std::real(v(i, j)) * std::real(av(i, j)) + (kComplex ? std::imag(v(i, j)) * std::imag(av(i, j)) : 0);
      mass += std::real(v(i, j)) * std::real(bv(i, j)) + (kComplex ? std::imag(v(i, j)) * std::imag(bv(i, j)) : 0);
    }
    const Real value = found_[j] = stiffness / mass, scale = 1 / std::sqrt(mass);
    Real residual = 0, strained = 0, moved = 0, plain_residual = 0, extent = 0, forces = 0, momenta = 0;
#pragma omp simd reduction(+ : residual, strained, moved, plain_residual, extent, forces, momenta)
    for (Index i = 0; i < order_; ++i) {
      const Real miss = squared(av(i, j) - value * bv(i, j)), square = squared(v(i, j));
      residual += miss / (stiffnesses_[i] + std::abs(value));
      strained += stiffnesses_[i] * square, moved += square;
      plain_residual += miss * rows_[i], extent += square * units_[i] * units_[i];
      forces += squared(av(i, j)) * rows_[i], momenta += squared(bv(i, j)) * rows_[i];
      v(i, j) *= scale * units_[i];
    }
    const Real weighed = strained + std::abs(value) * moved;
    PairError& error = measured_[j];
    error.balanced = std::sqrt(residual / weighed);
    if (!(error.balanced <= most_error)) return false;
    error.value = value_error(error.balanced * weighed, input_error_, strained, kNormMargin * moved, value) / mass;
    error.backward = std::sqrt(plain_residual / extent);
    norm_a = std::max({norm_a, forces / extent, squared(a()(j, j) * rows_[j])});
    norm_b = std::max({norm_b, momenta / extent, squared(b(j, j) * rows_[j])});
  }
  norm_a = std::sqrt(norm_a), norm_b = std::sqrt(norm_b);
  for (Index j = 0; j < order_; ++j) measured_[j].backward /= norm_a + std::abs(found_[j]) * norm_b;
  return true;
}

// Values that have lost half of their digits may overlap only as an isolated cluster, as rigid modes do. Whether any
// others are determined is for the driver to say.
bool SmallPencil::sort() {
  std::iota(ascending_.begin(), ascending_.end(), 0);
  std::sort(ascending_.begin(), ascending_.end(),
            [&](Index i, Index j) { return std::pair(found_[i], i) < std::pair(found_[j], j); });
  for (Index k = 0; k < order_; ++k) {
    values_[k] = found_[ascending_[k]] * unit_of_values_;
    errors_[k] = measured_[ascending_[k]];
    errors_[k].value *= unit_of_values_;
  }
  for (Index k = 1; k < order_; ++k) {
    const Real error = errors_[k].value + errors_[k - 1].value;
    if (values_[k] - values_[k - 1] > error || error <= kRootEpsilon * std::abs(values_[k])) continue;
    for (Real other : values_) {
      const Real gap = std::abs(other - values_[k]);
      if (gap > kErrorMargin * error && kRootEpsilon * gap < error) return false;
    }
    if (kRootEpsilon * (values_.back() - values_.front()) < error) return false;
  }
  return true;
}

Report SmallPencil::report() const {
  Report report;
  report.finite = report.rank = order_;
  report.input_error = input_error_;
  return report;
}

}  // namespace densesi
