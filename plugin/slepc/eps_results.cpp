// The getters for what a solve found.
#include "matrix/reserve.hpp"
#include "slepc/backend_choice.hpp"
#include "slepc/eps_type.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

EpsResults& results_of(EPS eps) {
  EpsData& data = checked_data_of(eps);
  if (eps->state >= EPS_STATE_SOLVED && eps->n == 0 && !data.results)
    data.results.emplace();  // SLEPc skipped the solver
  if (eps->state < EPS_STATE_SOLVED || !data.results)
    fail(PETSC_ERR_ARG_WRONGSTATE, "There is no result yet. Call EPSSolve() first");
  return *data.results;
}

Index count_finite(EPS eps) {
  Report& report = results_of(eps).report;
  if (eps->n == 0) return 0;
  if (!report.finite) {
    const Report survey = survey_spectrum(eps);
    report.finite = survey.finite;
    report.common_null = survey.common_null;  // which ghosts elsewhere in the spectrum may have raised
  }
  return *report.finite;
}

Index count_infinite(EPS eps) {
  count_finite(eps);
  return eps->n == 0 ? 0 : results_of(eps).report.infinite(eps->n);
}

// Null if B has no null space of its own.
Solution* infinite_pairs(EPS eps) {
  EpsResults& results = results_of(eps);
  if (results.infinite_pairs) return &*results.infinite_pairs;
  if (results.report.rank + results.report.common_null >= eps->n) return nullptr;
  Mat a = nullptr, b = nullptr;
  check(EPSGetOperators(eps, &a, &b));
  const MemoryReserve reserve(comm_of(eps), eps->n);
  const DenseKind kind = choose_dense_kind(comm_of(eps), results.backend, eps->n, kWorkArrays, a, b);
  const auto team = std::make_shared<const Team>(comm_of(eps), kind, eps->n);
  return &results.infinite_pairs.emplace(team, read_problem(*team, a, b), data_of(eps).settings,
                                         Wanted{Wanted::kInfinite});
}

Index count_infinite_vectors(EPS eps) {
  const Solution* pairs = infinite_pairs(eps);
  return pairs == nullptr ? 0 : length(pairs->values);
}

void require_index(PetscInt i, Index count, const char* things) {
  if (i < 0 || i >= count)
    fail(PETSC_ERR_ARG_OUTOFRANGE, "The index ", i, " is out of range: there are ", count, " ", things,
         ", counted from 0");
}

const PairError& error_of(EPS eps, PetscInt i) {
  const EpsResults& results = results_of(eps);
  require_index(i, eps->nconv, "converged eigenvalues");
  return results.errors[eps->perm[i]];
}

}  // namespace
}  // namespace densesi

using namespace densesi;

PetscErrorCode EPSDenseSIGetShiftUsed(EPS eps, PetscReal* shift, PetscReal* scaled_shift) {
  return guarded([&] {
    give(shift, results_of(eps).report.shift);
    give(scaled_shift, results_of(eps).report.scaled_shift);
  });
}

PetscErrorCode EPSDenseSIGetGrowth(EPS eps, PetscReal* growth) {
  return guarded([&] { give(growth, results_of(eps).report.growth); });
}

PetscErrorCode EPSDenseSIGetRank(EPS eps, PetscInt* rank, PetscReal* discarded) {
  return guarded([&] {
    give(rank, results_of(eps).report.rank);
    give(discarded, results_of(eps).report.discarded);
  });
}

PetscErrorCode EPSDenseSIGetBackendUsed(EPS eps, DenseSIBackend* backend) {
  return guarded([&] { give(backend, results_of(eps).backend); });
}

PetscErrorCode EPSDenseSIGetCounts(EPS eps, PetscInt* finite, PetscInt* infinite, PetscInt* common_null) {
  return guarded([&] {
    give(finite, count_finite(eps));
    give(infinite, count_infinite(eps));
    give(common_null, results_of(eps).report.common_null);
  });
}

PetscErrorCode EPSDenseSIGetValueError(EPS eps, PetscInt i, PetscReal* error) {
  return guarded([&] { give(error, error_of(eps, i).value); });
}

PetscErrorCode EPSDenseSIGetDetermined(EPS eps, PetscInt i, PetscBool* determined) {
  return guarded([&] { give(determined, !error_of(eps, i).undetermined); });
}

PetscErrorCode EPSDenseSIGetProjection(EPS eps, PetscInt* count, PetscReal* level) {
  return guarded([&] {
    give(count, results_of(eps).report.projected);
    give(level, results_of(eps).report.noise_level);
  });
}

PetscErrorCode EPSDenseSIGetTurn(EPS eps, const char** description) {
  return guarded([&] { give(description, results_of(eps).turn.c_str()); });
}

PetscErrorCode EPSDenseSIGetCountCheck(EPS eps, PetscBool* confirmed, const char** description) {
  return guarded([&] {
    give(confirmed, results_of(eps).report.count.verdict == Count::kConfirmed);
    give(description, results_of(eps).count.c_str());
  });
}

PetscErrorCode EPSDenseSIGetBlamedMatrix(EPS eps, PetscInt* matrix) {
  return guarded([&] { give(matrix, checked_data_of(eps).blame); });
}

PetscErrorCode EPSDenseSIGetAlphaBeta(EPS eps, PetscInt i, PetscReal* alpha, PetscReal* beta) {
  return guarded([&] {
    results_of(eps);
    const bool finite = i >= 0 && i < eps->nconv;
    if (!finite) require_index(i, eps->nconv + count_infinite(eps), "converged and infinite eigenvalues");
    const Real value = finite ? std::real(eps->eigr[eps->perm[i]]) : 0;
    give(alpha, finite ? value / std::hypot(value, 1.0) : 1);
    give(beta, finite ? 1 / std::hypot(value, 1.0) : 0);
  });
}

PetscErrorCode EPSDenseSIGetNumInfiniteEigenvectors(EPS eps, PetscInt* count) {
  return guarded([&] { give(count, count_infinite_vectors(eps)); });
}

PetscErrorCode EPSDenseSIGetInfiniteEigenvector(EPS eps, PetscInt i, Vec v) {
  return guarded([&] {
    require_index(i, count_infinite_vectors(eps), "infinite eigenvectors");
    if (v == nullptr) return;
    const Matrix destination = write_vec(v);
    if (destination.rows() != eps->n) {
      fail(PETSC_ERR_ARG_SIZ, "The vector has ", destination.rows(), " entries and the problem has order ", eps->n,
           ". Make it with MatCreateVecs()");
    }
    infinite_pairs(eps)->deliver({i}, destination);
  });
}
