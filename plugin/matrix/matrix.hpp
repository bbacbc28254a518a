// Matrices spread over a grid of ranks. On a grid of one they are plain column-major arrays.
#pragma once

#include <memory>

#include "base/local.hpp"

namespace densesi {

// How the indices of one dimension are dealt to the parts of a grid.
class Axis {
 public:
  static constexpr int kNoPart = -1;

  Axis() = default;
  static Axis cyclic(Index block, int parts, int mine);
  static Axis ranges(Indices starts, int mine);  // part p holds starts[p] <= i < starts[p + 1]
  static Axis whole(bool mine) { return cyclic(1, 1, mine ? 0 : kNoPart); }

  int parts() const { return parts_; }
  int mine() const { return mine_; }
  int owner(Index i) const;

  // How many indices below i this rank holds: the local position of i, if it holds that too.
  Index held_before(Index i) const { return parts_ == 1 && mine_ == 0 ? i : count_held(i); }
  Index global(Index local) const {
    if (parts_ == 1) return local;
    return starts_ ? (*starts_)[mine_] + local : (local / block_ * parts_ + mine_) * block_ + local % block_;
  }

 private:
  Index count_held(Index i) const;

  Index block_ = 1;
  int parts_ = 1;
  int mine_ = 0;
  std::shared_ptr<const Indices> starts_;
};

// Rank p * cols.parts() + q holds the entries in the rows of part p and the columns of part q.
struct Layout {
  Comm comm = kSelf;
  Axis rows;
  Axis cols;

  bool single() const { return rows.parts() == 1 && cols.parts() == 1; }
  static Layout first_rank(Comm comm);
};

// A rectangular part of a matrix that someone else owns. Indices count from the corner of the view.
class View {
 public:
  View() = default;
  View(Layout layout, Index rows, Index cols, Scalar* data, Index stride);

  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  bool empty() const { return rows_ == 0 || cols_ == 0; }
  View block(Index i, Index j, Index height, Index width) const;
  View columns(Index j, Index width) const { return block(0, j, rows_, width); }
  View row_range(Index i, Index height) const { return block(i, 0, height, cols_); }

  // The entries on this rank, and the indices that they have in the view.
  Block<Scalar> local() const;
  Indices local_rows() const;
  Indices local_cols() const;

  // The whole matrix, and the place of the view in it.
  const Layout& layout() const { return layout_; }
  Comm comm() const { return layout_.comm; }
  Scalar* base() const { return base_; }
  Index stride() const { return stride_; }
  Index first_row() const { return first_row_; }
  Index first_col() const { return first_col_; }

  // Column j is zero from this row down. In band storage, what lies there is not its own.
  Index end_of_band(Index j) const {
    return std::min(rows_, std::max<Index>(0, first_col_ + j + bandwidth_ + 1 - first_row_));
  }

 protected:
  Index bandwidth_ = std::numeric_limits<int>::max();

 private:
  Layout layout_;
  Scalar* base_ = nullptr;
  Index stride_ = 1;
  Index first_row_ = 0;
  Index first_col_ = 0;
  Index rows_ = 0;
  Index cols_ = 0;
};

// A matrix that owns its entries, or holds on to a read-only array of the user's.
class Matrix : public View {
 public:
  Matrix() = default;
  Matrix(const Layout& layout, Index rows, Index cols);  // uninitialised; collective
  Matrix(const View& view, std::shared_ptr<const void> keeper) : View(view), keeper_(std::move(keeper)) {}
  Matrix(Matrix&&) = default;
  Matrix& operator=(Matrix&&) = default;

  // Zeros, on one process. Each column is stored from bandwidth rows above its diagonal to depth rows below it, and the
  // stride is so short that (i, j) is still at i + j * stride. So a block that lies within that range is an ordinary
  // one.
  static Matrix band(const Layout& layout, Index order, Index bandwidth, Index depth);

  // Another handle on the same entries.
  Matrix shared() const { return {*this, keeper_}; }
  Matrix leading_columns(Index count) const { return {columns(0, count), keeper_}; }

 private:
  std::shared_ptr<const void> keeper_;
};

}  // namespace densesi
