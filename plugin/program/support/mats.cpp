#include "program/support/mats.hpp"

namespace densesi {

Owned<Mat> make_sparse_mat(MPI_Comm comm, const Sparse& matrix, PetscInt local_rows) {
  Index order = matrix.order;
  broadcast(comm, order);
  std::vector<PetscInt> rows, cols;
  Scalars values;
  const auto add = [&](const Entry& entry) {
    rows.push_back(static_cast<PetscInt>(entry.row));
    cols.push_back(static_cast<PetscInt>(entry.col));
    values.push_back(entry.value);
  };
  on_first_rank(comm, [&] {
    for (const Entry& entry : matrix.entries) add(entry);
    for (Index i = 0; i < order; ++i) add({i, i, 0});  // PETSc's factorizations need a stored diagonal
  });
  Owned<Mat> mat;
  check(MatCreate(comm, mat.receive()));
  check(MatSetSizes(mat, local_rows, local_rows, order, order));
  check(MatSetType(mat, MATAIJ));
  check(MatSetPreallocationCOO(mat, length(values), rows.data(), cols.data()));
  check(MatSetValuesCOO(mat, values.data(), INSERT_VALUES));
  return mat;
}

bool is_full(Mat mat) {
  MatInfo storage;
  PetscInt order = 0;
  check(MatGetInfo(mat, MAT_GLOBAL_SUM, &storage));
  check(MatGetSize(mat, &order, nullptr));
  return storage.nz_used > std::pow(order, 2) / 2;
}

}  // namespace densesi
