#include "core/arrays.hpp"

#include <atomic>

#include "backend/capacity.hpp"
#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

// Whether the method could tell a matrix from its adjoint. It averages mirrored entries this close without complaint;
// in all else, such as supports on rows alone or the place of a NaN, rows and columns must not change places.
bool passes_for_its_adjoint(const Scalar* entries, Index order, Index stride) {
  constexpr Real kMirrorTolerance = 1e-6;
  constexpr Index kStrip = 16;  // so many columns stay in the cache while their mirror images are read
  std::atomic<bool> alike = true;
  parallel_for((order + kStrip - 1) / kStrip, kStrip * order, [&](Index strip) {
    const Index left = strip * kStrip, right = std::min(order, left + kStrip);
    bool close = alike;
    for (Index i = left; close && i < order; ++i) {
      for (Index j = left; j < right; ++j) {
        const Scalar entry = entries[i + j * stride], difference = entry - conjugate(entries[j + i * stride]);
        close &= std::abs(std::real(difference)) + std::abs(std::imag(difference)) < kInfinity &&
                 magnitude(difference) <= kMirrorTolerance * magnitude(entry);
      }
    }
    if (!close) alike = false;
  });
  return alike;
}

// As in LAPACK, the other triangle and the imaginary part of the diagonal are not read.
void complete(Triangle triangle, SquareArray array, Block<Scalar> to) {
  constexpr Index kTile = 32;  // both a tile and its mirror image stay in the cache
  const Index order = to.rows;
  const Block<const Scalar> from{array.entries, order, order, array.stride};
  const bool stored_below = (triangle == Triangle::kLower) != array.by_rows;
  parallel_for((order + kTile - 1) / kTile, kTile * order, [&](Index strip) {
    const Index left = strip * kTile, right = std::min(order, left + kTile);
    for (Index top = stored_below ? left : 0; top < (stored_below ? order : right); top += kTile) {
      for (Index j = left; j < right; ++j) {
        const Index end = std::min(top + kTile, stored_below ? order : j);
        for (Index i = stored_below ? std::max(top, j + 1) : top; i < end; ++i) {
          to(i, j) = array.by_rows ? conjugate(from(i, j)) : from(i, j);
          to(j, i) = conjugate(to(i, j));
        }
      }
    }
    for (Index j = left; j < right; ++j) to(j, j) = std::real(from(j, j));
  });
}

}  // namespace

void require_room(Index order, Real matrices) {
  const std::string obstacle = why_too_large(kSelf, DenseKind::kLapack, order, matrices);
  if (!obstacle.empty()) fail(fault::kMemory, obstacle);
}

void copy_array(Triangle triangle, SquareArray from, Block<Scalar> to) {
  if (from.entries != nullptr && triangle != Triangle::kBoth) return complete(triangle, from, to);
  const Index down = from.by_rows ? from.stride : 1, across = from.by_rows ? 1 : from.stride;
  for (Index j = 0; j < to.cols; ++j) {
    for (Index i = 0; i < to.rows; ++i)
      to(i, j) = from.entries != nullptr ? from.entries[i * down + j * across] : Scalar(i == j ? 1 : 0);
  }
}

// Read by columns, a Hermitian array that is stored by rows is its own complex conjugate. That serves if both are.
ArrayProblem read_arrays(const Team& team, Index order, Triangle triangle, SquareArray a, SquareArray b) {
  const bool is_whole = triangle == Triangle::kBoth;
  // The method only reads the user's matrices.
  const auto view_of = [&](SquareArray array) {
    return View(Layout{}, order, order, const_cast<Scalar*>(array.entries), array.stride);
  };
  std::optional<Findings> known_of_a, known_of_b;
  const auto is_mirrored = [&](SquareArray array, std::optional<Findings>& known) {
    if (array.entries == nullptr || !is_whole || !array.by_rows) return array.entries == nullptr;
    known = glance_at(view_of(array));
    return known || passes_for_its_adjoint(array.entries, order, array.stride);
  };
  const bool mirrored_a = is_mirrored(a, known_of_a), mirrored_b = is_mirrored(b, known_of_b),
             conjugated = kComplex && mirrored_a && mirrored_b;
  const auto needs_copy = [&](SquareArray array, bool mirrored) {
    return array.entries != nullptr && (!is_whole || (array.by_rows && !(kComplex ? conjugated : mirrored)));
  };
  require_room(order, kWorkArrays + (needs_copy(a, mirrored_a) ? 1 : 0) + (needs_copy(b, mirrored_b) ? 1 : 0));

  const auto read = [&](SquareArray array, bool mirrored) {
    Matrix matrix = is_whole ? Matrix(view_of(array), nullptr) : team.matrix(order, order);
    if (!is_whole) {
      complete(triangle, array, matrix.local());
    } else if (needs_copy(array, mirrored)) {
      matrix = adjoint_of(matrix);
      conjugate_entries(matrix);
    }
    return matrix;
  };
  ArrayProblem problem{{read(a, mirrored_a), {}, team.matrix(order, 0)}, conjugated};
  problem.matrices.known_of_a = known_of_a, problem.matrices.known_of_b = known_of_b;
  if (b.entries != nullptr) problem.matrices.b = read(b, mirrored_b);
  return problem;
}

}  // namespace densesi
