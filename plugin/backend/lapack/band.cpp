#include "backend/lapack/band.hpp"

#include <atomic>
#include <thread>

#include "backend/lapack/lanes.hpp"
#include "base/blas.hpp"
#include "base/stage.hpp"
#include "base/threads.hpp"

namespace densesi {
namespace {

// A sweep clears one column of the band with its first step, and chases the bulge down with the others.
Index top_of(Index sweep, Index step) { return sweep + 1 + step * kBand; }
Index steps_in(Index n, Index sweep) { return (n - 1 - sweep + kBand - 1) / kBand; }

// The reflectors of a sweep act on rows that follow each other. They are kept in one column of the upper triangle, each
// with its tau in place of its leading 1.
Scalar* storage_of(Block<Scalar> a, Index sweep, Index step) { return a.column(a.cols - 1 - sweep) + step * kBand; }

// A column of kBand entries, as reals.
constexpr Index kReals = kComplex ? 2 * kBand : kBand;
Real* reals_of(Scalar* x) { return reinterpret_cast<Real*>(x); }

// A vector x together with i x. Complex products with it are then real ones, which need no shuffles.
struct Turned {
  Real plain[kReals], turned[kReals];

  DENSESI_INLINE explicit Turned(const Scalar* x) {
    std::copy_n(reinterpret_cast<const Real*>(x), kReals, plain);
    for (Index i = 0; kComplex && i < kReals; i += 2) turned[i] = -plain[i + 1], turned[i + 1] = plain[i];
  }

  // x^H y
  DENSESI_INLINE Scalar dot(const Real* y) const {
    Real real = 0, imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
    for (Index i = 0; i < kReals; ++i) {
      real += plain[i] * y[i];
      if (kComplex) imaginary += turned[i] * y[i];
    }
    return from_parts(real, imaginary);
  }

  // y += factor x
  DENSESI_INLINE void add_to(Real* __restrict y, Scalar factor) const {
    for (Index i = 0; i < kReals; ++i) y[i] += std::real(factor) * plain[i];
    for (Index i = 0; kComplex && i < kReals; ++i) y[i] += std::imag(factor) * turned[i];
  }
};

// a = H^H a, for kBand rows
DENSESI_VECTORISED void reflect_rows(const Scalar* v, Scalar tau, Block<Scalar> a) {
  const Turned vector(v);
  for (Index j = 0; j < a.cols; ++j) {
    Real* column = reals_of(a.column(j));
    vector.add_to(column, -conjugate(tau) * vector.dot(column));
  }
}

// a = a H, for a square of order kBand
DENSESI_VECTORISED void reflect_columns(const Scalar* v, Scalar tau, Block<Scalar> a) {
  Real by_real[kReals] = {}, by_imaginary[kReals] = {};
  for (Index j = 0; j < kBand; ++j) {
    const Real* column = reals_of(a.column(j));
    for (Index i = 0; i < kReals; ++i) by_real[i] += std::real(v[j]) * column[i];
    for (Index i = 0; kComplex && i < kReals; ++i) by_imaginary[i] += std::imag(v[j]) * column[i];
  }
  for (Index i = 0; kComplex && i < kReals; i += 2)
    by_real[i] -= by_imaginary[i + 1], by_real[i + 1] += by_imaginary[i];
  const Turned product(reinterpret_cast<const Scalar*>(by_real));
  for (Index j = 0; j < kBand; ++j) product.add_to(reals_of(a.column(j)), -tau * conjugate(v[j]));
}

// Every loop of a step has the same length, which the compiler knows. For that the band has zeros after its end, and
// blocks on the diagonal are held whole.
class Band {
 public:
  explicit Band(Block<Scalar> a)
      : a_(a), storage_((kStride + 1) * (a.rows + 2 * kBand), 1), band_{storage_.data, a.rows, a.rows, kStride} {
    std::fill_n(storage_.data, storage_.rows, Scalar(0));
    parallel_for(a.rows, 4 * kBand, [&](Index j) {
      for (Index i = j; i < std::min(j + kBand + 1, a.rows); ++i) band_(j, i) = conjugate(band_(i, j) = a(i, j));
      band_(j, j) = std::real(a(j, j));
    });
  }

  Index order() const { return a_.rows; }
  Real entry(Index i, Index j) const { return std::real(band_(i, j)); }

  void take_step(Index sweep, Index step) const {
    const Index top = top_of(sweep, step), last = top + kBand - 1, cleared = step == 0 ? sweep : top - kBand;
    Scalar *x = &band_(top, cleared), v[kBand];
    const Scalar tau = make_reflector(x, kBand);
    std::copy_n(x, kBand, v);
    std::fill_n(x + 1, kBand - 1, Scalar(0));
    v[0] = tau;
    std::copy_n(v, std::min(kBand, order() - top), storage_of(a_, sweep, step));
    v[0] = 1;

    // The last sweep left this block whole but for its last column.
    for (Index i = top; i < last; ++i) band_(i, last) = conjugate(band_(last, i));
    reflect_rows(v, tau, band_.block(top, cleared + 1, kBand, last - cleared));
    for (Index row : {top, top + kBand}) reflect_columns(v, tau, band_.block(row, top, kBand, kBand));
  }

 private:
  static constexpr Index kStride = 3 * kBand;  // room for kBand entries above the diagonal, and for the bulge

  Block<Scalar> a_;
  Array<Scalar> storage_;
  Block<Scalar> band_;
};

// A sweep may follow kLag steps behind the one before. Each thread takes a convoy of sweeps down the band together,
// which brings each block into its cache once for all of them, and waits only for the convoy ahead.
void run_sweeps(const Band& band) {
  constexpr Index kLag = 2;
  constexpr Index kConvoy = 4;
  struct alignas(64) Progress {
    std::atomic<Index> steps{0};  // that the last sweep of a convoy has taken
  };
  const Index n = band.order(), convoys = (n - 1 + kConvoy - 1) / kConvoy;
  std::vector<Progress> progress(convoys);
  std::atomic<Index> next{0};
  const Index room = 1 + steps_in(n, 0) / (kLag * kConvoy);  // for convoys on the band at once
  run_threads(std::min<Index>(room, threads_for(n * n * kBand)), [&](int /*thread*/) {
    for (Index convoy = 0; (convoy = next++) < convoys;) {
      const Index first = convoy * kConvoy, size = std::min(kConvoy, n - 1 - first);
      for (Index lead = 0; lead < steps_in(n, first) + kLag * (size - 1); ++lead) {
        while (convoy > 0 && progress[convoy - 1].steps <= lead + kLag) std::this_thread::yield();
        for (Index k = 0; k < size; ++k) {
          const Index step = lead - kLag * k;
          if (0 <= step && step < steps_in(n, first + k)) band.take_step(first + k, step);
        }
        progress[convoy].steps = lead - kLag * (size - 1) + 1;
      }
      progress[convoy].steps = std::numeric_limits<Index>::max();
    }
  });
  count_flops(4 * kMultiplyAdd * n * n * kBand);
}

}  // namespace

Tridiagonal tridiagonalize_band(Block<Scalar> a) {
  const Band band(a);
  run_sweeps(band);
  Tridiagonal t;
  for (Index j = 0; j < a.rows; ++j) t.diagonal.push_back(band.entry(j, j));
  for (Index j = 0; j + 1 < a.rows; ++j) t.below.push_back(band.entry(j + 1, j));
  return t;
}

// Reflectors of the same step overlap, and that of the last sweep comes first. Those of later steps can wait. So the
// sweeps are taken kBand at a time, which keeps the rows that they work on in the first-level cache.
std::vector<Reflector> reflectors_of_band(Block<Scalar> a) {
  const Index n = a.rows;
  std::vector<Reflector> reflectors;
  for (Index end = n - 1; end > 0; end -= kBand) {
    const Index begin = std::max<Index>(end - kBand, 0);
    for (Index step = 0; step < steps_in(n, begin); ++step) {
      for (Index sweep = end - 1; sweep >= begin; --sweep) {
        const Index top = top_of(sweep, step);
        if (top >= n) continue;
        const Scalar* stored = storage_of(a, sweep, step);
        reflectors.push_back({stored[0], stored + 1, top, std::min(kBand, n - top)});
      }
    }
  }
  return reflectors;
}

}  // namespace densesi
