#include "slepc/eps_basis.hpp"

#include <slepc/private/bvimpl.h>

namespace densesi {
namespace {

// EPSSetOperators() leaves vectors of the old size in the EPS and its ST if the EPS was not set up at the time.
void drop_vectors_of_another_size(EPS eps) {
  BV basis = eps->V;
  const bool differs = basis != nullptr && basis->m > 0 && (basis->n != eps->nloc || basis->N != eps->n);
  if (reduced(comm_of(eps), MPI_MAX, differs ? 1 : 0) == 0) return;
  const Owned<Mat> a(eps->st->A[0]), b(eps->st->A[1]);
  check(EPSReset(eps));
  check(EPSSetOperators(eps, a, b));
}

Owned<BV> duplicate(BV basis) {
  Owned<BV> copy;
  check(BVDuplicate(basis, copy.receive()));
  check(BVCopy(basis, copy));
  return copy;
}

}  // namespace

void prepare_basis(EPS eps) {
  drop_vectors_of_another_size(eps);
  if (eps->V == nullptr) check(EPSGetBV(eps, &eps->V));
  take_deflation_space(eps);
  check(EPSSetInitialSpace(eps, 0, nullptr));
  check(VecDestroy(&eps->D));  // another solver's balancing, which EPSGetInvariantSubspace() would undo
  resize_solution(eps, 1);
}

void resize_solution(EPS eps, Index columns) {
  const auto width = static_cast<PetscInt>(std::max<Index>(columns, 1));
  {
    const Override<PetscInt> ncv(eps->ncv, width);
    check(EPSAllocateSolution(eps, 0));
  }
  check(BVSetActiveColumns(eps->V, 0, width));
  const PetscInt size = std::max(eps->ncv, width) + 1;  // some monitors read the entry after the last converged one
  check(PetscFree4(eps->eigr, eps->eigi, eps->errest, eps->perm));
  check(PetscCalloc4(size, &eps->eigr, size, &eps->eigi, size, &eps->errest, size, &eps->perm));
}

void take_deflation_space(EPS eps) {
  std::vector<Owned<Vec>>& space = data_of(eps).deflation;
  const PetscInt loaded = eps->V->nc;  // by the set-up of another solver
  if (eps->nds <= 0 || loaded > 0) space.clear();
  for (PetscInt j = 0; j < -eps->nds; ++j) space.emplace_back(eps->defl[j]);
  for (PetscInt j = -loaded; j < 0 && eps->nds > 0; ++j) {
    Vec column = nullptr;
    check(BVCreateVec(eps->V, space.emplace_back().receive()));
    check(BVGetColumn(eps->V, j, &column));
    check(VecCopy(column, space.back()));
    check(BVRestoreColumn(eps->V, j, &column));
  }
  if (loaded > 0) check(BVSetNumConstraints(eps->V, 0));
  check(EPSSetDeflationSpace(eps, 0, nullptr));
  eps->nds = static_cast<PetscInt>(space.size());
}

void return_deflation_space(EPS eps) {
  std::vector<Vec> space(data_of(eps).deflation.begin(), data_of(eps).deflation.end());
  if (eps->nds > 0 && !space.empty()) check(EPSSetDeflationSpace(eps, eps->nds, space.data()));
}

void make_basis_orthonormal(EPS eps) {
  // In a BV that has been resized, BVOrthogonalize() of SLEPc 3.18 writes to freed memory.
  const Owned<BV> orthonormal = duplicate(eps->V);
  // Householder's QR is far faster than Gram-Schmidt, but SLEPc's needs each rank to have more rows than columns.
  orthonormal->orthog_block = size_of(comm_of(eps)) == 1 ? BV_ORTHOG_BLOCK_TSQR : BV_ORTHOG_BLOCK_GS;
  check(BVOrthogonalize(orthonormal, nullptr));
  data_of(eps).results->eigenvectors = duplicate(eps->V);
  check(BVCopy(orthonormal, eps->V));
}

PetscErrorCode restore_eigenvectors(EPS eps) {
  return guarded([&] {
    std::optional<EpsResults>& results = data_of(eps).results;
    if (results && results->eigenvectors != nullptr) check(BVCopy(std::exchange(results->eigenvectors, {}), eps->V));
  });
}

}  // namespace densesi
