#include "program/solve/iteration.hpp"

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "program/solve/printing.hpp"
#include "program/solve/request.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

Scalars diagonal_entries(Mat mat) {
  Owned<Vec> diagonal;
  check(MatCreateVecs(mat, diagonal.receive(), nullptr));
  check(MatGetDiagonal(mat, diagonal));
  return entries_of(read_vec(diagonal));
}

// |v|^T |M| |v|
Reals absolute_forms(Mat mat, EPS eps, const Indices& indices) {
  if (mat == nullptr) return quadratic_forms(mat, eps, indices);
  Sparse moduli = read_sparse(comm_of(mat), mat, order_of(mat));
  for (Entry& entry : moduli.entries) entry.value = modulus(entry.value);
  return quadratic_forms(make_sparse_mat(comm_of(mat), moduli), eps, indices, modulus);
}

// Of A - shift B. MUMPS has no inertia of a complex Hermitian matrix.
std::optional<Index> negative_pivots([[maybe_unused]] const MatPair& pencil, [[maybe_unused]] Real shift) {
#if defined(PETSC_HAVE_MUMPS) && !defined(PETSC_USE_COMPLEX)
  PetscInt negative = 0;
  const std::string failure = failure_of([&] {
    const MatPair sparse = convert(pencil, MATAIJ);
    Owned<Mat> shifted, factor;
    check(MatDuplicate(sparse.a, MAT_COPY_VALUES, shifted.receive()));
    check(MatSetOption(shifted, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    check(sparse.b != nullptr ? MatAXPY(shifted, -shift, sparse.b, DIFFERENT_NONZERO_PATTERN)
                              : MatShift(shifted, -shift));
    check(MatSetOption(shifted, MAT_SYMMETRIC, PETSC_TRUE));
    MatFactorInfo info;
    MatFactorError error = MAT_FACTOR_NOERROR;
    check(MatFactorInfoInitialize(&info));
    check(MatGetFactor(shifted, MATSOLVERMUMPS, MAT_FACTOR_CHOLESKY, factor.receive()));
    check(MatMumpsSetIcntl(factor, 13, 1));    // or it gives no inertia on several ranks
    check(MatMumpsSetIcntl(factor, 14, 200));  // percent of room for the pivots that are put off
    check(MatCholeskyFactorSymbolic(factor, shifted, nullptr, &info));
    check(MatCholeskyFactorNumeric(factor, shifted, &info));
    check(MatFactorGetError(factor, &error));
    if (error != MAT_FACTOR_NOERROR) fail(PETSC_ERR_LIB, "MUMPS failed");
    check(MatGetInertia(factor, &negative, nullptr, nullptr));
  });
  if (failure.empty()) return negative;
#endif
  return std::nullopt;
}

}  // namespace

Real target_for_lowest(const MatPair& pencil) {
  constexpr Real kOffset = 1e-10;  // far above rounding, and not far beyond the lowest modes of a fine mesh
  const Scalars a = diagonal_entries(pencil.a),
                b = pencil.b != nullptr ? diagonal_entries(pencil.b) : Scalars(a.size(), 1);
  Real softest = kInfinity;
  for (Index i = 0; i < length(a); ++i) {
    if (a[i] != Scalar(0) && b[i] != Scalar(0)) softest = std::min(softest, std::abs(a[i] / b[i]));
  }
  return std::isfinite(softest) ? -kOffset * softest : 0;
}

void invert_by_default(EPS eps) {
  if (!string_option("-st_type").empty()) return;
#if defined(PETSC_HAVE_MUMPS)
  invert_with_mumps(eps);
#else
  set_st_type(eps, STDENSESI);
#endif
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  check(STSetFromOptions(st));
}

Index most_finite(const MatPair& pencil) {
  return pencil.b != nullptr ? count_nonzero_rows(pencil.b) : order_of(pencil.a);
}

void iterate_for_nearest(EPS eps, Real target, Index count, Index most) {
  constexpr Index kLeastSpare = 15;  // as SLEPc has it
  const Index chosen = string_option("-eps_ncv").empty() ? 0 : count_option("-eps_ncv", 1);
  const Index basis =
      std::min({chosen > count ? chosen : count + std::max(count, kLeastSpare), most + 1, order_of(pencil_of(eps).a)});
  want_nearest(eps, target, count);
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  check(STSetShift(st, target));
  check(EPSSetDimensions(eps, static_cast<PetscInt>(count), static_cast<PetscInt>(basis), PETSC_DEFAULT));
}

std::optional<Real> shift_clear_of(const Reals& values, Real shift) {
  constexpr Real kWidestGap = 1e4;  // which costs four digits
  constexpr Real kStep = 0.1;       // of the distance to the next, so that no more pairs are needed
  Reals distances;
  for (Real value : values) distances.push_back(std::abs(value - shift));
  std::sort(distances.begin(), distances.end());
  const auto gap = std::adjacent_find(distances.begin(), distances.end(),
                                      [](Real near, Real far) { return far > kWidestGap * near; });
  return gap == distances.end() ? std::nullopt : std::optional(shift - kStep * gap[1]);
}

// What the iteration has left, and what rounding does in a factorization.
Reals estimated_value_errors(const MatPair& pencil, EPS eps, const Reals& values) {
  constexpr Real kRounding = 4 * kEpsilon;
  const Indices all = range(length(values));
  const Reals stiffnesses = quadratic_forms(pencil.a, eps, all), masses = quadratic_forms(pencil.b, eps, all);
  const Reals in_a = absolute_forms(pencil.a, eps, all), in_b = absolute_forms(pencil.b, eps, all);
  Reals errors;
  for (Index i : all) {
    Real estimate = 0;
    check(EPSGetErrorEstimate(eps, static_cast<PetscInt>(i), &estimate));
    const Real size = std::abs(values[i]), off = std::abs(stiffnesses[i] - values[i] * masses[i]);
    errors.push_back(estimate * size + (off + kRounding * (in_a[i] + size * in_b[i])) / std::abs(masses[i]));
  }
  return errors;
}

// With a semidefinite B each eigenvalue below the shift gives a negative pivot, and multipliers give some at every
// shift. With a definite A, as in buckling, each eigenvalue between 0 and the shift does.
std::optional<Index> count_between(const MatPair& pencil, Real lower, Real upper) {
  constexpr Real kFarBelow = -1e3;  // times the ratio of the norms
  const bool buckles = has_indefinite_b(pencil);
  if (!asymmetry_of(pencil).empty() || (buckles && negative_pivots(pencil, 0) != 0)) return std::nullopt;
  const std::optional<Index> to_upper = negative_pivots(pencil, upper);
  if (lower == -kInfinity) lower = kFarBelow * std::max(std::abs(upper), norm_of(pencil.a) / norm_of(pencil.b));
  const std::optional<Index> to_lower = to_upper ? negative_pivots(pencil, lower) : std::nullopt;
  if (!to_upper || !to_lower) return std::nullopt;
  return buckles && lower < 0 && upper > 0 ? *to_upper + *to_lower : std::abs(*to_upper - *to_lower);
}

}  // namespace densesi
