// A BLACS process grid, and the arguments that describe a view on it to ScaLAPACK.
#pragma once

#include <array>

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

 private:
  Index block_;
  Layout layout_;
  BlasInt system_, context_;
};

#define DENSESI_OPERAND(operand) (operand).data, (operand).row, (operand).col, (operand).descriptor.data()

}  // namespace densesi
