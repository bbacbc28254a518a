// Pencils in plain arrays whose eigenvalues are known, for the tests of the C interface and of the drop-in library.
#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <complex>
#include <random>
#include <vector>

namespace densesi::test {

using Complex = std::complex<double>;
using BothScalars = testing::Types<double, Complex>;

template <class T>
inline constexpr bool kIsComplex = std::is_same_v<T, Complex>;

inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex x) { return std::conj(x); }

// With NaN in the padding.
template <class T>
struct Array {
  Array(int rows, int cols, bool by_rows = false)
      : stride((by_rows ? cols : rows) + 3),
        by_rows(by_rows),
        entries(std::size_t(stride) * (by_rows ? rows : cols), NAN) {}
  T& operator()(int i, int j) { return entries[by_rows ? j + i * stride : i + j * stride]; }
  T operator()(int i, int j) const { return entries[by_rows ? j + i * stride : i + j * stride]; }
  T* data() { return entries.data(); }

  int stride;
  bool by_rows;
  std::vector<T> entries;
};

// X^H diag(1, 2, 3, ...) X against X^H diag(masses) X, for an X near the identity.
template <class T>
struct KnownPencil {
  KnownPencil(unsigned seed, const std::vector<double>& masses) : n(static_cast<int>(masses.size())), a(n, n), b(n, n) {
    std::mt19937 engine(seed);
    std::uniform_real_distribution<double> small(-0.5 / n, 0.5 / n);
    Array<T> x(n, n);
    for (int k = 0; k < n * n; ++k) {
      x(k % n, k / n) = (k % n == k / n ? 1 : 0) + small(engine);
      if constexpr (kIsComplex<T>) x(k % n, k / n) += Complex(0, small(engine));
    }
    for (int j = 0; j < n; ++j) {
      for (int i = j; i < n; ++i) {
        T stiffness = 0, mass = 0;
        for (int k = 0; k < n; ++k) {
          stiffness += conjugate(x(k, i)) * x(k, j) * (k + 1.0);
          mass += conjugate(x(k, i)) * x(k, j) * masses[k];
        }
        a(i, j) = i == j ? std::real(stiffness) : stiffness, a(j, i) = conjugate(a(i, j));
        b(i, j) = i == j ? std::real(mass) : mass, b(j, i) = conjugate(b(i, j));
      }
      if (masses[j] != 0) values.push_back((j + 1) / masses[j]);
    }
    std::sort(values.begin(), values.end());
  }

  // What a caller must not rely on is NaN: the other triangle.
  Array<T> stored(const Array<T>& whole, char triangle, bool by_rows = false) const {
    Array<T> part(n, n, by_rows);
    for (int k = 0; k < n * n; ++k) {
      const int i = k % n, j = k / n;
      if (triangle == 'B' || (triangle == 'L' ? i >= j : i <= j)) part(i, j) = whole(i, j);
    }
    return part;
  }

  // The pairs from the first of these on.
  void expect_pairs(int first, int count, const double* w, const Array<T>* v) const {
    for (int k = 0; k < count; ++k) {
      EXPECT_NEAR(w[k], values.at(first + k), 1e-9 * values[first + k]);
      double residual = 0;
      T mass = 0;
      for (int i = 0; v != nullptr && i < n; ++i) {
        T av = 0, bv = 0;
        for (int j = 0; j < n; ++j) av += a(i, j) * (*v)(j, k), bv += b(i, j) * (*v)(j, k);
        residual += std::abs(av - w[k] * bv);
        mass += conjugate((*v)(i, k)) * bv;
      }
      if (v == nullptr) continue;
      EXPECT_LT(residual, 1e-9 * w[k]);
      EXPECT_LT(std::abs(mass - 1.0), 1e-9);
    }
  }

  int n;
  Array<T> a, b;
  std::vector<double> values;
};

inline std::vector<double> masses_with_every(int period, int order, double mass) {
  std::vector<double> masses(order, 1);
  for (int k = 1; k < order; k += period) masses[k] = mass;
  return masses;
}

}  // namespace densesi::test
