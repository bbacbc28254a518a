#include "program/solve/request.hpp"

#include "matrix/input_check.hpp"
#include "modal/frequency.hpp"
#include "program/solve/study.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

// SLEPc then treats the band as any other interval.
void turn_band_into_interval() {
  if (string_option("-hz_interval").empty()) return;
  for (const char* other : {"-eps_interval", "-eps_target"}) {
    if (!string_option(other).empty())
      fail(PETSC_ERR_ARG_INCOMP, "both -hz_interval and ", other, " are given. Keep one");
  }
  Real ends[2] = {0, 0};
  PetscInt count = 2;
  check(PetscOptionsGetRealArray(nullptr, nullptr, "-hz_interval", ends, &count, nullptr));
  if (count < 2 || !(ends[0] < ends[1])) {
    fail(PETSC_ERR_ARG_WRONG, "the option -hz_interval takes the lower frequency, then the higher one");
  }
  for (Real& end : ends) end = value_at(end);
  check(PetscOptionsSetValue(nullptr, "-eps_interval", formatted("%.17g,%.17g", ends[0], ends[1]).c_str()));
}

void require_hermitian(const char* name, Mat mat) {
  const Sparse entries = read_sparse(comm_of(mat), mat, order_of(mat));
  on_first_rank(comm_of(mat), [&] { check_input(name, entries); });
}

bool has_negative_diagonal(Mat mat) {
  constexpr Real kNoise = 1e-5;  // as much as densesi takes for the error of a semidefinite B
  Owned<Vec> diagonal;
  Real least = 0, most = 0;
  check(MatCreateVecs(mat, diagonal.receive(), nullptr));
  check(MatGetDiagonal(mat, diagonal));
  check(VecMin(diagonal, nullptr, &least));
  check(VecMax(diagonal, nullptr, &most));
  return least < -kNoise * most;
}

// densesi checks the matrices itself. SLEPc's solvers believe the problem type, and a false one gives false values.
void declare_true_type(const MatPair& pencil, EPS eps) {
  const std::string asymmetry = asymmetry_of(pencil);
  if (!is_hermitian(eps)) return;
  for (const char* claim : {"-eps_hermitian", "-eps_gen_hermitian", "-eps_gen_indefinite"}) {
    if (!flag_option(claim)) continue;
    if (asymmetry.empty()) return;
    fail(PETSC_ERR_ARG_WRONG, "the matrices are not ", kComplex ? "Hermitian" : "symmetric", ". Leave out ", claim);
  }
  if (asymmetry.empty() && !has_indefinite_b(pencil)) return;
  declare_non_hermitian(eps);
  print_note(text(asymmetry.empty() ? "B is not positive semidefinite" : asymmetry.substr(0, asymmetry.find(" (")),
                  ", so the problem is solved as a non-Hermitian one"));
}

}  // namespace

Owned<EPS> requested_solver(const MatPair& pencil) {
  Owned<EPS> eps = make_eps(pencil, EPSDENSESI);
  turn_band_into_interval();
  check(EPSSetDimensions(eps, 10, PETSC_DEFAULT, PETSC_DEFAULT));
  check(EPSSetFromOptions(eps));
  EPSWhich which{};
  ST st = nullptr;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetST(eps, &st));
  if (which == EPSWhich{} && !is_limited_to_region(eps) && !has_type(st, STSINVERT, STCAYLEY)) {
    check(EPSSetWhichEigenpairs(eps, EPS_SMALLEST_REAL));
  }
  if (wants_comparison() && !has_type(EPS(eps), EPSDENSESI)) {  // -eps_type has named the peers' method
    const std::string peer = string_option("-eps_type");
    check(PetscOptionsSetValue(nullptr, "-eps_type", EPSDENSESI));
    check(EPSSetFromOptions(eps));
    check(PetscOptionsSetValue(nullptr, "-eps_type", peer.c_str()));
    string_option("-eps_type");  // marks it as used
  }
  if (!has_type(EPS(eps), EPSDENSESI)) declare_true_type(pencil, eps);
  return eps;
}

void choose_storage(MatPair& pencil, EPS eps) {
  const std::string type =
      string_option("-mat_type", is_full(pencil.a) && has_type(eps, EPSDENSESI) ? MATDENSE : MATAIJ);
  if (type == MATAIJ) return;
  pencil = convert(pencil, type.c_str());
  check(EPSSetOperators(eps, pencil.a, pencil.b));
}

bool counts_from_lowest(EPS eps) {
  EPSWhich which{};
  Scalar target = 0;
  Real lower = 0;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetTarget(eps, &target));
  check(EPSGetInterval(eps, &lower, nullptr));
  const bool from_below =
      std::real(target) <= 0 && lower <= 0 && !is_limited_to_region(eps) && string_option("-st_shift").empty();
  return from_below && which != EPS_LARGEST_REAL && which != EPS_LARGEST_MAGNITUDE;
}

std::string asymmetry_of(const MatPair& pencil) {
  return failure_of([&] {
    require_hermitian("A", pencil.a);
    if (pencil.b != nullptr) require_hermitian("B", pencil.b);
  });
}

bool has_indefinite_b(const MatPair& pencil) { return pencil.b != nullptr && has_negative_diagonal(pencil.b); }

bool wants_interval(EPS eps) {
  EPSWhich which{};
  Real lower = 0, upper = 0;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetInterval(eps, &lower, &upper));
  return which == EPS_ALL && lower < upper;
}

bool inverts(EPS eps) {
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  return has_type(st, STSINVERT, STCAYLEY);
}

bool is_limited_to_region(EPS eps) {
  RG region = nullptr;
  PetscBool trivial = PETSC_TRUE;
  check(EPSGetRG(eps, &region));
  check(RGIsTrivial(region, &trivial));
  return trivial == PETSC_FALSE;
}

bool is_hermitian(EPS eps) {
  PetscBool hermitian = PETSC_FALSE;
  check(EPSIsHermitian(eps, &hermitian));
  return hermitian == PETSC_TRUE;
}

bool has_converged(EPS eps) {
  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(eps, &reason));
  return reason >= 0;
}

}  // namespace densesi
