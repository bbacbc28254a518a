#include "backend/scalapack/grid_solve.hpp"

namespace densesi {

bool suits_panels(const Grid& grid, const View& lower, const View& x) {
  constexpr Index kMostRowsToAColumn = 4;  // beyond that it is cheaper to send x to the triangle, as PxTRSM does
  return lower.first_row() == x.first_row() && lower.first_col() % grid.block() == 0 &&
         x.rows() <= kMostRowsToAColumn * x.cols();
}

// Each rank gets the diagonal block of a panel whole, and its own columns of the rows of x beside that block.
void solve_in_panels(const Grid& grid, Op op, const View& lower, const View& x) {
  const Index n = x.rows(), cols = x.local().cols, widest = grid.panel_width(n), panels = (n + widest - 1) / widest;
  Scalars buffer, sums;
  agree(x.comm(), [&] {
    buffer.reserve(x.local().rows * widest);
    sums.reserve(widest * (widest + cols));
  });
  for (Index k = 0; k < panels; ++k) {
    const Index first = widest * (op == Op::kPlain ? k : panels - 1 - k), width = std::min(widest, n - first);
    const Block<Scalar> panel = grid.collect_columns(lower.block(first, first, n - first, width), buffer);
    const Indices held = x.row_range(first, width).local_rows();
    const Block<Scalar> x_beside = x.row_range(first, width).local();
    const Block<Scalar> x_below = x.row_range(first + width, n - first - width).local();
    const Block<Scalar> panel_below = panel.block(length(held), 0, x_below.rows, width);

    sums.assign(width * (width + cols), 0);
    const Block<Scalar> diagonal{sums.data(), width, width, width}, part{diagonal.column(width), width, cols, width};
    const auto put_rows = [&](Block<Scalar> to, Block<Scalar> from) {
      for (Index j = 0; j < to.cols; ++j) {
        for (Index i = 0; i < length(held); ++i) to(held[i], j) = from(i, j);
      }
    };
    put_rows(diagonal, panel);
    put_rows(part, x_beside);
    if (op != Op::kPlain) blas::gemm(-1, op, panel_below, Op::kPlain, x_below, 1, part);
    sum_over(grid.my_column(), sums);
    blas::solve_left(op, diagonal, part);
    if (op == Op::kPlain) blas::gemm(-1, op, panel_below, Op::kPlain, part, 1, x_below);
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < length(held); ++i) x_beside(i, j) = part(held[i], j);
    }
  }
}

}  // namespace densesi
