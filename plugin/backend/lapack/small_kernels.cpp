#include "backend/lapack/small_kernels.hpp"

#include "backend/lapack/lanes.hpp"

namespace densesi::small {
namespace {

constexpr Index kParts = kComplex ? 2 : 1;
// Clang lowers the alignment only of a typedef.
typedef Real Quad __attribute__((vector_size(4 * sizeof(Real)), aligned(sizeof(Real)), may_alias));

DENSESI_INLINE inline Quad* quads_of(Scalar* x) { return reinterpret_cast<Quad*>(x); }
DENSESI_INLINE inline Index quads_in(Block<Scalar> m) { return m.stride * kParts / 4; }

// y += factor x, from one quad to another
DENSESI_INLINE inline void add_column(Scalar* y, Scalar factor, Scalar* x, Index first, Index end) {
  const Real real = std::real(factor), imaginary = std::imag(factor);
  for (Index q = first; q < end; ++q) {
    const Quad term = quads_of(x)[q];
    quads_of(y)[q] += real * term;
    if (kComplex) quads_of(y)[q] += imaginary * Quad{-term[1], term[0], -term[3], term[2]};
  }
}

// Four real columns of b at once. A complex one counts as two, its real and its imaginary part.
template <Index kQuads>
DENSESI_INLINE inline void multiply_tile(Block<Scalar> a, Block<Scalar> b, Block<Scalar> c, Index quad, Index col) {
  Quad sums[4][kQuads] = {};
  for (Index k = 0; k < a.cols; ++k) {
#pragma GCC unroll 4
    for (Index j = 0; j < 4; ++j) {
      const Real factor = reinterpret_cast<const Real*>(&b(k, col + j / kParts))[j % kParts];
#pragma GCC unroll 2
      for (Index q = 0; q < kQuads; ++q) sums[j][q] += factor * quads_of(a.column(k))[quad + q];
    }
  }
#pragma GCC unroll 4
  for (Index j = 0; j < 4; j += kParts) {
#pragma GCC unroll 2
    for (Index q = 0; q < kQuads; ++q) {
      const Quad by_imaginary = sums[j + kParts - 1][q];
      if (kComplex) sums[j][q] += Quad{-by_imaginary[1], by_imaginary[0], -by_imaginary[3], by_imaginary[2]};
      quads_of(c.column(col + j / kParts))[quad + q] = sums[j][q];
    }
  }
}

DENSESI_VECTORISED void multiply_in_tiles(Block<Scalar> a, Block<Scalar> b, Block<Scalar> c) {
  for (Index col = 0; col < c.cols; col += 4 / kParts) {
    Index quad = 0;
    for (; quad + 2 <= quads_in(c); quad += 2) multiply_tile<2>(a, b, c, quad, col);
    if (quad < quads_in(c)) multiply_tile<1>(a, b, c, quad, col);
  }
}

// Both factors go column by column. What this leaves above the diagonal of b is not read.
DENSESI_VECTORISED bool factor_and_invert(Block<Scalar> b, Block<Scalar> g) {
  for (Index j = 0; j < b.cols; ++j) {
    const Index own = j * kParts / 4;
    std::fill_n(g.column(j), g.stride, Scalar(0));
    g(j, j) = 1;
    for (Index k = 0; k < j; ++k) {
      const Scalar factor = -conjugate(b(j, k));
      add_column(b.column(j), factor, b.column(k), own, quads_in(b));
      add_column(g.column(j), factor, g.column(k), 0, k * kParts / 4 + 1);
    }
    if (!(std::real(b(j, j)) > 0)) return false;
    const Real scale = 1 / std::sqrt(std::real(b(j, j)));
    for (Index q = 0; q < quads_in(b); ++q) quads_of(b.column(j))[q] *= scale, quads_of(g.column(j))[q] *= scale;
  }
  return true;
}

// By the reflectors I - tau u u^H of xHETD2, which leave real entries below the diagonal.
DENSESI_VECTORISED void tridiagonalise(Block<Scalar> m, Block<Scalar> v, Real* diagonal, Real* below, Scalar* u,
                                       Scalar* w) {
  const Index n = m.cols, end = quads_in(m);
  for (Index k = 0; k + 1 < n; ++k) {
    const Scalar top = m(k + 1, k);
    Real rest = squared(std::imag(top));
    for (Index i = k + 2; i < n; ++i) rest += squared(m(i, k));
    diagonal[k] = std::real(m(k, k));
    below[k] = std::real(top);
    if (rest == 0) continue;
    below[k] = -std::copysign(std::sqrt(rest + squared(std::real(top))), std::real(top));
    const Scalar tau = (below[k] - top) / below[k], scale = conjugate(top - below[k]) / squared(top - below[k]);
    std::fill_n(u, m.stride, Scalar(0));
    u[k + 1] = 1;
    for (Index i = k + 2; i < n; ++i) u[i] = scale * m(i, k);

    const Index first = (k + 1) * kParts / 4;
    std::fill_n(w, m.stride, Scalar(0));
    for (Index j = k + 1; j < n; ++j) add_column(w, tau * u[j], m.column(j), first, end);
    Scalar product = 0;
    for (Index i = k + 1; i < n; ++i) product += conjugate(w[i]) * u[i];
    add_column(w, -0.5 * tau * product, u, first, end);
    for (Index j = k + 1; j < n; ++j) {
      add_column(m.column(j), -conjugate(w[j]), u, first, end);
      add_column(m.column(j), -conjugate(u[j]), w, first, end);
    }

    std::fill_n(w, m.stride, Scalar(0));
    for (Index j = k + 1; j < n; ++j) add_column(w, tau * u[j], v.column(j), 0, end);
    for (Index j = k + 1; j < n; ++j) add_column(v.column(j), -conjugate(u[j]), w, 0, end);
  }
  diagonal[n - 1] = std::real(m(n - 1, n - 1));
}

// The implicit QR algorithm with Wilkinson's shift.
DENSESI_VECTORISED bool iterate(Real* d, Real* e, Block<Scalar> v) {
  constexpr Index kMostSweepsPerValue = 30;  // as in xSTEQR; two are usual
  const auto splits = [&](Index k) { return std::abs(e[k]) <= kEpsilon / 2 * (std::abs(d[k]) + std::abs(d[k + 1])); };
  Index sweeps = kMostSweepsPerValue * v.cols;
  for (Index last = v.cols - 1; last > 0;) {
    Index first = last;
    while (first > 0 && !splits(first - 1)) --first;
    if (first == last) {
      --last;
      continue;
    }
    if (--sweeps < 0) return false;
    const Real half = (d[last - 1] - d[last]) / 2, corner = e[last - 1] * e[last - 1];
    const Real shift = d[last] - corner / (half + std::copysign(std::sqrt(half * half + corner), half));
    Real x = d[first] - shift, bulge = e[first];
    for (Index k = first; k < last; ++k) {
      const Real square = x * x + bulge * bulge, radius = std::sqrt(square), inverse = 1 / square;
      if (!(inverse < kInfinity)) return false;
      const Real c = x * inverse * radius, s = bulge * inverse * radius;
      if (k > first) e[k - 1] = radius;
      const Real turned = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * turned, d[k + 1] -= s * turned;
      x = e[k] = c * turned - e[k];
      if (k + 1 < last) bulge = s * e[k + 1], e[k + 1] *= c;
      Quad *left = quads_of(v.column(k)), *right = quads_of(v.column(k + 1));
      for (Index q = 0; q < quads_in(v); ++q) {
        const Quad p = left[q], r = right[q];
        left[q] = c * p + s * r, right[q] = c * r - s * p;
      }
    }
  }
  return true;
}

}  // namespace

void multiply(Block<Scalar> a, Block<Scalar> b, Block<Scalar> c) { multiply_in_tiles(a, b, c); }

bool invert_factor(Block<Scalar> b, Block<Scalar> g) { return factor_and_invert(b, g); }

bool diagonalise(Block<Scalar> m, Block<Scalar> v, Real* values, Scalar* work) {
  Real* below = reinterpret_cast<Real*>(work + 2 * m.stride);
  tridiagonalise(m, v, values, below, work, work + m.stride);
  return iterate(values, below, v);
}

}  // namespace densesi::small
