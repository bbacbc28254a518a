#include "slepc/backend_choice.hpp"

#include "backend/capacity.hpp"
#include "backend/mumps/mumps.hpp"
#include "slepc/boundary.hpp"
#include "slepc/mat_reader.hpp"

const char* const DenseSIBackends[] = {"auto",           "lapack",           "scalapack", "mumps",
                                       "DenseSIBackend", "DENSESI_BACKEND_", nullptr};

namespace densesi {
namespace {

constexpr const char* kChoices = "Choose auto, lapack, scalapack or mumps";

// Where the back ends break even; see docs/parallel.md.
constexpr Index kSmallestOrderToSpread = 500;
constexpr Index kSmallestOrderToCondense = 500;
constexpr Real kLargestShareToCondense = 0.5;

#if defined(DENSESI_HAVE_SCALAPACK)
constexpr bool kHaveScalapack = true;
#else
constexpr bool kHaveScalapack = false;
#endif

#if defined(DENSESI_HAVE_MUMPS)
constexpr bool kHaveMumps = true;
#else
constexpr bool kHaveMumps = false;
#endif

}  // namespace

DenseSIBackend backend_option(PetscObject owner, const char* name, DenseSIBackend current) {
  char value[64] = "";
  PetscBool given = PETSC_FALSE, found = PETSC_FALSE;
  PetscInt choice = current;
  check(PetscOptionsGetString(owner->options, owner->prefix, name, value, sizeof value, &given));
  if (given) check(PetscEListFind(DENSESI_BACKEND_MUMPS + 1, DenseSIBackends, value, &choice, &found));
  if (given && !found) fail(PETSC_ERR_ARG_OUTOFRANGE, "There is no back end '", value, "' for ", name, ". ", kChoices);
  return static_cast<DenseSIBackend>(choice);
}

DenseSIBackend read_backend_option(OptionItems PetscOptionsObject, const char* name, const char* function,
                                   DenseSIBackend current) {
  PetscInt choice = backend_option(PetscOptionsObject->object, name, current);
  check(PetscOptionsEList(name, "Where the matrix operations run", function, DenseSIBackends, DENSESI_BACKEND_MUMPS + 1,
                          DenseSIBackends[current], &choice, nullptr));
  return static_cast<DenseSIBackend>(choice);
}

void require_valid(DenseSIBackend backend) {
  const auto value = static_cast<int>(backend);
  if (value < DENSESI_BACKEND_AUTO || value > DENSESI_BACKEND_MUMPS) {
    fail(PETSC_ERR_ARG_OUTOFRANGE, "There is no back end ", value, ". ", kChoices);
  }
}

DenseSIBackend backend_of(DenseKind kind) {
  return kind == DenseKind::kLapack ? DENSESI_BACKEND_LAPACK : DENSESI_BACKEND_SCALAPACK;
}

bool condenses(DenseSIBackend requested, Mat a, Mat b) {
  if (requested == DENSESI_BACKEND_MUMPS) {
    require_mumps();
    return true;
  }
  const Index order = order_of(a);
  if (!kHaveMumps || requested != DENSESI_BACKEND_AUTO || order < kSmallestOrderToCondense) return false;
  if (b == nullptr || !is_sparse(a) || !is_sparse(b)) return false;
  MatInfo storage;
  check(MatGetInfo(a, MAT_GLOBAL_SUM, &storage));
  const auto n = static_cast<Real>(order);
  return storage.nz_used <= n * n / 10 && static_cast<Real>(count_nonzero_rows(b)) <= kLargestShareToCondense * n;
}

DenseKind choose_dense_kind(MPI_Comm comm, DenseSIBackend requested, Index order, Real work_arrays, Mat a, Mat b) {
  const auto obstacle = [&](DenseKind kind) {
    Real arrays = work_arrays;
    for (Mat mat : {a, b}) arrays += mat == nullptr || is_read_in_place(mat, kind) ? 0 : 1;
    return why_too_large(comm, kind, order, arrays);
  };
  const bool spread =
      requested == DENSESI_BACKEND_SCALAPACK ||
      (requested != DENSESI_BACKEND_LAPACK && kHaveScalapack && size_of(comm) > 1 && order >= kSmallestOrderToSpread);
  const DenseKind kind = spread ? DenseKind::kScalapack : DenseKind::kLapack;
  if (const std::string reason = obstacle(kind); !reason.empty()) fail(PETSC_ERR_MEM, reason);
  return kind;
}

}  // namespace densesi
