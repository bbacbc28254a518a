// Where the nonzeros of a lower triangle or trapezoid end: a band, or a skyline whose outline never rises again.
// A Cholesky factor has the envelope of its matrix.
#pragma once

#include "matrix/matrix.hpp"

namespace densesi {

class Envelope {
 public:
  // Reads each column from its foot up to the first nonzero, so a full matrix costs O(n). Collective.
  explicit Envelope(const View& lower);

  // The columns before this one are zero from the returned row down.
  Index bottom_before(Index column) const { return column == 0 ? 0 : bottoms_[column - 1]; }

  // The rows from this one down are zero before the returned column.
  Index left_from(Index row) const;

  // Lets the columns from this one on reach down to a new bottom.
  void widen(Index column, Index bottom);

 private:
  Indices bottoms_;
};

}  // namespace densesi
