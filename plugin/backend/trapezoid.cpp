#include "backend/trapezoid.hpp"

#include "backend/envelope.hpp"
#include "backend/negligible.hpp"
#include "base/collective.hpp"
#include "base/stock.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/remap.hpp"

namespace densesi::trapezoid {
namespace {

// Calls step(first, width) for strips that cover count indices. Narrow strips waste fewer flops on zeros; wide ones
// run faster.
template <class Step>
void for_strips(Index count, const Step& step) {
  const Index width = count >= 3000 ? 256 : count >= 512 ? 128 : 64;
  for (Index first = 0; first < count; first += width) step(first, std::min(width, count - first));
}

// Far under the rounding error of even the smallest entry on the diagonal of the solution, however that is graded.
Real negligible_size(const View& lower, const View& x) {
  const Scalars pivots = diagonal_of(lower), diagonal = diagonal_of(x);
  Real smallest = kInfinity;
  for (Index j = 0; j < length(diagonal); ++j) smallest = std::min(smallest, magnitude(diagonal[j] / pivots[j]));
  return kEpsilon * kEpsilon * smallest;
}

// Returns the first column that keeps an entry.
Index drop_entries_below(Real size, const View& strip) {
  const Block<Scalar> local = strip.local();
  const Indices cols = strip.local_cols();
  Reals kept(local.cols);
  parallel_for(local.cols, local.rows, [&](Index j) { kept[j] = drop_up_to(size, local.column(j), local.rows); });
  Index j = 0;
  while (j < local.cols && kept[j] == 0) ++j;
  return static_cast<Index>(reduced(strip.comm(), kMin, j < local.cols ? cols[j] : strip.cols()));
}

}  // namespace

void solve(const Backend& backend, const View& lower, const View& x) {
  if (is_stock("trapezoid")) return backend.solve(Op::kPlain, lower, x);
  const Envelope of_lower(lower);
  Envelope of_x(x);
  const Real negligible = negligible_size(lower, x);
  for_strips(x.rows(), [&](Index i, Index height) {
    const Index end = i + height, right = std::min(end, x.cols()), left = of_x.left_from(i);
    const View strip = x.block(i, left, height, right - left);
    backend.solve(Op::kPlain, lower.block(i, i, height, height), strip);
    const Index live = left + drop_entries_below(negligible, strip), bottom = of_lower.bottom_before(end);
    const Index linked = std::max(i, of_lower.left_from(end));
    backend.multiply(-1, Op::kPlain, lower.block(end, linked, bottom - end, end - linked), Op::kPlain,
                     x.block(linked, live, end - linked, right - live), 1,
                     x.block(end, live, bottom - end, right - live));
    of_x.widen(live, bottom);
  });
}

Matrix gram(const Backend& backend, Op op, const View& x) {
  if (is_stock("trapezoid")) return backend.gram(op, x);
  const Envelope envelope(x);
  const Index order = op == Op::kPlain ? x.rows() : x.cols();
  Matrix c = backend.matrix(order, order);
  set_zero(c);
  if (op == Op::kPlain) {
    for_strips(x.cols(), [&](Index j, Index width) {
      const Index height = envelope.bottom_before(j + width) - j;
      backend.add_gram(1, op, x.block(j, j, height, width), 1, c.block(j, j, height, height));
    });
  } else {
    for_strips(x.rows(), [&](Index i, Index height) {
      const Index left = envelope.left_from(i), width = std::min(i + height, order) - left;
      backend.add_gram(1, op, x.block(i, left, height, width), 1, c.block(left, left, width, width));
    });
  }
  return c;
}

// From the last strip to the first, since each adds only to itself and to those after it.
void replace_by_outer_product(const Backend& backend, const View& x) {
  if (is_stock("trapezoid")) return backend.add_gram(1, Op::kPlain, copy_of(x), 0, x);
  const Envelope envelope(x);
  std::vector<std::pair<Index, Index>> strips;
  for_strips(x.cols(), [&](Index j, Index width) { strips.emplace(strips.begin(), j, width); });
  for (const auto& [j, width] : strips) {
    const Index height = envelope.bottom_before(j + width) - j;
    const Matrix strip = copy_of(x.block(j, j, height, width));
    set_zero(x.block(j, j, height, width));
    backend.add_gram(1, Op::kPlain, strip, 1, x.block(j, j, height, height));
  }
}

Matrix product(const Backend& backend, Op op, const View& x, const View& u) {
  if (is_stock("trapezoid")) return backend.product(op, x, u);
  const Envelope envelope(x);
  Matrix c = backend.matrix(op == Op::kPlain ? x.rows() : x.cols(), u.cols());
  if (op == Op::kPlain) set_zero(c);
  for_strips(x.cols(), [&](Index j, Index width) {
    const Index height = envelope.bottom_before(j + width) - j;
    const View strip = x.block(j, j, height, width);
    if (op == Op::kPlain) {
      backend.multiply(1, op, strip, Op::kPlain, u.row_range(j, width), 1, c.row_range(j, height));
    } else {
      backend.multiply(1, op, strip, Op::kPlain, u.row_range(j, height), 0, c.row_range(j, width));
    }
  });
  return c;
}

}  // namespace densesi::trapezoid
