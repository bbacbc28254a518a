// SLEPc's solvers know shift-and-invert by the name "sinvert" and by its KSP, so this type turns into sinvert. What it
// adds is the factoring, which is done from A and B themselves: they may be Mats that PETSc cannot add, and only they
// tell where to move a shift that is an eigenvalue.
#include "slepc/st_type.hpp"

#include <cstring>
#include <map>

#include "matrix/reserve.hpp"
#include "slepc/attached.hpp"
#include "slepc/backend_choice.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/st_ksp.hpp"

namespace densesi {
namespace {

struct MovedShift {
  Scalar* field;  // the ST's shift, or the target that stands for it
  Scalar from, to;
};

// Tells whether the Mats are still the ones that were factored.
using Fingerprint = std::vector<std::pair<PetscObjectId, PetscObjectState>>;

// Lives as long as the ST, because SLEPc creates the type anew each time that it reads -st_type densesi.
struct StData {
  DenseSIBackend backend = DENSESI_BACKEND_AUTO;
  Asymmetry asymmetry = Asymmetry::kKept;
  _STOps sinvert{};
  KspSettings programs_ksp;
  bool read_options = false;
  bool slices = false;              // spectrum slicing keeps its own record of the shifts, so they must not move
  std::map<Real, WayOff> ways_off;  // from those of them that are eigenvalues

  // Of the operator that was last computed.
  std::shared_ptr<const ShiftedInverse> inverse;
  std::optional<Indices> unknowns;  // on which the pencil is regular; they serve every shift
  std::optional<DenseSIBackend> backend_used;
  Fingerprint fingerprint;
  Scalar shift = 0;
  std::optional<MovedShift> moved;
};

StData& data_of(ST st) { return *static_cast<StData*>(st->data); }
Mat mass_of(ST st) { return st->nmat > 1 ? st->A[1] : nullptr; }

KSP ksp_of(ST st) {
  KSP ksp = nullptr;
  check(STGetKSP(st, &ksp));
  return ksp;
}

Scalar& shift_of(ST st) { return st->sigma_set ? st->sigma : st->defsigma; }

Fingerprint fingerprint_of(ST st) {
  Fingerprint fingerprint;
  for (PetscInt k = 0; k < st->nmat; ++k) fingerprint.emplace_back(object(st->A[k])->id, object(st->A[k])->state);
  return fingerprint;
}

bool matrices_have_changed(ST st) {
  return reduced(comm_of(st), MPI_MAX, fingerprint_of(st) != data_of(st).fingerprint ? 1 : 0) > 0;
}

// In place, since a program may hold the answer of STGetType().
void write_type_name(ST st, const char (&name)[sizeof STSINVERT]) {
  std::memcpy(object(st)->type_name, name, sizeof name);
}

void invalidate(ST st) {
  // From the initial state, STSetMatrices() would keep work vectors of the old size.
  if (st->state == ST_STATE_SETUP) st->state = ST_STATE_UPDATED;
  st->opready = PETSC_FALSE;
}

void move_shift_back(ST st) {
  const std::optional<MovedShift> moved = std::exchange(data_of(st).moved, std::nullopt);
  if (moved && *moved->field == moved->to) *moved->field = moved->from;
}

void factor_pencil(ST st, bool may_move) {
  constexpr Real kFactorArrays = 4;
  constexpr Real kImaginaryRounding = 1e-12;  // of the real part: a computed Rayleigh quotient is not quite real
  StData& data = data_of(st);
  Scalar& shift = shift_of(st);
  if (!std::isfinite(std::real(shift)) || !(std::abs(std::imag(shift)) <= kImaginaryRounding * std::abs(shift))) {
    fail(PETSC_ERR_ARG_OUTOFRANGE, "The ST 'densesi' needs a real, finite shift, and has ", shift,
         ". Use -st_type sinvert for a complex one");
  }
  const Index order = order_of(st->A[0]);
  const MemoryReserve reserve(comm_of(st), order);
  const DenseKind kind = choose_dense_kind(comm_of(st), data.backend, order, kFactorArrays, st->A[0], mass_of(st));
  const auto team = std::make_shared<const Team>(comm_of(st), kind, order);
  const OnEigenvalue policy = data.slices ? OnEigenvalue::kTell : may_move ? OnEigenvalue::kMove : OnEigenvalue::kStay;
  data.inverse = std::make_shared<const ShiftedInverse>(team, read_problem(*team, st->A[0], mass_of(st)),
                                                        std::real(shift), policy, data.asymmetry, data.unknowns);
  data.unknowns = data.inverse->unknowns();
  if (data.slices) data.ways_off[std::real(shift)] = data.inverse->way_off();
  data.backend_used = backend_of(kind);
  const Real used = data.inverse->shift();
  if (used != std::real(shift)) data.moved = {&shift, std::exchange(shift, used), used};
}

// Has sinvert form A - sigma B for the KSP, anew and never in the user's A.
void form_shifted_matrix(ST st, bool as_shell) {
  const Override<STMatMode> mode(st->matmode, as_shell ? ST_MATMODE_SHELL : ST_MATMODE_COPY);
  const Override<STStateType> state(st->state, ST_STATE_INITIAL);
  check(MatDestroy(&st->T[1]));
  check(data_of(st).sinvert.computeoperator(st));
}

// The factors do not need the sum, so it is formed only where that is cheap.
bool is_sum_sparse(Mat a, Mat b) {
  return has_type(a, MATSEQAIJ, MATMPIAIJ) && (b == nullptr || has_type(b, object(a)->type_name));
}

// -st_pc_* and -st_ksp_type were meant for another run. The program's own later choice counts.
bool uses_our_factorization(ST st) {
  if (std::exchange(data_of(st).read_options, false)) choose_our_factorization(ksp_of(st));
  return has_our_factorization(ksp_of(st));
}

void renew_operator(ST st, bool may_move) {
  StData& data = data_of(st);
  data.inverse.reset();
  if (matrices_have_changed(st)) data.unknowns.reset();
  move_shift_back(st);
  if (uses_our_factorization(st)) {
    drop_factors(st->ksp);
    factor_pencil(st, may_move);
    const Override<Mat*> split_preconditioner(st->Psplit, nullptr);
    form_shifted_matrix(st, !is_sum_sparse(st->A[0], mass_of(st)));
  } else {
    form_shifted_matrix(st, st->matmode == ST_MATMODE_SHELL);
  }
  data.fingerprint = fingerprint_of(st);
  data.shift = shift_of(st);
}

// The factors are exact, so a preconditioner matrix of the program's has no part in them.
void ready_ksp(ST st) {
  if (uses_our_factorization(st)) return install_factors(st->ksp, st->P, data_of(st).inverse);
  check(KSPSetOperators(st->ksp, st->P, st->Pmat != nullptr ? st->Pmat : st->P));
}

PetscErrorCode compute_operator(ST st) {
  return guarded([&] {
    data_of(st).unknowns.reset();  // the matrices may have changed unseen
    renew_operator(st, true);
  });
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
    if (data_of(st).moved) return;
    ready_ksp(st);
    check(KSPSetUp(st->ksp));
    st->state = ST_STATE_SETUP;
    st->opready = PETSC_TRUE;
  });
}

PetscErrorCode set_up(ST st) {
  return guarded([&] {
    if (st->nmat > 2)
      fail(PETSC_ERR_SUP, "The ST 'densesi' does not support polynomial problems. Use -st_type sinvert");
    const StData& data = data_of(st);
    if (st->opready && st->P != nullptr) {
      const bool lacks_factors = uses_our_factorization(st) && !data.inverse;
      if (matrices_have_changed(st) || lacks_factors || shift_of(st) != data.shift) renew_operator(st, true);
      ready_ksp(st);
    }
    check(data.sinvert.setup(st));
  });
}

// One of sinvert's ways to apply the operator, for the matrices as they are by now.
template <auto Operation>
PetscErrorCode apply_afresh(ST st, Vec x, Vec y) {
  PetscCall(guarded([&] {
    if (!matrices_have_changed(st)) return;
    invalidate(st);
    check(STSetUp(st));
  }));
  return (data_of(st).sinvert.*Operation)(st, x, y);
}

// Sinvert's would undo a shift in place.
PetscErrorCode finish_solve(ST st) {
  write_type_name(st, STSINVERT);
  return PetscErrorCode{};
}

bool options_ask_for_plain_sinvert(ST st) {
  char type[64] = "";
  check(PetscOptionsGetString(object(st)->options, object(st)->prefix, "-st_type", type, sizeof type, nullptr));
  return std::string(type) == STSINVERT;
}

bool options_choose_a_linear_solver(ST st) {
  for (const char* name : {"-st_ksp_type", "-st_pc_type", "-st_pc_factor_mat_solver_type"}) {
    PetscBool given = PETSC_FALSE;
    check(PetscOptionsHasName(object(st)->options, object(st)->prefix, name, &given));
    if (given) return true;
  }
  return false;
}

PetscErrorCode set_from_options(ST st, OptionItems PetscOptionsObject) {
  PetscOptionsHeadBegin(PetscOptionsObject, "ST densesi Options");
  const PetscErrorCode status = guarded([&] {
    if (options_ask_for_plain_sinvert(st)) {  // SLEPc saw no change of name
      write_type_name(st, STDENSESI);
      return check(STSetType(st, STSINVERT));
    }
    // The KSP reads its options next, and one that holds factors refuses them. Set-up gives it the same factors again.
    if (options_choose_a_linear_solver(st)) {
      data_of(st).read_options = true;
      drop_factors(ksp_of(st));
      if (st->state == ST_STATE_SETUP) st->state = ST_STATE_UPDATED;
    }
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
    if (const Index left_out = st->opready && data.inverse ? order_of(st->A[0]) - length(data.inverse->unknowns()) : 0)
      check(PetscViewerASCIIPrintf(
          viewer, "  %s\n", text("unknowns left out, where A and B are both null or noise: ", left_out).c_str()));
    if (st->opready && data.moved) {
      check(PetscViewerASCIIPrintf(viewer, "  the shift is an eigenvalue, and was moved to %g\n",
                                   std::real(data.moved->to)));
    }
  });
}

PetscErrorCode reset(ST st) {
  data_of(st).inverse.reset();
  return PetscErrorCode{};
}

PetscErrorCode destroy(ST st) {
  return guarded([&] {
    move_shift_back(st);
    data_of(st).inverse.reset();
    restore_settings(ksp_of(st), data_of(st).programs_ksp);
    st->data = nullptr;
  });
}

}  // namespace

bool is_densesi_st(ST st) { return st->ops->computeoperator == compute_operator; }

PetscErrorCode create_st(ST st) {
  return guarded([&] {
    check(STSetType(st, STSINVERT));
    check(STSetTransform(st, PETSC_TRUE));  // or an ST with no EPS would not follow its shift and matrices
    st->data = &attached<StData>(st, "DenseSIData");
    data_of(st).sinvert = *st->ops;
    data_of(st).read_options = false;
    st->ops->computeoperator = compute_operator;
    st->ops->setshift = set_shift;
    st->ops->setup = set_up;
    st->ops->apply = apply_afresh<&_STOps::apply>;
    st->ops->applytrans = apply_afresh<&_STOps::applytrans>;
#if SLEPC_VERSION_GE(3, 21, 0)
    if (st->ops->applyhermtrans != nullptr) st->ops->applyhermtrans = apply_afresh<&_STOps::applyhermtrans>;
#endif
    st->ops->postsolve = finish_solve;
    st->ops->setfromoptions = set_from_options;
    st->ops->view = view;
    st->ops->destroy = destroy;
    st->ops->reset = reset;
    data_of(st).programs_ksp = settings_of(ksp_of(st));
    choose_our_factorization(st->ksp);
  });
}

void hand_to_slice(ST st, ST slice) {
  const std::string package = settings_of(ksp_of(slice)).package;
  const bool is_named = !package.empty() && package != MATSOLVERDENSESI && package != MATSOLVERPETSC;
  if (is_densesi_st(st) && !is_densesi_st(slice) && !is_named) check(STSetType(slice, STDENSESI));
  if (!is_densesi_st(slice)) return;
  if (!is_densesi_st(st)) {
    write_type_name(slice, STDENSESI);
    return check(STSetType(slice, STSINVERT));
  }
  check(STDenseSISetBackend(slice, data_of(st).backend));
  data_of(slice).asymmetry = Asymmetry::kAveraged;
  data_of(slice).slices = true;
  data_of(slice).ways_off.clear();
}

Real clear_of_eigenvalues(ST slice, Real end, Real outward) {
  if (!is_densesi_st(slice)) return end;
  // Slicing puts the least of numbers in the place of 0.
  for (const auto& [shift, way] : data_of(slice).ways_off) {
    if (std::abs(shift - end) <= 100 / PETSC_MAX_REAL) return end + way.step * (way.sign != 0 ? way.sign : outward);
  }
  return end;
}

void tell_st(ST st, bool hermitian, bool must_not_be_sinvert) {
  if (!is_densesi_st(st)) return;
  StData& data = data_of(st);
  // Lanczos needs a Hermitian operator, and loses more to a small asymmetry than averaging does.
  const Asymmetry asymmetry = hermitian ? Asymmetry::kAveraged : Asymmetry::kKept;
  if (std::exchange(data.asymmetry, asymmetry) != asymmetry && data.inverse && !data.inverse->is_exactly_hermitian())
    invalidate(st);
  write_type_name(st, must_not_be_sinvert ? STDENSESI : STSINVERT);
}

}  // namespace densesi

using namespace densesi;

PetscErrorCode STDenseSISetBackend(ST st, DenseSIBackend backend) {
  return guarded([&] {
    if (!is_densesi_st(st) || backend == data_of(st).backend) return;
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
    if (!is_densesi_st(st)) fail(PETSC_ERR_ARG_WRONG, "This ST is not of type densesi. Call STSetType(st, STDENSESI)");
    give(backend, data_of(st).backend);
  });
}
