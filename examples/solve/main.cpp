// densesi-solve: eigenpairs of matrices in files.

#include <unistd.h>

#include <filesystem>

#include "files/bytes.hpp"
#include "files/load.hpp"
#include "slepc/mat_reader.hpp"
#include "solve/advice.hpp"
#include "solve/outputs.hpp"
#include "solve/request.hpp"
#include "support/command_line.hpp"
#include "support/models.hpp"
#include "support/program.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: densesi-solve [-f1 A [-f2 B]] [options]
Solves A v = lambda B v, for Hermitian A and B, one of them semidefinite.

  -f1 A              a file, or - for standard input: Matrix Market, Harwell-
                     Boeing, PETSc binary, Octave, Abaqus, triplets or a table
  -f2 B              the same for B; without it the problem is a standard one
  -elements N        with no files: a cantilever of N elements (default 100)
  -eps_nev N         the N lowest pairs (default 10)
  -eps_target X      the pairs nearest X instead
  -eps_interval X,Y  all pairs from X to Y
  -hz_interval X,Y   all pairs from X to Y Hz
  -eps_all           all finite pairs
  -hz                also show the frequencies sqrt(lambda) / (2 pi)
  -csv FILE          write the table, by default index,eigenvalue,backward_error
  -csv_columns LIST  of those three, value_error, hz, rad_per_s and period
  -vectors FILE      write the eigenvectors, as .mtx or else as PETSc binary
  -plot FILE         draw error against eigenvalue (.png, .svg or .pdf)
  -compare           also run Krylov-Schur and LAPACK, and print one table
  -eps_type NAME     another of SLEPc's solvers, such as krylovschur
  -eps_view          the shift, the growth, the rank of B and the back end
  -print_dll_append  print the option that loads densesi into other programs
  -help_slepc        list SLEPc's options, all of which work here
  -version           print the version of densesi, and the SLEPc it is for
)";

// In the form that PETSC_OPTIONS takes. PETSc finds the entry point by the name without a version.
std::string dll_append_option() {
  const std::filesystem::path file = loaded_library(), unversioned = file.parent_path() / "libdensesi.so";
  const std::string path = std::filesystem::exists(unversioned) ? unversioned : file;
  if (path.find_first_of(",\"") != std::string::npos) {
    fail(PETSC_ERR_ARG_WRONG, path, ": PETSc cannot load a library whose path has a comma or a quote. Move densesi");
  }
  return "-dll_append " + (path.find(' ') == std::string::npos ? path : '"' + path + '"');
}

struct Progress {
  std::string forecast;  // waits for the first stage, since a problem that is too large never starts
  bool on_terminal;
};

void show_stage(const char* stage, void* context) {
  Progress& progress = *static_cast<Progress*>(context);
  if (!progress.forecast.empty()) print_note(std::exchange(progress.forecast, ""));
  if (progress.on_terminal) std::fprintf(stderr, "\r\033[K%s", stage);
}

Route solve(const MatPair& pencil, EPS eps) {
  constexpr Index kSmallestOrderWithStages = 500;  // below it they only flicker
  EPSType type = nullptr;
  check(EPSGetType(eps, &type));
  Progress progress{forecast(pencil, eps),
                    isatty(STDERR_FILENO) != 0 && order_of(pencil.a) >= kSmallestOrderWithStages};
  check(EPSDenseSISetStageMonitor(eps, show_stage, &progress));
  Route route{type, "", 0, {}};
  route.failure = failure_of([&] {
    route.seconds = seconds_of([&] { check(EPSSolve(eps)); });
    if (progress.on_terminal) show_stage("measuring the residuals", &progress);
    route.pairs = measure(pencil, eps);
  });
  if (progress.on_terminal) std::fputs("\r\033[K", stderr);
  check(EPSDenseSISetStageMonitor(eps, nullptr, nullptr));
  return route;
}

LoadedPencil built_in_beam() {
  const Index elements = count_option("-elements", 100);
  return {mats_of(PETSC_COMM_WORLD, cantilever(elements))};
}

// Whether the digits of the files now set the input error. The user's own option wins.
bool allow_for_printing(EPS eps, Real printing_error) {
  if (printing_error == 0 || !has_type(eps, EPSDENSESI) || !string_option("-eps_densesi_input_error").empty())
    return false;
  check(EPSDenseSISetInputError(eps, printing_error));
  return true;
}

// As the start of a message; empty if no file is to blame.
std::string blamed_file(EPS eps, const std::string& path_a, const std::string& path_b) {
  PetscInt matrix = -1;
  if (has_type(eps, EPSDENSESI)) check(EPSDenseSIGetBlamedMatrix(eps, &matrix));
  if (matrix < 0 || path_a.empty()) return "";
  return name_of_input(matrix == 1 && !path_b.empty() ? path_b : path_a) + ": ";
}

void require_converged(const MatPair& pencil, EPS eps) {
  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(eps, &reason));
  if (reason >= 0) return;
  const std::string error = text("some wanted pairs did not converge (", EPSConvergedReasons[reason], ")");
  fail(PETSC_ERR_NOT_CONVERGED,
       has_type(eps, EPSDENSESI) ? error + ". See -eps_view" : for_file_users(error, pencil, eps));
}

void run() {
  if (flag_option("-print_dll_append")) return print_line(dll_append_option());
  const std::string path_a = string_option("-f1"), path_b = string_option("-f2");
  const bool beam = path_a.empty(), comparing = flag_option("-compare");
  const bool in_hertz = flag_option("-hz") || !string_option("-hz_interval").empty() || beam;
  if (beam && !path_b.empty()) fail(PETSC_ERR_ARG_WRONG, "-f2 gives B, but there is no -f1 for A. See -help");
  const Outputs outputs({path_a, path_b});
  LoadedPencil pencil = beam ? built_in_beam() : load_pencil(PETSC_COMM_WORLD, path_a, path_b);
  const Owned<EPS> eps = requested_solver(pencil);
  const ListedOptions listed(kUsage);
  for (const GivenOption& option : unread_options()) listed.refuse_near_miss(option.name);
  choose_storage(pencil, eps);
  if (beam) {
    print_line(
        text("A steel cantilever of ", order_of(pencil.a) / 2, " elements, with lumped masses and massless rotations"));
  }
  if (allow_for_printing(eps, pencil.printing_error)) {
    print_line(text("The entries are rounded to their printed digits, so -eps_densesi_input_error is set to ",
                    pencil.printing_error));
  }

  Route route = solve(pencil, eps);
  if (!route.failure.empty()) {
    route.failure = for_file_users(route.failure, pencil, eps);
  } else if (const std::string turn = turn_of(eps); !turn.empty()) {
    print_note(turn);
  }
  const std::vector<Route> routes = comparing ? compare(pencil, eps, route) : std::vector<Route>{route};
  if (!route.failure.empty()) fail(PETSC_ERR_LIB, blamed_file(eps, path_a, path_b), route.failure);
  if (!comparing) {
    print_summary(eps, route.pairs, route.seconds);
    print_pairs(route.pairs, in_hertz, beam && counts_from_lowest(eps));
  }
  outputs.write(eps, routes);
  require_converged(pencil, eps);
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) { return densesi::run_program(argc, argv, densesi::kUsage, densesi::run); }
