#include "backend/scalapack/two_sided_product.hpp"

#include <cstring>

#include "base/blas.hpp"
#include "base/stage.hpp"
#include "base/threads.hpp"

namespace densesi {
namespace {

using Lanes = Real __attribute__((vector_size(4 * sizeof(Real))));
constexpr Index kLaneScalars = sizeof(Lanes) / sizeof(Scalar);

// Enough columns at once to keep the memory busy, and few enough for their sums to stay in registers.
constexpr Index kStripColumns = kComplex ? 4 : 8;
constexpr Index kAhead = 16 * kLaneScalars;  // how far to fetch beyond the entries in use

// y += strip x, and dots = strip^H u
DENSESI_VECTORISED void add_both_sides(Block<Scalar> strip, const Scalar* x, const Scalar* u, Scalar* y, Scalar* dots) {
  const Index bulk = strip.cols == kStripColumns ? strip.rows / kLaneScalars * kLaneScalars : 0;
  Lanes real_dots[kStripColumns] = {}, imaginary_dots[kStripColumns] = {};
  for (Index i = 0; i < bulk; i += kLaneScalars) {
    Lanes sum, factors, entries;
    std::memcpy(&sum, y + i, sizeof sum);
    std::memcpy(&factors, u + i, sizeof factors);
#pragma GCC unroll 8
    for (Index j = 0; j < kStripColumns; ++j) {
      __builtin_prefetch(&strip(i, j) + kAhead);
      std::memcpy(&entries, &strip(i, j), sizeof entries);
      sum += entries * std::real(x[j]);
      real_dots[j] += entries * factors;
      if (kComplex) {
        const Lanes times_i{-entries[1], entries[0], -entries[3], entries[2]};
        sum += times_i * std::imag(x[j]);
        imaginary_dots[j] += times_i * factors;
      }
    }
    std::memcpy(static_cast<void*>(y + i), &sum, sizeof sum);
  }
  for (Index j = 0; j < strip.cols; ++j) {
    Scalar dot = 0;
    for (int lane = 0; lane < 4; ++lane) dot += from_parts(real_dots[j][lane], imaginary_dots[j][lane]);
    for (Index i = bulk; i < strip.rows; ++i) {
      y[i] += strip(i, j) * x[j];
      dot += conjugate(strip(i, j)) * u[i];
    }
    dots[j] = dot;
  }
}

}  // namespace

void two_sided_product(Block<Scalar> a, const Index* tops, const Scalar* x, const Scalar* u, Scalar* y, Scalar* dots) {
  Index entries = 0;
  for (Index j = 0; j < a.cols; ++j) entries += a.rows - tops[j];
  const int threads = threads_for(entries);
  std::fill_n(y, a.rows, Scalar(0));
  Scalars other_sums(a.rows * (threads - 1), 0);
  run_threads(threads, [&](int thread) {
    Scalar* sum = thread == 0 ? y : other_sums.data() + (thread - 1) * a.rows;
    for (Index j = thread * kStripColumns; j < a.cols; j += threads * kStripColumns) {
      const Index top = tops[j];
      add_both_sides(a.block(top, j, a.rows - top, std::min(kStripColumns, a.cols - j)), x + j, u + top, sum + top,
                     dots + j);
    }
  });
  blas::gemv(1, Op::kPlain, {other_sums.data(), a.rows, threads - 1, a.rows}, Scalars(threads, 1).data(), 1, y);
  count_flops(2 * kMultiplyAdd * entries);
}

}  // namespace densesi
