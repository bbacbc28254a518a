#include "matrix/matrix.hpp"

#include "matrix/reserve.hpp"

namespace densesi {
namespace {

Indices held_indices(const Axis& axis, Index first, Index count) {
  const Index begin = axis.held_before(first);
  Indices indices(axis.held_before(first + count) - begin);
  for (Index i = 0; i < length(indices); ++i) indices[i] = axis.global(begin + i) - first;
  return indices;
}

}  // namespace

Axis Axis::cyclic(Index block, int parts, int mine) {
  Axis axis;
  axis.block_ = block;
  axis.parts_ = parts;
  axis.mine_ = mine;
  return axis;
}

Axis Axis::ranges(Indices starts, int mine) {
  Axis axis = cyclic(1, static_cast<int>(starts.size()) - 1, mine);
  axis.starts_ = std::make_shared<const Indices>(std::move(starts));
  return axis;
}

int Axis::owner(Index i) const {
  if (parts_ == 1) return 0;
  if (starts_) return static_cast<int>(std::upper_bound(starts_->begin(), starts_->end(), i) - starts_->begin()) - 1;
  return static_cast<int>(i / block_ % parts_);
}

Index Axis::count_held(Index i) const {
  if (mine_ == kNoPart) return 0;
  if (starts_) return std::clamp(i, (*starts_)[mine_], (*starts_)[mine_ + 1]) - (*starts_)[mine_];
  const Index round = block_ * parts_;
  return i / round * block_ + std::clamp<Index>(i % round - mine_ * block_, 0, block_);
}

Layout Layout::first_rank(Comm comm) {
  const Axis axis = Axis::whole(rank_of(comm) == 0);
  return {kSelf, axis, axis};
}

View::View(Layout layout, Index rows, Index cols, Scalar* data, Index stride)
    : layout_(std::move(layout)), base_(data), stride_(std::max<Index>(stride, 1)), rows_(rows), cols_(cols) {}

View View::block(Index i, Index j, Index height, Index width) const {
  View part = *this;
  part.first_row_ += i;
  part.first_col_ += j;
  part.rows_ = height;
  part.cols_ = width;
  return part;
}

Block<Scalar> View::local() const {
  const Index top = layout_.rows.held_before(first_row_);
  const Index left = layout_.cols.held_before(first_col_);
  return {base_ == nullptr ? nullptr : base_ + top + left * stride_, layout_.rows.held_before(first_row_ + rows_) - top,
          layout_.cols.held_before(first_col_ + cols_) - left, stride_};
}

Indices View::local_rows() const { return held_indices(layout_.rows, first_row_, rows_); }
Indices View::local_cols() const { return held_indices(layout_.cols, first_col_, cols_); }

Matrix::Matrix(const Layout& layout, Index rows, Index cols) {
  agree_on_room(layout.comm, [&] {
    const auto array = std::make_shared<Array<Scalar>>(layout.rows.held_before(rows), layout.cols.held_before(cols));
    *this = Matrix(View(layout, rows, cols, array->data, array->stride), array);
  });
}

Matrix Matrix::band(const Layout& layout, Index order, Index bandwidth, Index depth) {
  const Index stride = bandwidth + depth;
  const auto entries = std::make_shared<Scalars>(order * (stride + 1));
  Matrix matrix(View(layout, order, order, entries->data(), stride), entries);
  matrix.bandwidth_ = bandwidth;
  return matrix;
}

}  // namespace densesi
