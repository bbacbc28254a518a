#include "backend/scalapack/grid.hpp"

extern "C" {
PetscBLASInt Csys2blacs_handle(MPI_Comm comm);
void Cfree_blacs_system_handle(PetscBLASInt handle);
void Cblacs_gridinit(PetscBLASInt* context, const char* order, PetscBLASInt rows, PetscBLASInt cols);
void Cblacs_gridexit(PetscBLASInt context);
}

namespace densesi {
namespace {

Layout squarest_layout(MPI_Comm comm, Index block) {
  const int size = size_of(comm), rank = rank_of(comm);
  int height = 1;
  for (int divisor = 1; divisor * divisor <= size; ++divisor) {
    if (size % divisor == 0) height = divisor;
  }
  const int width = size / height;
  return {comm, Axis::cyclic(block, height, rank / width), Axis::cyclic(block, width, rank % width)};
}

}  // namespace

Grid::Grid(MPI_Comm comm, Index block)
    : block_(block),
      layout_(squarest_layout(comm, block)),
      my_row_(comm, layout_.rows.mine()),
      my_column_(comm, layout_.cols.mine()),
      context_(Csys2blacs_handle(comm)) {
  // All grids on a communicator get the same handle, and none needs it once it is made.
  const BlasInt handle = context_;
  Cblacs_gridinit(&context_, "R", layout_.rows.parts(), layout_.cols.parts());
  Cfree_blacs_system_handle(handle);
}

Grid::~Grid() { Cblacs_gridexit(context_); }

Grid::Operand Grid::operand(const View& view) const {
  constexpr BlasInt kDense = 1;
  const BlasInt block = narrow(block_);
  return {view.base(),
          view.first_row() + 1,
          view.first_col() + 1,
          {kDense, context_, narrow(view.first_row() + view.rows()), narrow(view.first_col() + view.cols()), block,
           block, 0, 0, narrow(view.stride())}};
}

Index Grid::panel_width(Index count) const {
  constexpr Index kFewestPanelsToARank = 8, kMostBlocks = 4;
  return block_ * std::clamp<Index>(count / layout_.cols.parts() / (kFewestPanelsToARank * block_), 1, kMostBlocks);
}

Block<Scalar> Grid::collect_columns(const View& view, Scalars& buffer) const {
  const Index rows = view.local().rows;
  buffer.resize(rows * view.cols());
  for (Index j = 0; rows > 0 && j < view.cols(); j += block_) {
    const Index width = std::min(block_, view.cols() - j);
    const Block<Scalar> held = view.columns(j, width).local();
    for (Index c = 0; c < held.cols; ++c) std::copy_n(held.column(c), rows, &buffer[(j + c) * rows]);
    broadcast_bytes(my_row_, &buffer[j * rows], width * rows * static_cast<Index>(sizeof(Scalar)),
                    layout_.cols.owner(view.first_col() + j));
  }
  return {buffer.data(), rows, view.cols(), std::max<Index>(rows, 1)};
}

}  // namespace densesi
