// From lists of entries to PETSc matrices.
#pragma once

#include <petscmat.h>

#include "matrix/sparse.hpp"
#include "slepc/peers/mat_pair.hpp"

namespace densesi {

// Only the first rank's entries count. They may come in any order, and duplicates add up.
Owned<Mat> make_sparse_mat(MPI_Comm comm, const Sparse& matrix, PetscInt local_rows = PETSC_DECIDE);

// Whether more than half of the entries are stored. Collective.
bool is_full(Mat mat);

// entry(i, j) is called for this rank's rows.
template <class Function>
Owned<Mat> make_dense_mat(MPI_Comm comm, Index rows, Index cols, const Function& entry) {
  Owned<Mat> mat;
  check(MatCreateDense(comm, PETSC_DECIDE, PETSC_DECIDE, rows, cols, nullptr, mat.receive()));
  PetscInt first = 0, end = 0, stride = 0;
  Scalar* entries = nullptr;
  check(MatGetOwnershipRange(mat, &first, &end));
  check(MatDenseGetLDA(mat, &stride));
  check(MatDenseGetArray(mat, &entries));
  for (Index j = 0; j < cols; ++j) {
    for (Index i = first; i < end; ++i) entries[i - first + j * stride] = entry(i, j);
  }
  check(MatDenseRestoreArray(mat, &entries));
  check(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
  return mat;
}

}  // namespace densesi
