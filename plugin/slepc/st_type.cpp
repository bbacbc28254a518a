// SLEPc's solvers know shift-and-invert by the name "sinvert" and by its KSP, so this type turns into sinvert. What it
// adds is the factoring, which is done from A and B themselves: they may be Mats that PETSc cannot add, and only they
// tell where to move a shift that is an eigenvalue.
#include "slepc/st_type.hpp"

#include "slepc/backend_choice.hpp"
#include "slepc/boundary.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/mat_solver.hpp"

namespace densesi {
namespace {

struct MovedShift {
  Scalar* field;  // the ST's shift, or the target that stands for it
  Scalar from, to;
};

// Lives as long as the ST, because SLEPc creates the type anew each time that it reads -st_type densesi.
struct StData {
  DenseSIBackend backend = DENSESI_BACKEND_AUTO;
  std::optional<DenseSIBackend> backend_used;
  _STOps sinvert{};
  Owned<KSP> spare_ksp;  // the program's while the ST is of this type, and else this type's
  bool read_options = false;
  std::optional<MovedShift> moved;
};

StData& data_of(ST st) { return *static_cast<StData*>(st->data); }
Mat mass_of(ST st) { return st->nmat > 1 ? st->A[1] : nullptr; }

StData& lasting_data_of(ST st) {
  constexpr const char* kKey = "DenseSIData";
  PetscObject found = nullptr;
  check(PetscObjectQuery(object(st), kKey, &found));
  if (found == nullptr) {
    Owned<PetscContainer> container;
    check(PetscContainerCreate(PETSC_COMM_SELF, container.receive()));
    check(delete_with<StData>(container));
    check(PetscContainerSetPointer(container, new StData));
    found = object(PetscContainer(container));
    check(PetscObjectCompose(object(st), kKey, found));
  }
  void* data = nullptr;
  check(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(found), &data));
  return *static_cast<StData*>(data);
}

void swap_linear_solvers(ST st) {
  check(KSPReset(st->ksp));
  std::swap(st->ksp, *data_of(st).spare_ksp.receive());
}

PC preconditioner_of(ST st) {
  KSP ksp = nullptr;
  PC pc = nullptr;
  check(STGetKSP(st, &ksp));
  check(KSPGetPC(ksp, &pc));
  return pc;
}

void choose_our_factorization(ST st) {
  PC pc = preconditioner_of(st);
  check(KSPSetType(st->ksp, KSPPREONLY));
  check(PCSetType(pc, PCNONE));  // drops the settings of an earlier Cholesky
  check(PCSetType(pc, PCCHOLESKY));
  check(PCFactorSetMatSolverType(pc, MATSOLVERDENSESI));
}

// The program may have chosen another since.
bool has_our_factorization(ST st) {
  MatSolverType solver = nullptr;
  check(PCFactorGetMatSolverType(preconditioner_of(st), &solver));
  return solver != nullptr && std::string(solver) == MATSOLVERDENSESI;
}

void invalidate(ST st) {
  st->state = ST_STATE_INITIAL;
  st->opready = PETSC_FALSE;
}

void move_shift_back(ST st) {
  const std::optional<MovedShift> moved = std::exchange(data_of(st).moved, std::nullopt);
  if (moved && *moved->field == moved->to) *moved->field = moved->from;
}

ShiftedInverse factor_pencil(ST st, bool may_move) {
  constexpr Real kFactorArrays = 4;
  constexpr Real kImaginaryRounding = 1e-12;  // of the real part: a computed Rayleigh quotient is not quite real
  StData& data = data_of(st);
  Scalar& shift = st->sigma_set ? st->sigma : st->defsigma;
  if (!std::isfinite(std::real(shift)) || !(std::abs(std::imag(shift)) <= kImaginaryRounding * std::abs(shift))) {
    fail(PETSC_ERR_ARG_OUTOFRANGE, "The ST 'densesi' needs a real, finite shift, and has ", shift,
         ". Use -st_type sinvert for a complex one");
  }
  const Index order = order_of(st->A[0]);
  const DenseKind kind = choose_dense_kind(comm_of(st), data.backend, order, kFactorArrays, st->A[0], mass_of(st));
  const auto team = std::make_shared<const Team>(comm_of(st), kind, order);
  DenseProblem problem = read_problem(*team, st->A[0], mass_of(st));
  ShiftedInverse inverse(team, std::move(problem.a), std::move(problem.b), std::real(shift), may_move);
  data.backend_used = backend_of(kind);
  if (inverse.shift() != std::real(shift))
    data.moved = {&shift, std::exchange(shift, inverse.shift()), inverse.shift()};
  return inverse;
}

// Has sinvert form A - sigma B for the KSP, anew and never in the user's A.
void form_shifted_matrix(ST st, bool as_shell) {
  const Override<STMatMode> mode(st->matmode, as_shell ? ST_MATMODE_SHELL : ST_MATMODE_COPY);
  const Override<STStateType> state(st->state, ST_STATE_INITIAL);
  check(MatDestroy(&st->T[1]));
  check(data_of(st).sinvert.computeoperator(st));
  check(KSPSetOperators(st->ksp, st->P, st->P));
}

bool petsc_can_add(Mat a, Mat b) {
  return has_type(a, MATSEQDENSE, MATMPIDENSE, MATSEQAIJ, MATMPIAIJ) &&
         (b == nullptr || has_type(b, object(a)->type_name));
}

// The factors are those of the Hermitian part. An ST is not told whether the rest matters, so GMRES takes it in.
void iterate_on_true_matrix(KSP ksp) {
  constexpr Real kNearRounding = 1e-13;
  constexpr PetscInt kMostSteps = 100;  // the asymmetry is small, or was refused: a few steps do
  check(KSPSetType(ksp, KSPGMRES));
  check(KSPGMRESSetCGSRefinementType(ksp, KSP_GMRES_CGS_REFINE_ALWAYS));
  check(KSPSetTolerances(ksp, kNearRounding, 0, PETSC_DEFAULT, kMostSteps));
}

void renew_operator(ST st, bool may_move) {
  if (std::exchange(data_of(st).read_options, false)) choose_our_factorization(st);  // -st_pc_* were for another run
  move_shift_back(st);
  if (!has_our_factorization(st)) return form_shifted_matrix(st, st->matmode == ST_MATMODE_SHELL);

  PC pc = preconditioner_of(st);
  check(PCReset(pc));
  ShiftedInverse inverse = factor_pencil(st, may_move);
  form_shifted_matrix(st, !petsc_can_add(st->A[0], mass_of(st)));
  if (inverse.asymmetry() > 0) iterate_on_true_matrix(st->ksp);
  Mat factor = nullptr;
  check(PCFactorSetUpMatSolverType(pc));
  check(PCFactorGetMatrix(pc, &factor));
  supply_factors(factor, std::move(inverse));
}

PetscErrorCode compute_operator(ST st) {
  return guarded([&] { renew_operator(st, true); });
}

PetscErrorCode set_shift(ST st, PetscScalar shift) {
  return guarded([&] {
    if (st->P == nullptr) return;  // spectrum slicing leaves the factoring to another ST
    // Rayleigh quotient iteration aims at an eigenvalue, and says so by turning the KSP's errors off.
    PetscBool wants_regular = PETSC_TRUE;
    check(KSPGetErrorIfNotConverged(st->ksp, &wants_regular));
    move_shift_back(st);
    st->sigma = shift;
    st->sigma_set = PETSC_TRUE;
    invalidate(st);
    renew_operator(st, wants_regular != PETSC_FALSE);
    // SLEPc is about to write the shift as it was given, so a move has to wait for the next set-up.
    if (data_of(st).moved) return check(PCReset(preconditioner_of(st)));
    check(KSPSetUp(st->ksp));
    st->state = ST_STATE_SETUP;
    st->opready = PETSC_TRUE;
  });
}

PetscErrorCode set_up(ST st) {
  return guarded([&] {
    if (st->nmat > 2)
      fail(PETSC_ERR_SUP, "The ST 'densesi' does not support polynomial problems. Use -st_type sinvert");
    check(data_of(st).sinvert.setup(st));
  });
}

bool options_ask_for_plain_sinvert(ST st) {
  char type[64] = "";
  check(PetscOptionsGetString(object(st)->options, object(st)->prefix, "-st_type", type, sizeof type, nullptr));
  return std::string(type) == STSINVERT;
}

PetscErrorCode set_from_options(ST st, OptionItems PetscOptionsObject) {
  PetscOptionsHeadBegin(PetscOptionsObject, "ST densesi Options");
  const PetscErrorCode status = guarded([&] {
    if (options_ask_for_plain_sinvert(st)) {  // SLEPc saw no change of name
      check(PetscObjectChangeTypeName(object(st), STDENSESI));
      return check(STSetType(st, STSINVERT));
    }
    data_of(st).read_options = true;
    check(STDenseSISetBackend(st, read_backend_option(PetscOptionsObject, "-st_densesi_backend", "STDenseSISetBackend",
                                                      data_of(st).backend)));
  });
  PetscCall(close_on_error(PetscOptionsObject, status));
  PetscOptionsHeadEnd();
  return PetscErrorCode{};
}

PetscErrorCode view(ST st, PetscViewer viewer) {
  return guarded([&] {
    if (!has_type(viewer, PETSCVIEWERASCII)) return;
    const StData& data = data_of(st);
    const DenseSIBackend backend = st->opready ? data.backend_used.value_or(data.backend) : data.backend;
    check(PetscViewerASCIIPrintf(viewer, "  set up by densesi, backend: %s\n", DenseSIBackends[backend]));
    if (st->opready && data.moved) {
      check(PetscViewerASCIIPrintf(viewer, "  the shift is an eigenvalue, and was moved to %g\n",
                                   std::real(data.moved->to)));
    }
  });
}

PetscErrorCode destroy(ST st) {
  return guarded([&] {
    move_shift_back(st);
    swap_linear_solvers(st);
    st->data = nullptr;
  });
}

bool is_ours(ST st) { return st->ops->computeoperator == compute_operator; }

}  // namespace

PetscErrorCode create_st(ST st) {
  return guarded([&] {
    check(STSetType(st, STSINVERT));
    check(STSetTransform(st, PETSC_TRUE));  // or an ST with no EPS would not follow its shift and matrices
    st->data = &lasting_data_of(st);
    data_of(st).sinvert = *st->ops;
    data_of(st).read_options = false;
    st->ops->computeoperator = compute_operator;
    st->ops->setshift = set_shift;
    st->ops->setup = set_up;
    st->ops->postsolve = nullptr;  // which undoes a shift in place
    st->ops->setfromoptions = set_from_options;
    st->ops->view = view;
    st->ops->destroy = destroy;
    swap_linear_solvers(st);
    choose_our_factorization(st);
  });
}

}  // namespace densesi

using namespace densesi;

PetscErrorCode STDenseSISetBackend(ST st, DenseSIBackend backend) {
  return guarded([&] {
    if (!is_ours(st) || backend == data_of(st).backend) return;
    require_valid(backend);
    if (backend == DENSESI_BACKEND_MUMPS) {
      fail(PETSC_ERR_SUP,
           "The ST 'densesi' has no mumps back end. Use -st_type sinvert -st_pc_factor_mat_solver_type mumps");
    }
    data_of(st).backend = backend;
    invalidate(st);
  });
}

PetscErrorCode STDenseSIGetBackend(ST st, DenseSIBackend* backend) {
  return guarded([&] {
    if (!is_ours(st)) fail(PETSC_ERR_ARG_WRONG, "This ST is not of type densesi. Call STSetType(st, STDENSESI)");
    give(backend, data_of(st).backend);
  });
}
