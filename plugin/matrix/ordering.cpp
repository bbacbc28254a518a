#include "matrix/ordering.hpp"

#include <petscmat.h>

#include "base/collective.hpp"
#include "base/failure.hpp"

namespace densesi {
namespace {

// Appends row * order + column for each nonzero below the diagonal on this rank, and for its mirror image.
void append_nonzeros(const View& matrix, Indices& places) {
  const Block<Scalar> local = matrix.local();
  const Indices rows = matrix.local_rows(), cols = matrix.local_cols();
  for (Index j = 0; j < local.cols; ++j) {
    const Scalar* column = local.column(j);
    for (Index i = std::upper_bound(rows.begin(), rows.end(), cols[j]) - rows.begin(); i < local.rows; ++i) {
      if (column[i] == Scalar(0)) continue;
      places.push_back(rows[i] * matrix.rows() + cols[j]);
      places.push_back(cols[j] * matrix.rows() + rows[i]);
    }
  }
}

Indices reverse_cuthill_mckee(Index order, Indices places) {
  for (Index i = 0; i < order; ++i) places.push_back(i * order + i);
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  std::vector<PetscInt> starts(order + 1), columns;
  for (Index place : places) {
    columns.push_back(static_cast<PetscInt>(place % order));
    starts[place / order + 1] = static_cast<PetscInt>(columns.size());
  }
  Scalars ones(columns.size(), 1);
  struct Objects {
    Mat graph = nullptr;
    IS rows = nullptr, cols = nullptr;
    ~Objects() {
      (void)ISDestroy(&rows);
      (void)ISDestroy(&cols);
      (void)MatDestroy(&graph);
    }
  } made;
  const auto n = static_cast<PetscInt>(order);
  check(MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, n, n, starts.data(), columns.data(), ones.data(), &made.graph));
  check(MatGetOrdering(made.graph, MATORDERINGRCM, &made.rows, &made.cols));
  const PetscInt* unknowns = nullptr;
  check(ISGetIndices(made.rows, &unknowns));
  Indices result(unknowns, unknowns + order);
  check(ISRestoreIndices(made.rows, &unknowns));
  return result;
}

}  // namespace

Indices banding_order(const std::vector<View>& matrices) {
  MPI_Comm comm = matrices.front().comm();
  Indices places, order;
  agree(comm, [&] {
    for (const View& matrix : matrices) append_nonzeros(matrix, places);
  });
  gather(comm, places);
  on_first_rank(comm, [&] { order = reverse_cuthill_mckee(matrices.front().rows(), std::move(places)); });
  broadcast(comm, order);
  return order;
}

}  // namespace densesi
