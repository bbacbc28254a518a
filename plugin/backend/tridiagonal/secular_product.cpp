// Multiplies by secular eigenvectors without forming them all.
//
// For a cluster of roots, 1 / (pole - root) is a smooth function of the root unless the pole is near the cluster.
// Interpolation at Chebyshev nodes then replaces the cluster by a few columns, to working precision.
#include <array>
#include <cmath>

#include "backend/tridiagonal/secular.hpp"
#include "base/blas.hpp"
#include "base/threads.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// A pole one cluster width away lets the error fall by 3 + sqrt(8) with each node: to 1e-17 in all.
constexpr Index kNodes = 22;
constexpr Index kCluster = 128;
constexpr Index kFewestPolesToInterpolate = 320;

struct Cluster {
  Index first, count;          // in the list of roots
  Index near_begin, near_end;  // in the list of rows
  Real start, width;
};

struct Chebyshev {
  std::array<Real, kNodes> nodes, weights;  // on [0, 1], for the barycentric formula

  Chebyshev() {
    const Real pi = std::acos(-1.0);
    for (Index q = 0; q < kNodes; ++q) {
      const Real angle = pi * static_cast<Real>(2 * q + 1) / (2 * kNodes);
      nodes[q] = (1 + std::cos(angle)) / 2;
      weights[q] = (q % 2 == 0 ? 1 : -1) * std::sin(angle);
    }
  }

  void lagrange(Real x, Real scale, Real* values) const {
    Real sum = 0;
    for (Index q = 0; q < kNodes; ++q) {
      values[q] = weights[q] / (x == nodes[q] ? 1e-100 : x - nodes[q]);
      sum += values[q];
    }
    for (Index q = 0; q < kNodes; ++q) values[q] *= scale / sum;
  }
};

DENSESI_VECTORISED void cauchy_column(const Real* poles, const Real* weights, Index count, Real origin, Real offset,
                                      Real scale, Real* __restrict column) {
  for (Index i = 0; i < count; ++i) column[i] = weights[i] / ((poles[i] - origin) - offset) * scale;
}

std::vector<Cluster> make_clusters(const Secular& secular, const Reals& poles, const Indices& roots, bool interpolate) {
  std::vector<Cluster> clusters;
  const Index size = interpolate ? kCluster : 4 * kCluster;
  for (Index first = 0; first < length(roots); first += size) {
    const Index count = std::min(size, length(roots) - first), last = roots[first + count - 1];
    const Real start = secular.poles[roots[first]];
    const Real width = (secular.origins[last] - start) + secular.offsets[last];
    Cluster cluster{first, count, 0, length(poles), start, width};
    if (interpolate) {
      const auto count_where = [&](auto holds) {
        return std::partition_point(poles.begin(), poles.end(), holds) - poles.begin();
      };
      cluster.near_begin = count_where([&](Real pole) { return pole - start < -width; });
      cluster.near_end = count_where([&](Real pole) { return pole - start <= 2 * width; });
    }
    clusters.push_back(cluster);
  }
  return clusters;
}

// For each cluster and each of its nodes, the sum over the far poles. The ranks share out the rows of the basis but not
// the kernel, so that is formed for a few poles at a time.
Array<Real> far_fields(Block<Real> basis, const Reals& poles, const Reals& weights,
                       const std::vector<Cluster>& clusters, const Chebyshev& chebyshev) {
  constexpr Index kMostPoles = 384;  // as deep a product as a gemm takes in one pass
  const Index passes = (basis.cols + kMostPoles - 1) / kMostPoles, depth = (basis.cols + passes - 1) / passes;
  const Array<Real> kernel(depth, kNodes * length(clusters));
  Array<Real> fields(basis.rows, kernel.cols);
  for (Index first = 0; first < basis.cols; first += depth) {
    const Index count = std::min(depth, basis.cols - first);
    const Real *pole = &poles[first], *weight = &weights[first];
    parallel_for(kernel.cols, count, [&](Index k) {
      const Cluster& cluster = clusters[k / kNodes];
      const Real node = cluster.width * chebyshev.nodes[k % kNodes];
      const Index begin = std::clamp<Index>(cluster.near_begin - first, 0, count);
      const Index end = std::clamp<Index>(cluster.near_end - first, 0, count);
      Real* column = kernel.column(k);
      cauchy_column(pole, weight, begin, cluster.start, node, 1, column);
      std::fill(column + begin, column + end, 0.0);
      cauchy_column(pole + end, weight + end, count - end, cluster.start, node, 1, column + end);
    });
    blas::real_gemm(basis.columns(first, count), kernel.block(0, 0, count, kernel.cols), first == 0 ? 0 : 1, fields);
  }
  return fields;
}

}  // namespace

void multiply_by_secular_vectors(Block<Real> basis, const Secular& secular, const Indices& rows, const Indices& roots,
                                 Block<Real> out, const Indices& targets) {
  if (roots.empty()) return;
  static const Chebyshev chebyshev;
  const Reals poles = pick(secular.poles, rows), weights = pick(secular.weights, rows);
  const bool interpolate = length(rows) >= kFewestPolesToInterpolate && length(roots) >= kCluster;
  const std::vector<Cluster> clusters = make_clusters(secular, poles, roots, interpolate);
  const Array<Real> fields = interpolate ? far_fields(basis, poles, weights, clusters, chebyshev) : Array<Real>();

  const Index widest = clusters.front().count;
  const Array<Real> near(length(rows), widest), lagrange(kNodes, widest), buffer(basis.rows, widest);
  for (Index c = 0; c < length(clusters); ++c) {
    const Cluster& cluster = clusters[c];
    const Index begin = cluster.near_begin, count = cluster.near_end - begin;
    parallel_for(cluster.count, count, [&](Index k) {
      const Index j = roots[cluster.first + k];
      const Real origin = secular.origins[j], offset = secular.offsets[j], scale = secular.scales[j];
      cauchy_column(poles.data() + begin, weights.data() + begin, count, origin, offset, scale, near.column(k));
      if (interpolate)
        chebyshev.lagrange(((origin - cluster.start) + offset) / cluster.width, scale, lagrange.column(k));
    });

    const Index* target = &targets[cluster.first];
    const bool adjacent = std::adjacent_find(target, target + cluster.count,
                                             [](Index a, Index b) { return b != a + 1; }) == target + cluster.count;
    const Block<Real> result = adjacent ? out.columns(*target, cluster.count) : buffer.columns(0, cluster.count);
    blas::real_gemm(basis.columns(begin, count), near.block(0, 0, count, cluster.count), 0, result);
    if (interpolate) blas::real_gemm(fields.columns(c * kNodes, kNodes), lagrange.columns(0, cluster.count), 1, result);
    if (adjacent) continue;
    parallel_for(cluster.count, result.rows,
                 [&](Index k) { std::copy_n(result.column(k), result.rows, out.column(target[k])); });
  }
}

void combine_secular_vectors(const Secular& secular, const Indices& roots, Block<Real> weights, Block<Real> out) {
  const Array<Real> vectors(out.rows, std::min(2 * kCluster, length(roots)));
  for (Index j = 0; roots.empty() && j < out.cols; ++j) std::fill_n(out.column(j), out.rows, 0.0);
  for (Index first = 0; first < length(roots); first += vectors.cols) {
    const Index count = std::min(vectors.cols, length(roots) - first);
    parallel_for(count, out.rows, [&](Index k) {
      const Index j = roots[first + k];
      cauchy_column(secular.poles.data(), secular.weights.data(), out.rows, secular.origins[j], secular.offsets[j],
                    secular.scales[j], vectors.column(k));
    });
    blas::real_gemm(vectors.columns(0, count), weights.block(first, 0, count, out.cols), first == 0 ? 0 : 1, out);
  }
}

}  // namespace densesi
