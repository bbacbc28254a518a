#include "slepc/st_type.hpp"

#include "method/shifted_inverse.hpp"
#include "slepc/backend_choice.hpp"
#include "slepc/boundary.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

// Tells whether the matrices are still the ones that were factored.
using Fingerprint = std::vector<std::pair<PetscObjectId, PetscObjectState>>;

struct StData {
  DenseSIBackend backend = DENSESI_BACKEND_AUTO;
  Fingerprint fingerprint;
  SharedFactors shared;
  std::optional<ShiftedInverse> inverse;  // made at the first use, which under the direct solver never comes

  void forget_factors() {
    inverse.reset();
    shared.cache.factor.reset();
  }

  void forget_all() {
    forget_factors();
    shared.team.reset();
  }
};

StData& data_of(ST st) { return *static_cast<StData*>(st->data); }
Mat mass_of(ST st) { return st->nmat > 1 ? st->A[1] : nullptr; }

// Drops what was computed for other matrices or another shift.
StData& current_data_of(ST st) {
  if (!st->sigma_set) st->sigma = st->defsigma;
  if (std::imag(st->sigma) != 0 || !std::isfinite(std::real(st->sigma))) {
    fail(PETSC_ERR_ARG_OUTOFRANGE, "The ST 'densesi' needs a real, finite shift, and has ", st->sigma,
         ". Use -st_type sinvert for a complex one");
  }
  Fingerprint fingerprint;
  for (PetscInt k = 0; k < st->nmat; ++k) fingerprint.emplace_back(object(st->A[k])->id, object(st->A[k])->state);
  StData& data = data_of(st);
  if (reduced(comm_of(st), MPI_MAX, fingerprint != data.fingerprint ? 1 : 0) > 0) data.forget_all();
  if (std::real(st->sigma) != data.shared.cache.shift) data.forget_factors();
  data.fingerprint = std::move(fingerprint);
  data.shared.cache.shift = std::real(st->sigma);
  return data;
}

const ShiftedInverse& inverse_of(ST st) {
  constexpr Real kFactorArrays = 4;
  StData& data = current_data_of(st);
  if (data.inverse) return *data.inverse;
  const Index order = order_of(st->A[0]);
  if (!data.shared.team) {
    const DenseKind kind = choose_dense_kind(comm_of(st), data.backend, order, kFactorArrays, st->A[0], mass_of(st));
    data.shared.team = std::make_shared<const Team>(comm_of(st), kind, order);
  }
  return data.inverse.emplace(data.shared.team, read_problem(*data.shared.team, st->A[0], mass_of(st)),
                              data.shared.cache);
}

void multiply_by_mass(ST st, Vec x, Vec y) {
  check(mass_of(st) != nullptr ? MatMult(mass_of(st), x, y) : VecCopy(x, y));
}

PetscErrorCode apply(ST st, Vec x, Vec y) {
  return guarded([&] {
    const ShiftedInverse& inverse = inverse_of(st);
    multiply_by_mass(st, x, st->work[0]);
    inverse.solve(read_vec(st->work[0]), write_vec(y));
  });
}

// The transpose of a Hermitian matrix is its conjugate.
PetscErrorCode apply_transpose(ST st, Vec x, Vec y) {
  return guarded([&] {
    const ShiftedInverse& inverse = inverse_of(st);
    check(VecCopy(x, y));
    check(VecConjugate(y));
    inverse.solve(read_vec(y), write_vec(st->work[0]));
    multiply_by_mass(st, st->work[0], y);
    check(VecConjugate(y));
  });
}

// In a real build, imaginary holds the imaginary parts.
PetscErrorCode transform_back(ST st, PetscInt count, PetscScalar* values, PetscScalar* imaginary) {
  const StData& data = data_of(st);
  const Scalar shift =
      data.inverse && data.shared.cache.shift == std::real(st->sigma) ? data.inverse->shift() : st->sigma;
  for (PetscInt j = 0; j < count; ++j) {
    if (kComplex || imaginary[j] == Scalar(0)) {
      values[j] = shift + Scalar(1) / values[j];
    } else {
      const Real size = squared(values[j]) + squared(imaginary[j]);
      values[j] = shift + values[j] / size;
      imaginary[j] /= -size;
    }
  }
  return PetscErrorCode{};
}

PetscErrorCode get_bilinear_form(ST st, Mat* b) {
  *b = mass_of(st);
  return PetscObjectReference(object(*b));
}

PetscErrorCode set_up(ST st) {
  return guarded([&] {
    if (st->nmat > 2)
      fail(PETSC_ERR_SUP, "The ST 'densesi' does not support polynomial problems. Use -st_type sinvert");
    current_data_of(st);
    check(STSetWorkVecs(st, 1));
  });
}

PetscErrorCode set_from_options(ST st, OptionItems PetscOptionsObject) {
  PetscOptionsHeadBegin(PetscOptionsObject, "ST densesi Options");
  const PetscErrorCode status = guarded([&] {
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
    const DenseSIBackend backend = data.shared.team ? backend_of(data.shared.team->kind()) : data.backend;
    check(PetscViewerASCIIPrintf(viewer, "  backend: %s\n", DenseSIBackends[backend]));
    if (data.inverse && data.inverse->shift() != data.shared.cache.shift) {
      check(
          PetscViewerASCIIPrintf(viewer, "  the shift is an eigenvalue, and was moved to %g\n", data.inverse->shift()));
    }
  });
}

PetscErrorCode reset(ST st) {
  data_of(st).forget_all();
  return PetscErrorCode{};
}

PetscErrorCode destroy(ST st) {
  delete &data_of(st);
  st->data = nullptr;
  return PetscErrorCode{};
}

}  // namespace

SharedFactors* share_factors(ST st, DenseKind kind) {
  if (!has_type(st, STDENSESI)) return nullptr;
  StData& data = current_data_of(st);
  if (!data.shared.team && (data.backend == DENSESI_BACKEND_AUTO || data.backend == backend_of(kind))) {
    data.shared.team = std::make_shared<const Team>(comm_of(st), kind, order_of(st->A[0]));
  }
  return data.shared.team && data.shared.team->kind() == kind ? &data.shared : nullptr;
}

PetscErrorCode create_st(ST st) {
  return guarded([&] {
    st->data = new StData;
    st->usesksp = PETSC_FALSE;
    st->ops->apply = apply;
    st->ops->applytrans = apply_transpose;
    st->ops->backtransform = transform_back;
    st->ops->getbilinearform = get_bilinear_form;
    st->ops->setup = set_up;
    st->ops->setfromoptions = set_from_options;
    st->ops->view = view;
    st->ops->reset = reset;
    st->ops->destroy = destroy;
  });
}

}  // namespace densesi

using namespace densesi;

PetscErrorCode STDenseSISetBackend(ST st, DenseSIBackend backend) {
  return guarded([&] {
    if (!has_type(st, STDENSESI) || backend == data_of(st).backend) return;
    require_valid(backend);
    if (backend == DENSESI_BACKEND_MUMPS) {
      fail(PETSC_ERR_SUP,
           "The ST 'densesi' has no mumps back end. Use -st_type sinvert -st_pc_factor_mat_solver_type mumps");
    }
    data_of(st).forget_all();
    data_of(st).backend = backend;
  });
}

PetscErrorCode STDenseSIGetBackend(ST st, DenseSIBackend* backend) {
  return guarded([&] {
    if (!has_type(st, STDENSESI))
      fail(PETSC_ERR_ARG_WRONG, "This ST is not of type densesi. Call STSetType(st, STDENSESI)");
    give(backend, data_of(st).backend);
  });
}
