// Reads Mats of any type without changing them or their state. All of it is collective.
#pragma once

#include <petscmat.h>

#include "api/solve.hpp"
#include "matrix/sparse.hpp"

namespace densesi {

Index order_of(Mat mat);
bool is_dense(Mat mat);
bool is_sparse(Mat mat);  // by its type
bool is_mostly_zero(Mat mat);

// The array of a dense Mat, checked out while the result lives.
Matrix read_dense_array(Mat mat);
Matrix write_dense_array(Mat mat);

// Whether read_matrix() can use the Mat's own array.
bool is_read_in_place(Mat mat, DenseKind kind);

Matrix read_matrix(const Team& team, Mat mat);

// b may be null.
DenseProblem read_problem(const Team& team, Mat a, Mat b);

// Gathers the nonzeros on the first rank. A null Mat stands for the identity.
Sparse read_sparse(MPI_Comm comm, Mat mat, Index order);

Index count_nonzero_rows(Mat mat);

}  // namespace densesi
