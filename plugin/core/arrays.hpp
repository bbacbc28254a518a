// The caller's arrays as the matrices of a problem, read in place where that is possible.
#pragma once

#include "api/solve.hpp"

namespace densesi {

enum class Triangle { kLower, kUpper, kBoth };

// Without entries it stands for the identity.
struct SquareArray {
  const Scalar* entries;
  Index stride;
  bool by_rows;
};

struct ArrayProblem {
  DenseProblem matrices;
  bool conjugated;  // the matrices are the complex conjugates of the arrays, and so will the eigenvectors be
};

// Fails if there is no room for so many matrices.
void require_room(Index order, Real matrices);

// For a small one, on the calling thread.
void copy_array(Triangle triangle, SquareArray from, Block<Scalar> to);

ArrayProblem read_arrays(const Team& team, Index order, Triangle triangle, SquareArray a, SquareArray b);

}  // namespace densesi
