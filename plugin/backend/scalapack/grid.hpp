// A BLACS process grid, and the arguments that describe a view on it to ScaLAPACK.
#pragma once

#include <array>

#include "base/communicator.hpp"
#include "base/fortran.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

class Grid {
 public:
  Grid(MPI_Comm comm, Index block);
  ~Grid();
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;

  // ScaLAPACK passes a matrix as four arguments: entries, first row, first column, descriptor.
  struct Operand {
    Scalar* data;
    Index row, col;
    std::array<BlasInt, 9> descriptor;
  };
  Operand operand(const View& view) const;

  const Layout& layout() const { return layout_; }
  Index block() const { return block_; }

  // The ranks that hold the same rows as this one, and those that hold the same columns.
  MPI_Comm my_row() const { return my_row_; }
  MPI_Comm my_column() const { return my_column_; }

  // For a sweep over so many rows or columns: whole blocks, wide enough for a fast gemm, but narrow beside a rank's
  // part, since several ranks repeat the work on the square at the top of a panel.
  Index panel_width(Index count) const;

  // This rank's rows of all columns of a view that starts a block. They lie in the buffer. Collective.
  Block<Scalar> collect_columns(const View& view, Scalars& buffer) const;

 private:
  Index block_;
  Layout layout_;
  Communicator my_row_, my_column_;
  BlasInt context_;
};

#define DENSESI_OPERAND(operand) (operand).data, (operand).row, (operand).col, (operand).descriptor.data()

}  // namespace densesi
