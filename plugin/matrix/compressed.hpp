// The nonzeros of a sparse matrix on one process, by columns, for products that skip its zeros.
#pragma once

#include "matrix/matrix.hpp"
#include "matrix/sparse.hpp"

namespace densesi {

class Compressed {
 public:
  explicit Compressed(Block<Scalar> dense);
  explicit Compressed(const Sparse& sparse);

  // y = factor M^H x
  void adjoint_times(Real factor, Block<Scalar> x, Block<Scalar> y) const;

  // Calls visit(entry, i) for each nonzero of a column.
  template <class Visit>
  void in_column(Index j, const Visit& visit) const {
    for (Index k = starts_[j]; k < starts_[j + 1]; ++k) visit(entries_[k], rows_[k]);
  }

 private:
  Indices starts_, rows_;
  Scalars entries_;
};

}  // namespace densesi
