// One solve: from the Mats to the method, and from its pairs to the basis of the EPS.
#include "backend/capacity.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "matrix/reserve.hpp"
#include "slepc/backend_choice.hpp"
#include "slepc/eps_basis.hpp"
#include "slepc/eps_progress.hpp"
#include "slepc/eps_selection.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

struct Solved {
  Solution solution;
  DenseSIBackend backend;
};

Index deflation_count(EPS eps) { return std::max<Index>(0, eps->nds); }

void read_deflation_space(EPS eps, const View& space) {
  for (Index j = 0; j < space.cols(); ++j) {
    const Matrix vector = read_vec(data_of(eps).deflation[j]);
    if (vector.rows() != eps->n) {
      fail(PETSC_ERR_ARG_SIZ, "A deflation vector has ", vector.rows(), " entries and the problem has order ", eps->n,
           ". Set the space again");
    }
    remap(comm_of(eps), space.columns(j, 1), vector);
  }
}

Solved solve_with_mumps(EPS eps, Mat a, Mat b, const Wanted& wanted) {
  MPI_Comm comm = comm_of(eps);
  SparseProblem problem{read_sparse(comm, a, eps->n), read_sparse(comm, b, eps->n), {}};
  agree(comm, [&] { problem.deflation = Matrix(Layout::first_rank(comm), eps->n, deflation_count(eps)); });
  read_deflation_space(eps, problem.deflation);
  const auto team_for = [&](Index order) {
    return std::make_shared<const Team>(comm, choose_condensed_kind(comm, order, kWorkArrays), order);
  };
  return {Solution(comm, std::move(problem), data_of(eps).settings, wanted, team_for), DENSESI_BACKEND_MUMPS};
}

// Most programs solve once, so nothing is kept until B has come a second time. The basis of overlap_tol is the
// exception: it saves half of a solve, and needs no copy. Neither is worth a lack of memory.
std::shared_ptr<KeptMass> kept_for(EPS eps, const View& b) {
  const EpsData& data = data_of(eps);
  const auto [kept, is_new] = data.kept_for_b->preparation.for_matrix(b);
  if (reduced(comm_of(eps), kMax, is_new ? 1 : 0) > 0 && !data.settings.overlap_tolerance) return nullptr;
  return why_too_large(comm_of(eps), data.kept_for_b->team->kind(), eps->n, kWorkArrays + 1).empty() ? kept : nullptr;
}

Solved solve_on_backend(EPS eps, const Wanted& wanted) {
  EpsData& data = data_of(eps);
  MPI_Comm comm = comm_of(eps);
  Mat a = nullptr, b = nullptr;
  check(EPSGetOperators(eps, &a, &b));
  if (data.may_condense() && condenses(data.backend, a, b)) return solve_with_mumps(eps, a, b, wanted);

  const DenseKind kind = choose_dense_kind(comm, data.backend, eps->n, kWorkArrays, a, b);
  if (!data.kept_for_b || data.kept_for_b->team->kind() != kind || data.kept_for_b->order != eps->n)
    data.kept_for_b = std::make_unique<KeptForB>(std::make_shared<const Team>(comm, kind, eps->n), eps->n);
  const auto team = data.kept_for_b->team;
  DenseProblem problem = read_problem(*team, a, b);
  if (problem.b) problem.kept = kept_for(eps, *problem.b);
  problem.deflation = team->matrix(eps->n, deflation_count(eps));
  read_deflation_space(eps, problem.deflation);
  return {Solution(team, problem, data.settings, wanted), backend_of(kind)};
}

Solved solve_problem(EPS eps, const Wanted& wanted) {
  data_of(eps).blame = Blame::kNeither;
  try {
    return solve_on_backend(eps, wanted);
  } catch (const Failure& failure) {
    data_of(eps).blame = failure.blame();
    throw;
  }
}

// Writes the vectors to the basis, and returns their errors.
std::vector<PairError> store_vectors(EPS eps, Solution& solution, const Indices& chosen) {
  require_room_for_vectors(eps->V, length(chosen));
  resize_solution(eps, length(chosen));
  PetscInt stride = 0;
  Scalar* entries = nullptr;
  check(get_leading_dimension(eps->V, &stride));
  check(BVGetArray(eps->V, &entries));
  const Matrix basis(View(row_layout(comm_of(eps), eps->nloc), eps->n, length(chosen), entries, stride),
                     {entries, [eps](Scalar* array) { (void)BVRestoreArray(eps->V, &array); }});
  std::vector<PairError> errors = solution.deliver(chosen, basis);
  if (eps->isgeneralized && !eps->ispositive) {  // SLEPc's convention for such a declared problem type
    Reals factors = squared_lengths(basis);
    for (Real& factor : factors) factor = 1 / std::sqrt(factor);
    scale_columns(basis, factors);
  }
  return errors;
}

// The method averages a matrix with its adjoint, which would rob a problem that is not Hermitian of its damping.
void refuse_declared_asymmetry(EPS eps, const Report& report) {
  const Real asymmetry = std::max(report.asymmetry_a, report.asymmetry_b);
  if (eps->ishermitian || asymmetry <= std::max(eps->tol, attainable_error(eps->n))) return;
  data_of(eps).blame = asymmetry == report.asymmetry_a ? Blame::kA : Blame::kB;
  fail(PETSC_ERR_ARG_WRONG, data_of(eps).blame == Blame::kA ? "A" : "B", " is not ",
       kComplex ? "Hermitian" : "symmetric", " (by ", asymmetry, " of its norm, above the tolerance of ", eps->tol,
       "), and the problem type says so. Use -eps_type krylovschur, or declare the problem Hermitian to have that ",
       "averaged out");
}

bool has_converged(EPS eps, const Report& report, Real value, const PairError& error) {
  const Settings& settings = data_of(eps).settings;
  if (eps->conv != EPS_CONV_USER || !settings.refine) return passes_its_checks(error, eps->n, report, settings);
  if (!has_digits(error, report, settings)) return false;
  const Real residual = error.backward * (report.norm_a + std::abs(value) * report.norm_b);
  Real verdict = 0;
  check(eps->converged(eps, value, 0, residual, &verdict, eps->convergedctx));
  return verdict < eps->tol;
}

// Monitors hear of the pairs first as candidates, which is all that -eps_monitor prints, and then as converged. They
// undo the spectral transformation on what they are given, and these eigenvalues are true ones already.
void call_monitors(EPS eps) {
  const Override<decltype(eps->st->ops->backtransform)> back_transform(eps->st->ops->backtransform, nullptr);
  check(EPSMonitor(eps, 0, 0, eps->eigr, eps->eigi, eps->errest, eps->nconv));
  check(EPSMonitor(eps, eps->its, eps->nconv, eps->eigr, eps->eigi, eps->errest, eps->nconv));
}

// Takes in what SLEPc lets a program do between set-up and solve.
void begin_solve(EPS eps) {
  eps->state = EPS_STATE_INITIAL;  // so that a solve after a failure starts afresh
  if (eps->st->matmode == ST_MATMODE_INPLACE && eps->st->opready) check(STPostSolve(eps->st));  // A holds its shift
  settle_order(eps);
  data_of(eps).settings.tolerance = eps->tol;
  if (eps->problem_type == EPSProblemType{}) {  // taken as Hermitian, which the method checks
    eps->ishermitian = PETSC_TRUE;
    eps->ispositive = eps->isgeneralized;
  }
}

void return_pairs(EPS eps, Solution& solution, EpsResults& results) {
  Indices chosen = select_pairs(eps, solution);
  const StageScope stage(results.backend == DENSESI_BACKEND_MUMPS ? Stage::kExpand : Stage::kStore);
  std::vector<PairError> errors = store_vectors(eps, solution, chosen);
  const Indices inside = indices_where(length(chosen), [&](Index k) {
    const Real value = solution.values[chosen[k]];
    return !asks_for_interval(eps) || (eps->inta - value <= errors[k].value && value - eps->intb <= errors[k].value);
  });
  const Indices converged =
      pick(inside, indices_where(length(inside), [&](Index k) {
             return has_converged(eps, results.report, solution.values[chosen[inside[k]]], errors[inside[k]]);
           }));
  results.unconverged = length(inside) - length(converged);
  if (length(converged) < length(chosen)) {
    chosen = pick(chosen, converged);
    errors = store_vectors(eps, solution, chosen);
  }
  for (Index k = 0; k < length(chosen); ++k) {
    eps->eigr[k] = solution.values[chosen[k]];
    eps->eigi[k] = 0;
    eps->errest[k] = errors[k].backward;
    results.errors.push_back(errors[k]);
    eps->perm[k] = static_cast<PetscInt>(k);
  }
  eps->nconv = static_cast<PetscInt>(chosen.size());
}

}  // namespace

Report survey_spectrum(EPS eps) {
  const MemoryReserve reserve(comm_of(eps), eps->n);
  const Progress progress(eps, eps->n);
  return solve_problem(eps, {}).solution.report;
}

PetscErrorCode solve_eps(EPS eps) {
  const PetscErrorCode status = guarded([&] {
    EpsData& data = data_of(eps);
    begin_solve(eps);
    const Real start = MPI_Wtime();
    EpsResults results;
    if (eps->n > 0) {
      const MemoryReserve reserve(comm_of(eps), eps->n);
      const Progress progress(eps, data.most_pairs);
      Solved solved = solve_problem(eps, wanted_by(eps));
      results.report = solved.solution.report;
      results.backend = solved.backend;
      data.settings.input_error = results.report.input_error;  // which printed digits may have raised
      refuse_declared_asymmetry(eps, results.report);
      results.turn = describe_turn(results.report);
      results.count = describe_count(results.report);

      return_pairs(eps, solved.solution, results);
    }
    Mat b = nullptr;
    check(EPSGetOperators(eps, nullptr, &b));
    check(BVSetMatrix(eps->V, eps->ispositive ? b : nullptr,
                      results.report.turn == Turn::kNone ? PETSC_FALSE : PETSC_TRUE));
    results.deflation = std::exchange(data.deflation, {});
    results.seconds = MPI_Wtime() - start;
    eps->nds = 0;
    if (asks_for_interval(eps)) eps->nev = eps->nconv;  // as spectrum slicing reports the count
    settle_dimensions(eps, eps->nconv);
    eps->its = results.report.attempts;
    const bool complete = results.unconverged == 0 && results.report.count.verdict != Count::kRefuted;
    eps->reason = complete ? EPS_CONVERGED_TOL : EPS_DIVERGED_BREAKDOWN;
    data.results = std::move(results);
    data.type_loan.offer(eps);
    call_monitors(eps);
    report_on_solve(eps, *data.results);
    if (b != nullptr && !eps->ishermitian && !eps->ispositive && eps->nconv > 1) make_basis_orthonormal(eps);
    data.stand_in.take_place(eps);
  });
  return note_failure(eps, status);
}

}  // namespace densesi
