// The life of the EPS type: creation, set-up and destruction.
#include <slepc/private/bvimpl.h>

#include "slepc/eps_type.hpp"

namespace densesi {
namespace {

void refuse_unsupported(EPS eps) {
  const auto refuse_if = [](bool asked, const char* feature, const char* way_out) {
    if (asked) fail(PETSC_ERR_SUP, "The solver 'densesi' does not support ", feature, ". ", way_out);
  };
  refuse_if(is_structured(eps), "structured problem types", "Use -eps_type krylovschur");
  refuse_if(eps->balance != EPS_BALANCE_NONE, "balancing", "A Hermitian problem needs none: remove -eps_balance");
  refuse_if(eps->twosided, "the two-sided variant", "The left eigenvectors of a Hermitian problem are the right ones");
  PetscBool injective = PETSC_TRUE;
  if (has_type(eps->st, STSHELL)) check(STIsInjective(eps->st, &injective));
  refuse_if(!injective, "a shell ST without a back-transformation",
            "Say what is wanted with -eps_target or -eps_interval, and use -st_type shift");
  refuse_if(stops_at_threshold(eps), "the threshold stopping test", "Use -eps_interval");
  refuse_if(eps->stopping != EPSStoppingBasic, "a user-defined stopping test",
            "It does not iterate: use -eps_stop_basic");
  refuse_if(
      eps->which == EPS_LARGEST_IMAGINARY || eps->which == EPS_SMALLEST_IMAGINARY || eps->which == EPS_TARGET_IMAGINARY,
      "sorting by imaginary part", "Its eigenvalues are real");
}

// Krylov-Schur's defaults, but that a region alone asks for all that is in it.
void settle_what_is_wanted(EPS eps, EpsData& data) {
  ST st = eps->st;
  const bool inverts = has_type(st, STSINVERT, STCAYLEY);
  if (inverts && !st->sigma_set) st->sigma = st->defsigma;
  PetscBool no_region = PETSC_TRUE;
  check(RGIsTrivial(eps->rg, &no_region));
  const bool unset = eps->which == EPSWhich{};
  data.takes_whole_region = unset && !no_region;
  data.inverted_at.reset();
  if (unset && inverts && st->sigma_set) data.inverted_at = std::real(st->sigma);
  if (unset) {
    const bool all = data.takes_whole_region && eps->nev <= 1;
    data.loans.which.set(eps->which, all ? EPS_ALL : inverts ? EPS_TARGET_MAGNITUDE : EPS_LARGEST_MAGNITUDE);
  }
  if (is_unset(eps->nev)) data.loans.nev.set(eps->nev, 1);
}

// EPSSetOperators() leaves vectors of the old size if the EPS was not set up at the time.
void drop_vectors_of_another_size(EPS eps) {
  const bool differs =
      eps->V->m > 0 && (eps->V->n != eps->nloc || eps->V->N != eps->n);  // BVGetSizes() refuses an empty BV
  if (reduced(comm_of(eps), MPI_MAX, differs ? 1 : 0) == 0) return;
  check(BVDestroy(&eps->V));
  check(EPSGetBV(eps, &eps->V));
  check(VecDestroyVecs(eps->nwork, &eps->work));
  eps->nwork = 0;
}

PetscErrorCode set_up(EPS eps) {
  return guarded([&] {
    EpsData& data = data_of(eps);
    const bool type_was_unset = data.type_was_unset || data.loans.declared_hermitian();
    data.loans.repay(eps);
    data.results.reset();
    if (type_was_unset) data.loans.declare_hermitian(eps);  // the solve checks that it is true
    refuse_unsupported(eps);
    settle_what_is_wanted(eps, data);

    // Contour solvers are the ones that return true eigenvalues, whatever the ST.
    data.loans.category.set(eps->categ, has_type(eps->st, STPRECOND) ? EPS_CATEGORY_PRECOND : EPS_CATEGORY_CONTOUR);
    data.loans.purify.set(eps->purify, PETSC_FALSE);
    if (is_unset(eps->max_it)) data.loans.max_it.set(eps->max_it, 1);
    check(EPSSetInitialSpace(eps, 0, nullptr));

    // The basis gets its columns after the solve, when their number is known and the work arrays are gone.
    if (eps->V == nullptr) check(EPSGetBV(eps, &eps->V));
    drop_vectors_of_another_size(eps);
    resize_solution(eps, 1);
    data.loans.hide(eps);
  });
}

PetscErrorCode set_up_sort(EPS eps) {
  const auto use = [&](decltype(eps->sc->comparison) comparison, void* context = nullptr) {
    eps->sc->comparison = comparison;
    eps->sc->comparisonctx = context;
  };
  if (eps->which == EPS_LARGEST_MAGNITUDE) use(SlepcCompareLargestMagnitude);
  if (eps->which == EPS_SMALLEST_MAGNITUDE) use(SlepcCompareSmallestMagnitude);
  if (eps->which == EPS_LARGEST_REAL) use(SlepcCompareLargestReal);
  if (eps->which == EPS_SMALLEST_REAL || eps->which == EPS_ALL) use(SlepcCompareSmallestReal);
  if (eps->which == EPS_TARGET_MAGNITUDE || eps->which == EPS_TARGET_REAL) {
    use(SlepcCompareTargetReal, data_of(eps).inverted_at ? &eps->st->sigma : &eps->target);
  }
  eps->sc->map = nullptr;
  eps->sc->mapobj = nullptr;
  return guarded([&] {
    if (eps->sc->comparison == nullptr)
      fail(PETSC_ERR_ARG_WRONGSTATE, "EPS_WHICH_USER needs a comparison. Call EPSSetEigenvalueComparison()");
  });
}

// The last moment at which an unset problem type can be told from a non-Hermitian one.
PetscErrorCode note_problem_type(EPS eps) {
  data_of(eps).type_was_unset = eps->problem_type == EPSProblemType{};
  return PetscErrorCode{};
}

PetscErrorCode reset(EPS eps) {
  return guarded([&] {
    data_of(eps).loans.repay(eps);
    data_of(eps).results.reset();
  });
}

PetscErrorCode destroy(EPS eps) {
  const PetscErrorCode status = reset(eps);
  delete &data_of(eps);
  eps->data = nullptr;
  return status;
}

}  // namespace

void resize_solution(EPS eps, Index columns) {
  data_of(eps).loans.ncv.set(eps->ncv, static_cast<PetscInt>(std::max<Index>(columns, 1)));
  check(EPSAllocateSolution(eps, 0));
}

PetscErrorCode create_eps(EPS eps) {
  return guarded([&] {
    eps->data = new EpsData;
    eps->useds = PETSC_FALSE;
    eps->ops->setup = set_up;
    eps->ops->setupsort = set_up_sort;
    eps->ops->setdefaultst = note_problem_type;
    eps->ops->setfromoptions = set_eps_from_options;
    eps->ops->solve = solve_eps;
    eps->ops->view = view_eps;
    eps->ops->reset = reset;
    eps->ops->destroy = destroy;
  });
}

}  // namespace densesi
