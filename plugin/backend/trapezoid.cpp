#include "backend/trapezoid.hpp"

#include "matrix/entrywise.hpp"

namespace densesi::trapezoid {
namespace {

// Calls step(first, width) for strips that cover count indices. Narrow strips waste fewer flops on zeros; wide ones
// run faster.
template <class Step>
void for_strips(Index count, const Step& step) {
  const Index width = count >= 3000 ? 256 : count >= 512 ? 128 : 64;
  for (Index first = 0; first < count; first += width) step(first, std::min(width, count - first));
}

}  // namespace

void solve(const Backend& backend, const View& lower, const View& x) {
  const Index n = x.rows();
  for_strips(n, [&](Index i, Index height) {
    const Index width = std::min(i + height, x.cols()), below = n - i - height;
    const View strip = x.block(i, 0, height, width);
    backend.solve(Op::kPlain, lower.block(i, i, height, height), strip);
    backend.multiply(-1, Op::kPlain, lower.block(i + height, i, below, height), Op::kPlain, strip, 1,
                     x.block(i + height, 0, below, width));
  });
}

Matrix gram(const Backend& backend, Op op, const View& x) {
  const Index n = x.rows(), order = op == Op::kPlain ? n : x.cols();
  Matrix c = backend.matrix(order, order);
  set_zero(c);
  if (op == Op::kPlain) {
    for_strips(x.cols(), [&](Index j, Index width) {
      backend.add_gram(1, op, x.block(j, j, n - j, width), 1, c.block(j, j, n - j, n - j));
    });
  } else {
    for_strips(n, [&](Index i, Index height) {
      const Index width = std::min(i + height, order);
      backend.add_gram(1, op, x.block(i, 0, height, width), 1, c.block(0, 0, width, width));
    });
  }
  return c;
}

Matrix product(const Backend& backend, Op op, const View& x, const View& u) {
  const Index n = x.rows();
  Matrix c = backend.matrix(op == Op::kPlain ? n : x.cols(), u.cols());
  for_strips(x.cols(), [&](Index j, Index width) {
    const View strip = x.block(j, j, n - j, width);
    if (op == Op::kPlain) {
      backend.multiply(1, op, strip, Op::kPlain, u.row_range(j, width), j == 0 ? 0 : 1, c.row_range(j, n - j));
    } else {
      backend.multiply(1, op, strip, Op::kPlain, u.row_range(j, n - j), 0, c.row_range(j, width));
    }
  });
  return c;
}

}  // namespace densesi::trapezoid
