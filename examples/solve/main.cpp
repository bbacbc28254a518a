// densesi-solve: eigenpairs of matrices in files.

#include <dlfcn.h>
#include <unistd.h>

#include <filesystem>

#include "files/load.hpp"
#include "slepc/mat_reader.hpp"
#include "solve/compare.hpp"
#include "solve/outputs.hpp"
#include "support/models.hpp"
#include "support/plot.hpp"
#include "support/program.hpp"
#include "support/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: densesi-solve [-f1 A [-f2 B]] [options]

Solves A v = lambda B v, for A Hermitian and B semidefinite or absent. With no
files, solves a cantilever with massless rotations (-elements N, default 100).
Files: Matrix Market, Harwell-Boeing, PETSc binary or triplets, gzipped or not.

  -eps_nev N           the N lowest pairs (default 10)
  -eps_target X        the pairs nearest X instead
  -eps_interval X,Y    all pairs from X to Y
  -eps_all             all finite pairs
  -eps_view            the shift, the growth, the rank of B and the back end
  -hz                  also show the frequencies sqrt(lambda) / (2 pi)
  -csv FILE            write index,eigenvalue,backward_error
  -vectors FILE        write the eigenvectors: Matrix Market if the name ends
                       in .mtx, else PETSc binary
  -plot FILE           draw error against eigenvalue (.png, .svg or .pdf)
  -compare             also run Krylov-Schur and LAPACK, and print one table
  -print_dll_append    print the option that loads densesi into other programs
  -help_slepc          list SLEPc's options, all of which work here
)";

std::string library_path() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&DenseSIRegister), &library);
  const std::filesystem::path file = std::filesystem::canonical(library.dli_fname);
  const std::filesystem::path unversioned = file.parent_path() / "libdensesi.so";
  return std::filesystem::exists(unversioned) ? unversioned : file;
}

void show_stage(const char* stage, void* /*context*/) { std::fprintf(stderr, "\r\033[K%s", stage); }

// The lowest pairs, unless an option or the ST says what is wanted.
void configure(EPS eps) {
  check(EPSSetDimensions(eps, 10, PETSC_DEFAULT, PETSC_DEFAULT));
  check(EPSSetFromOptions(eps));
  EPSWhich which{};
  ST st = nullptr;
  check(EPSGetWhichEigenpairs(eps, &which));
  check(EPSGetST(eps, &st));
  if (which != EPSWhich{} || !string_option("-rg_type").empty() || has_type(st, STSINVERT, STCAYLEY)) return;
  const bool krylov_on_our_st = has_type(st, STDENSESI) && !has_type(eps, EPSDENSESI);
  check(EPSSetWhichEigenpairs(eps, krylov_on_our_st ? EPS_TARGET_MAGNITUDE : EPS_SMALLEST_REAL));
}

// Full matrices multiply far faster as dense ones, but other solvers' factorizations need them sparse.
std::string storage_for(const MatPair& pencil, EPS eps) {
  MatInfo storage;
  check(MatGetInfo(pencil.a, MAT_GLOBAL_SUM, &storage));
  const bool full = storage.nz_used > std::pow(order_of(pencil.a), 2) / 2;
  return string_option("-mat_type", full && has_type(eps, EPSDENSESI) ? MATDENSE : MATAIJ);
}

Route solve(const MatPair& pencil, EPS eps) {
  EPSType type = nullptr;
  check(EPSGetType(eps, &type));
  const bool on_terminal = isatty(STDERR_FILENO) != 0 && order_of(pencil.a) >= 500;
  if (on_terminal) check(EPSDenseSISetStageMonitor(eps, show_stage, nullptr));
  Route route{type, "", 0, {}};
  route.failure = failure_of([&] {
    route.seconds = seconds_of([&] { check(EPSSolve(eps)); });
    if (on_terminal) show_stage("measuring the residuals", nullptr);
    route.pairs = measure(pencil, eps);
  });
  if (on_terminal) show_stage("", nullptr);
  return route;
}

Real frequency_of(Real value) { return std::copysign(std::sqrt(std::abs(value)), value) / (2 * std::acos(-1.0)); }

void print_pairs(const Measured& pairs, bool in_hertz, bool beside_beam) {
  print_line(formatted("%6s %22s %15s", "index", "eigenvalue", "backward error") +
             (in_hertz ? formatted(" %15s", "frequency/Hz") : "") +
             (beside_beam ? formatted(" %15s", "analytic/Hz") : ""));
  for (Index i = 0; i < length(pairs.values); ++i) {
    print_line(formatted("%6d %22.14g %15.1e", static_cast<int>(i), pairs.values[i], pairs.errors[i]) +
               (in_hertz ? formatted(" %15.7g", frequency_of(pairs.values[i])) : "") +
               (beside_beam ? formatted(" %15.7g", frequency_of(cantilever_eigenvalue(i))) : ""));
  }
}

std::string summary_of(EPS eps, const Route& route, Index order) {
  std::string line =
      text(route.name, ": ", route.pairs.values.size(), " finite eigenvalues in ", route.seconds, " s; order ", order);
  if (!has_type(eps, EPSDENSESI)) return line;
  PetscInt rank = 0;
  Real discarded = 0;
  check(EPSDenseSIGetRank(eps, &rank, &discarded));
  return text(line, ", rank of B ", rank, discarded > 1e-13 ? text(" after dropping ", discarded, " of its norm") : "");
}

// Whether pair i is mode i of the beam.
bool counts_from_lowest(EPS eps) {
  EPSWhich which{};
  check(EPSGetWhichEigenpairs(eps, &which));
  Scalar target = 0;
  Real lower = 0;
  check(EPSGetTarget(eps, &target));
  check(EPSGetInterval(eps, &lower, nullptr));
  const bool from_below =
      std::real(target) <= 0 && lower <= 0 && string_option("-rg_type").empty() && string_option("-st_shift").empty();
  return from_below && which != EPS_LARGEST_REAL && which != EPS_LARGEST_MAGNITUDE;
}

void run() {
  if (flag_option("-print_dll_append")) return print_line("-dll_append " + library_path());
  const std::string path_a = string_option("-f1"), path_b = string_option("-f2");
  const bool beam = path_a.empty(), comparing = flag_option("-compare");
  if (beam && !path_b.empty()) fail(PETSC_ERR_ARG_WRONG, "-f2 gives B, but there is no -f1 for A. See -help");
  const Outputs outputs({path_a, path_b});
  const Index elements = count_option("-elements", 100);
  MatPair pencil =
      beam ? mats_of(PETSC_COMM_WORLD, cantilever(elements)) : load_pencil(PETSC_COMM_WORLD, path_a, path_b);
  if (beam)
    print_line(text("A steel cantilever of ", elements, " elements, with lumped masses and massless rotations"));

  const Owned<EPS> eps = make_eps(pencil, EPSDENSESI);
  configure(eps);
  if (comparing) check(EPSSetType(eps, EPSDENSESI));
  if (const std::string type = storage_for(pencil, eps); type != MATAIJ) {
    pencil = convert(pencil, type.c_str());
    check(EPSSetOperators(eps, pencil.a, pencil.b));
  }
  const Route route = solve(pencil, eps);
  const std::vector<Route> routes = comparing ? compare(pencil, eps, route) : std::vector<Route>{route};
  if (!route.failure.empty()) {
    const std::string culprit = route.failure.rfind("A is", 0) == 0   ? path_a
                                : route.failure.rfind("B is", 0) == 0 ? path_b
                                                                      : "";
    fail(PETSC_ERR_LIB, culprit, culprit.empty() ? "" : ": ", route.failure);
  }
  if (!comparing) {
    print_line(summary_of(eps, route, order_of(pencil.a)));
    print_pairs(route.pairs, beam || flag_option("-hz"), beam && counts_from_lowest(eps));
  }

  outputs.write_csv(route.pairs);
  outputs.write_vectors(eps, pencil.a);
  Panel panel;
  for (const Route& each : routes) panel.series.push_back({each.name, each.pairs.values, each.pairs.errors});
  if (!outputs.plot.empty()) on_first_rank(PETSC_COMM_WORLD, [&] { plot(outputs.plot, {panel}); });

  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(eps, &reason));
  if (reason < 0)
    fail(PETSC_ERR_NOT_CONVERGED, "some wanted pairs did not converge (", EPSConvergedReasons[reason],
         "). See -eps_view");
}

// PETSc ignores what it does not know, and a file name without -f1 would silently give the beam.
void refuse_stray_arguments(int argc, char** argv) {
  for (int k = 1; k < argc; ++k) {
    if (argv[k][0] != '-' && (k == 1 || argv[k - 1][0] != '-')) {
      fail(PETSC_ERR_ARG_WRONG, "'", argv[k], "' belongs to no option. Give the files as -f1 A -f2 B");
    }
  }
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) {
  return densesi::run_program(argc, argv, densesi::kUsage, [&] {
    densesi::refuse_stray_arguments(argc, argv);
    densesi::run();
  });
}
