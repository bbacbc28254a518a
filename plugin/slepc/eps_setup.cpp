// The life of the EPS type: creation, set-up and destruction.
//
// The settings of an EPS outlive its type. Set-up therefore fills in only what Krylov-Schur would, and with its values.
#include "slepc/eps_basis.hpp"
#include "slepc/eps_selection.hpp"

namespace densesi {
namespace {

void refuse_unsupported(EPS eps) {
  const auto refuse_if = [](bool asked, const char* feature, const char* way_out) {
    if (asked) fail(PETSC_ERR_SUP, "The solver 'densesi' does not support ", feature, ". ", way_out);
  };
  refuse_if(is_structured(eps), "structured problem types", "Use -eps_type krylovschur");
  refuse_if(eps->twosided, "the two-sided variant", "The left eigenvectors of a Hermitian problem are the right ones");
  PetscBool injective = PETSC_TRUE;
  if (has_type(eps->st, STSHELL)) check(STIsInjective(eps->st, &injective));
  refuse_if(!injective, "a shell ST without a back-transformation",
            "Say what is wanted with -eps_target or -eps_interval, and use -st_type shift");
  refuse_if(
      eps->which == EPS_LARGEST_IMAGINARY || eps->which == EPS_SMALLEST_IMAGINARY || eps->which == EPS_TARGET_IMAGINARY,
      "sorting by imaginary part", "Its eigenvalues are real");
}

// An ncv or mpd that suited this solve may be too small for another solver's nev, or far too large.
void withdraw_dimensions(EPS eps) {
  EpsData& data = data_of(eps);
  if (std::exchange(data.chosen_ncv, std::nullopt) == eps->ncv) eps->ncv = kUnset;
  if (std::exchange(data.chosen_mpd, std::nullopt) == eps->mpd) eps->mpd = kUnset;
}

// The last moment at which an unset problem type can be told from a non-Hermitian one.
PetscErrorCode note_problem_type(EPS eps) {
  if (eps->state == EPS_STATE_INITIAL) data_of(eps).type_loan.end();
  data_of(eps).type_was_unset = eps->problem_type == EPSProblemType{};
  return PetscErrorCode{};
}

PetscErrorCode set_up(EPS eps) {
  const PetscErrorCode status = guarded([&] {
    constexpr PetscInt kKrylovSchurIterations = 100;
    EpsData& data = data_of(eps);
    // It stays unset: the next solver must not take the matrices as Hermitian, and a later choice must show.
    if (data.type_was_unset) eps->problem_type = {};
    data.purify = eps->purify;
    data.results.reset();
    refuse_unsupported(eps);
    settle_what_is_wanted(eps);
    settle_dimensions(eps, data.most_pairs);
    if (is_unset(eps->max_it))
      eps->max_it = std::max(kKrylovSchurIterations, 2 * (eps->n / std::max<PetscInt>(eps->ncv, 1)));
    prepare_basis(eps);
    // Contour solvers are the ones that return true eigenvalues, whatever the ST.
    eps->categ = has_type(eps->st, STPRECOND) ? EPS_CATEGORY_PRECOND : EPS_CATEGORY_CONTOUR;
  });
  return note_failure(eps, status);
}

// EPSSetUp() calls this last, before it turns to the ST.
PetscErrorCode finish_set_up(EPS eps) {
  return guarded([&] {
    eps->purify = data_of(eps).purify;  // SLEPc has cleared it for this category, but the next solver may need it
    settle_order(eps);
    data_of(eps).stand_in.take_place(eps);
  });
}

PetscErrorCode reset(EPS eps) {
  data_of(eps).results.reset();
  data_of(eps).kept_for_b.reset();
  return PetscErrorCode{};
}

PetscErrorCode destroy(EPS eps) {
  const PetscErrorCode status = guarded([&] {
    withdraw_dimensions(eps);
    withdraw_default_which(eps);
    data_of(eps).type_loan.end();
    return_deflation_space(eps);
  });
  eps->categ = EPS_CATEGORY_KRYLOV;                           // Krylov-Schur sets none of its own
  if (eps->nev == 0 && asks_for_interval(eps)) eps->nev = 1;  // the count of an empty interval
  if (eps->problem_type == EPSProblemType{}) eps->ishermitian = eps->ispositive = PETSC_FALSE;
  delete &data_of(eps);
  eps->data = nullptr;
  return status;
}

}  // namespace

void settle_dimensions(EPS eps, Index pairs) {
  constexpr PetscInt kKrylovSchurSpareColumns = 15;
  EpsData& data = data_of(eps);
  withdraw_dimensions(eps);
  const PetscInt needed = std::min(eps->n, std::max(eps->nev, static_cast<PetscInt>(pairs)) + 1);
  if (eps->ncv < needed) {
    const PetscInt spare = is_unset(eps->mpd) ? std::max(eps->nev, kKrylovSchurSpareColumns) : eps->mpd;
    data.chosen_ncv = eps->ncv = std::min(eps->n, std::max(needed, eps->nev + spare));
  }
  if (is_unset(eps->mpd) || eps->nev + eps->mpd < eps->ncv) data.chosen_mpd = eps->mpd = eps->ncv;
}

PetscErrorCode create_eps(EPS eps) {
  return guarded([&] {
    eps->data = new EpsData;
    eps->useds = PETSC_FALSE;
    eps->ops->setdefaultst = note_problem_type;
    eps->ops->setup = set_up;
    eps->ops->setupsort = finish_set_up;
    eps->ops->setfromoptions = set_eps_from_options;
    eps->ops->solve = solve_eps;
    eps->ops->computevectors = restore_eigenvectors;
    eps->ops->view = view_eps;
    eps->ops->reset = reset;
    eps->ops->destroy = destroy;
  });
}

}  // namespace densesi
