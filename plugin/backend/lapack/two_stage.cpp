#include "backend/lapack/two_stage.hpp"

#include "base/blas.hpp"
#include "base/fortran.hpp"
#include "base/stage.hpp"
#include "base/threads.hpp"

namespace densesi {

DENSESI_SCALAR_ROUTINE(xgeqrt, dgeqrt, zgeqrt);
DENSESI_SCALAR_ROUTINE(xhemm, dsymm, zhemm);

namespace {

constexpr Index kBand = 32;

// Without the checks for NaN that keep a complex product out of vector registers.
inline Scalar times(Scalar x, Scalar y) {
  if (!kComplex) return x * y;
  return from_parts(std::real(x) * std::real(y) - std::imag(x) * std::imag(y),
                    std::real(x) * std::imag(y) + std::imag(x) * std::real(y));
}

inline void add_multiple(Scalar factor, const Scalar* __restrict x, Scalar* __restrict y, Index count) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) y[i] += times(factor, x[i]);
}

inline Scalar inner_product(const Scalar* x, const Scalar* y, Index count) {
  Real real = 0, imaginary = 0;
#pragma omp simd reduction(+ : real, imaginary)
  for (Index i = 0; i < count; ++i) {
    const Scalar term = times(conjugate(x[i]), y[i]);
    real += std::real(term);
    imaginary += std::imag(term);
  }
  return from_parts(real, imaginary);
}

Scalars reduce_to_band(Block<Scalar> a) {
  const Index n = a.rows;
  Scalars tau(std::max<Index>(n - kBand, 0)), work(kBand * kBand);
  const Array<Scalar> tall(n, 3 * kBand), small(kBand, kBand);
  for (Index k = 0; k + kBand < n; k += kBand) {
    const Index m = n - k - kBand, width = std::min(kBand, m);
    const Block<Scalar> panel = a.block(k + kBand, k, m, kBand), rest = a.block(k + kBand, k + kBand, m, m);
    const Block<Scalar> v = tall.block(0, 0, m, width), vt = tall.block(0, kBand, m, width);
    const Block<Scalar> w = tall.block(0, 2 * kBand, m, width), t = small.block(0, 0, width, width);
    call_with_info("xGEQRT", xgeqrt, m, kBand, width, panel.data, panel.stride, t.data, t.stride, work.data());
    for (Index j = 0; j < width; ++j) {
      tau[k + j] = t(j, j);
      std::fill(t.column(j) + j + 1, t.column(j) + width, Scalar(0));
      for (Index i = 0; i < m; ++i) v(i, j) = i > j ? panel(i, j) : Scalar(i == j ? 1 : 0);
    }
    // With Q = I - V T V^H and W = A V T - V (T^H V^H A V T) / 2, Q^H A Q = A - V W^H - W V^H.
    blas::gemm(1, Op::kPlain, v, Op::kPlain, t, 0, vt);
    call(xhemm, 'L', 'L', m, width, Scalar(1), rest.data, rest.stride, vt.data, vt.stride, Scalar(0), w.data, w.stride);
    count_flops(kMultiplyAdd * m * m * width);
    blas::gemm(1, Op::kAdjoint, vt, Op::kPlain, w, 0, t);
    blas::gemm(-0.5, Op::kPlain, v, Op::kPlain, t, 1, w);
    blas::subtract_her2k(v, w, rest);
  }
  return tau;
}

// The reflectors that clear one column of the band, and chase the bulge down, act on rows that follow each other. They
// are kept in one column of the upper triangle, each with its tau in place of its leading 1.
Scalar* sweep_storage(Block<Scalar> a, Index sweep) { return a.column(a.cols - 1 - sweep); }

// a = H^H a for the columns beside the one that H cleared; then the same on both sides of the diagonal block, and on
// the right of the block under it. strip holds those two blocks.
DENSESI_VECTORISED void reflect(const Scalar* v, Scalar tau, Block<Scalar> beside, Block<Scalar> strip) {
  const Index width = strip.cols, height = strip.rows;
  for (Index j = 0; j < beside.cols; ++j) {
    add_multiple(-times(conjugate(tau), inner_product(v, beside.column(j), width)), v, beside.column(j), width);
  }
  Scalar w[2 * kBand] = {};
  for (Index j = 0; j < width; ++j) {
    add_multiple(times(tau, v[j]), &strip(j, j), w + j, height - j);
    w[j] += times(tau, inner_product(&strip(j + 1, j), v + j + 1, width - j - 1));
  }
  add_multiple(-std::real(times(conjugate(tau), inner_product(v, w, width))) / 2, v, w, width);
  for (Index j = 0; j < width; ++j) {
    add_multiple(-conjugate(v[j]), w + j, &strip(j, j), height - j);
    add_multiple(-conjugate(w[j]), v + j, &strip(j, j), width - j);
    strip(j, j) = std::real(strip(j, j));
  }
}

void chase_bulges(Block<Scalar> a, Tridiagonal& t) {
  const Index n = a.rows;
  Scalars storage(2 * kBand * n, 0);
  const Block<Scalar> band{storage.data(), n, n, 2 * kBand - 1};  // room for 2 kBand - 1 entries under the diagonal
  for (Index j = 0; j < n; ++j) {
    std::copy_n(&a(j, j), std::min(kBand + 1, n - j), &band(j, j));
    band(j, j) = std::real(band(j, j));
  }
  for (Index sweep = 0; sweep + 1 < n; ++sweep) {
    for (Index top = sweep + 1, column = sweep; top < n; column = top, top += kBand) {
      const Index width = std::min(kBand, n - top);
      Scalar *x = &band(top, column), *v = sweep_storage(a, sweep) + top - sweep - 1;
      const Scalar tau = make_reflector(x, width);
      std::copy_n(x, width, v);
      std::fill_n(x + 1, width - 1, Scalar(0));
      v[0] = 1;
      reflect(v, tau, band.block(top, column + 1, width, top - column - 1),
              band.block(top, top, std::min(2 * kBand, n - top), width));
      v[0] = tau;
    }
  }
  count_flops(3 * kMultiplyAdd * n * n * kBand);
  for (Index j = 0; j < n; ++j) t.diagonal.push_back(std::real(band(j, j)));
  for (Index j = 0; j + 1 < n; ++j) t.below.push_back(std::real(band(j + 1, j)));
}

constexpr Index kLanes = kComplex ? 8 : 16;

// rows holds kLanes vectors side by side.
DENSESI_VECTORISED void apply_sweep(const Scalar* reflectors, Index count, Scalar* rows) {
  for (Index top = 0; top < count; top += kBand) {
    const Index end = std::min(top + kBand, count);
    Scalar sums[kLanes];
    std::copy_n(rows + top * kLanes, kLanes, sums);
    for (Index i = top + 1; i < end; ++i) add_multiple(conjugate(reflectors[i]), rows + i * kLanes, sums, kLanes);
    for (Scalar& sum : sums) sum = -times(reflectors[top], sum);
    add_multiple(1, sums, rows + top * kLanes, kLanes);
    for (Index i = top + 1; i < end; ++i) add_multiple(reflectors[i], sums, rows + i * kLanes, kLanes);
  }
}

}  // namespace

Tridiagonal tridiagonalize_in_two_stages(Block<Scalar> a) {
  Tridiagonal t{{}, {}, reduce_to_band(a)};
  chase_bulges(a, t);
  return t;
}

void apply_two_stages(Block<Scalar> reflectors, const Scalars& tau, Block<Scalar> u) {
  const Index n = u.rows;
  const int threads = threads_for(n * n * u.cols);
  const Array<Scalar> buffers(n * kLanes, threads);
  run_threads(threads, [&](int thread) {
    Scalar* rows = buffers.column(thread);
    for (Index first = thread * kLanes; first < u.cols; first += threads * kLanes) {
      const Index lanes = std::min(kLanes, u.cols - first);
      for (Index k = 0; k < n * kLanes; ++k)
        rows[k] = k % kLanes < lanes ? u(k / kLanes, first + k % kLanes) : Scalar(0);
      for (Index sweep = n - 2; sweep >= 0; --sweep) {
        apply_sweep(sweep_storage(reflectors, sweep), n - sweep - 1, rows + (sweep + 1) * kLanes);
      }
      for (Index k = 0; k < n * lanes; ++k) u(k % n, first + k / n) = rows[k % n * kLanes + k / n];
    }
  });
  count_flops(kMultiplyAdd * n * n * u.cols);
  if (n <= kBand) return;
  apply_reflectors(reflectors.block(kBand - 1, 0, n - kBand + 1, n), tau, u.block(kBand - 1, 0, n - kBand + 1, u.cols));
}

}  // namespace densesi
