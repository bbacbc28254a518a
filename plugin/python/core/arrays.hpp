// NumPy's arrays as the matrices of a problem, read in place where that is possible.
#pragma once

#include "api/solve.hpp"

namespace densesi {

// A contiguous square array. Without entries it stands for the identity.
struct SquareArray {
  Scalar* entries;
  Index by_rows;  // nonzero for C order
};

struct ArrayProblem {
  DenseProblem matrices;
  bool conjugated;  // the matrices are the complex conjugates of the arrays, and so will the eigenvectors be
};

// Fails if there is no room for the solve beside so many copies of a matrix.
void require_room(Index order, Index copies);

ArrayProblem read_arrays(const Team& team, Index order, SquareArray a, SquareArray b);

}  // namespace densesi
