#include "files/load.hpp"

#include "files/bytes.hpp"
#include "files/formats.hpp"

namespace densesi {

MatPair load_pencil(MPI_Comm comm, const std::string& path_a, const std::string& path_b) {
  FileMatrix a, b;
  on_first_rank(comm, [&] {
    a = parse_matrices(path_a, read_bytes(path_a)).matrices[0];
    if (path_b.empty()) return;
    b = parse_matrices(path_b, read_bytes(path_b)).matrices[0];
    const Index order = a.matrix.order, order_b = b.matrix.order;
    if (order_b > order || (order_b < order && b.declares_size)) {
      fail(PETSC_ERR_ARG_SIZ, path_b, ": the matrix has order ", order_b, ", but the one in ", path_a, " has order ",
           order, ". Give two matrices of one model");
    }
    if (order_b < order) {
      check(PetscFPrintf(
          PETSC_COMM_SELF, stderr, "%s\n",
          text(path_b, ": the last index is ", order_b, "; the unknowns from there to ", order, " get no mass")
              .c_str()));
    }
    b.matrix.order = order;
  });
  return {make_sparse_mat(comm, a.matrix), path_b.empty() ? Owned<Mat>() : make_sparse_mat(comm, b.matrix)};
}

}  // namespace densesi
