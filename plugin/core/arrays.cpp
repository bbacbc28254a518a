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

// The method only reads the user's matrices.
View view_of(SquareArray array, Index order) {
  return {Layout{}, order, order, const_cast<Scalar*>(array.entries), array.stride};
}

// As in LAPACK, the other triangle and the imaginary part of the diagonal are not read.
Matrix completed(const Team& team, Index order, Triangle triangle, SquareArray array) {
  constexpr Index kTile = 32;  // both a tile and its mirror image stay in the cache
  Matrix whole = team.matrix(order, order);
  const Block<Scalar> from = view_of(array, order).local(), to = whole.local();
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
  return whole;
}

}  // namespace

void require_room(Index order, Real matrices) {
  const std::string obstacle = why_too_large(kSelf, DenseKind::kLapack, order, matrices);
  if (!obstacle.empty()) fail(fault::kMemory, obstacle);
}

// Read by columns, a Hermitian array that is stored by rows is its own complex conjugate. That serves if both are.
ArrayProblem read_arrays(const Team& team, Index order, Triangle triangle, SquareArray a, SquareArray b) {
  const bool is_whole = triangle == Triangle::kBoth;
  const auto is_mirrored = [&](SquareArray array) {
    return array.entries == nullptr ||
           (is_whole && array.by_rows && passes_for_its_adjoint(array.entries, order, array.stride));
  };
  const bool mirrored_a = is_mirrored(a), mirrored_b = is_mirrored(b),
             conjugated = kComplex && mirrored_a && mirrored_b;
  const auto needs_copy = [&](SquareArray array, bool mirrored) {
    return array.entries != nullptr && (!is_whole || (array.by_rows && !(kComplex ? conjugated : mirrored)));
  };
  require_room(order, kWorkArrays + (needs_copy(a, mirrored_a) ? 1 : 0) + (needs_copy(b, mirrored_b) ? 1 : 0));

  const auto read = [&](SquareArray array, bool mirrored) {
    if (!is_whole) return completed(team, order, triangle, array);
    Matrix matrix(view_of(array, order), nullptr);
    if (needs_copy(array, mirrored)) {
      matrix = adjoint_of(matrix);
      conjugate_entries(matrix);
    }
    return matrix;
  };
  ArrayProblem problem{{read(a, mirrored_a), {}, team.matrix(order, 0)}, conjugated};
  if (b.entries != nullptr) problem.matrices.b = read(b, mirrored_b);
  return problem;
}

}  // namespace densesi
