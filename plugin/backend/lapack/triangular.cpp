#include "backend/lapack/triangular.hpp"

#include "backend/envelope.hpp"
#include "backend/lapack/lanes.hpp"
#include "base/stage.hpp"

namespace densesi::triangular {
namespace {

using lanes::kHeld;

constexpr Index kLargestSolve = kComplex ? 128 : 256;  // whose triangle stays in the second-level cache
constexpr Index kLargestFactorization = 32;            // beyond it halving beats plain loops

enum class Side { kLeft, kRight };

// The lower triangle with entries entry(i, k), kHeld rows at a time: negated, and with reciprocals on its diagonal.
template <class Entry>
std::vector<lanes::Weights> pack_triangle(Index n, const Entry& entry) {
  std::vector<lanes::Weights> packed;
  packed.reserve((n + kHeld) * (n + kHeld) / (2 * kHeld) + n);
  for (Index top = 0; top < n; top += kHeld) {
    const Index height = std::min(kHeld, n - top);
    for (Index k = 0; k < top + kHeld; ++k) {
      lanes::Weights& weights = packed.emplace_back();
      for (Index r = std::max<Index>(k - top, 0); r < height; ++r) {
        weights[r] = k == top + r ? Scalar(1) / entry(k, k) : -entry(top + r, k);
      }
    }
  }
  return packed;
}

void substitute(const std::vector<lanes::Weights>& packed, lanes::Vectors x) {
  const Index n = x.length;
  lanes::transform(x, kHeld, n * n / 2, [&](auto* rows) DENSESI_INLINE {
    using Row = std::remove_pointer_t<decltype(rows)>;
    const lanes::Weights* weights = packed.data();
    for (Index top = 0; top < n; weights += top + kHeld, top += kHeld) {
      Row sums[kHeld];
      lanes::collect(weights, rows, top, sums);
#pragma GCC unroll 4
      for (Index k = 0; k < kHeld; ++k) {
        sums[k].add(1, rows[top + k]);
        lanes::eliminate(weights[top + k], k, sums);
        rows[top + k].assign(sums[k]);
      }
    }
  });
  count_flops(kMultiplyAdd / 2 * n * n * x.count);
}

bool runs_forward(Side side, Op op) { return (side == Side::kLeft) == (op == Op::kPlain); }

// Backward substitution is forward substitution on vectors that are read from their end.
void solve_small(Side side, Op op, Block<Scalar> lower, Block<Scalar> x) {
  if (x.empty()) return;
  if (side == Side::kLeft && x.cols == 1) return blas::solve_left(op, lower, x);
  const Index last = lower.rows - 1;
  const bool forward = runs_forward(side, op);
  const auto entry = [&](Index i, Index k) {
    const Scalar value = forward ? lower(i, k) : lower(last - k, last - i);
    return op == Op::kPlain ? value : conjugate(value);
  };
  const auto vectors = side == Side::kLeft ? lanes::Vectors::columns_of(x) : lanes::Vectors::rows_of(x);
  substitute(pack_triangle(lower.rows, entry), forward ? vectors : vectors.reversed());
}

// The xPOTRF of reference LAPACK calls the level-3 BLAS twice for every row, which costs far more than these loops.
bool factor_small(Block<Scalar> a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = 0; k < j; ++k) {
      const Scalar factor = conjugate(a(j, k));
      for (Index i = j; i < a.rows; ++i) a(i, j) -= a(i, k) * factor;
    }
    if (!(std::real(a(j, j)) > 0)) return false;
    const Real root = std::sqrt(std::real(a(j, j)));
    a(j, j) = root;
    for (Index i = j + 1; i < a.rows; ++i) a(i, j) /= root;
  }
  count_flops(kMultiplyAdd / 6 * a.rows * a.rows * a.rows);
  return true;
}

// Works on the diagonal block of one triangle that lies between two indices.
class Halving {
 public:
  explicit Halving(const View& lower) : lower_(lower.local()), envelope_(lower) {}

  bool factor(Index begin, Index end) const {
    if (end - begin <= kLargestFactorization) return factor_small(diagonal_block(begin, end));
    const auto [left, middle, bottom, link] = split(begin, end);
    if (!factor(begin, middle)) return false;
    solve(Side::kRight, Op::kAdjoint, left, middle, link);
    if (!link.empty()) blas::herk(-1, Op::kPlain, link, 1, diagonal_block(middle, bottom));
    return factor(middle, end);
  }

  // x = op(block)^-1 x, or x op(block)^-1
  void solve(Side side, Op op, Index begin, Index end, Block<Scalar> x) const {
    if (end - begin <= kLargestSolve) return solve_small(side, op, diagonal_block(begin, end), x);
    const auto part = [&](Index from, Index to) {
      return side == Side::kLeft ? x.block(from - begin, 0, to - from, x.cols) : x.columns(from - begin, to - from);
    };
    const auto [left, middle, bottom, link] = split(begin, end);
    if (runs_forward(side, op)) {
      solve(side, op, begin, middle, part(begin, middle));
      subtract(side, op, link, part(left, middle), part(middle, bottom));
      solve(side, op, middle, end, part(middle, end));
    } else {
      solve(side, op, middle, end, part(middle, end));
      subtract(side, op, link, part(middle, bottom), part(left, middle));
      solve(side, op, begin, middle, part(begin, middle));
    }
  }

 private:
  // Of the block under the first half, only the link can be nonzero: rows middle to bottom, columns left to middle.
  struct Split {
    Index left, middle, bottom;
    Block<Scalar> link;
  };

  Split split(Index begin, Index end) const {
    constexpr Index kAlignment = 8;  // a cache line
    const Index middle = begin + ((end - begin) / 2 + kAlignment - 1) / kAlignment * kAlignment;
    const Index left = std::max(begin, envelope_.left_from(middle));
    const Index bottom = std::min(end, envelope_.bottom_before(middle));
    return {left, middle, bottom, lower_.block(middle, left, bottom - middle, middle - left)};
  }

  Block<Scalar> diagonal_block(Index begin, Index end) const {
    return lower_.block(begin, begin, end - begin, end - begin);
  }

  static void subtract(Side side, Op op, Block<Scalar> link, Block<Scalar> solved, Block<Scalar> rest) {
    if (side == Side::kRight) return blas::gemm(-1, Op::kPlain, solved, op, link, 1, rest);
    if (rest.cols == 1) return blas::gemv(-1, op, link, solved.data, 1, rest.data);
    blas::gemm(-1, op, link, Op::kPlain, solved, 1, rest);
  }

  Block<Scalar> lower_;
  Envelope envelope_;
};

}  // namespace

bool cholesky(const View& m) { return Halving(m).factor(0, m.local().rows); }

void solve(Op op, const View& lower, const View& x) {
  if (!x.local().empty()) Halving(lower).solve(Side::kLeft, op, 0, x.rows(), x.local());
}

void solve_from_right(Block<Scalar> lower, Block<Scalar> x) { solve_small(Side::kRight, Op::kPlain, lower, x); }

}  // namespace densesi::triangular
