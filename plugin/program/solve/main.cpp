// densesi-solve: eigenpairs of matrices in files.

#include <unistd.h>

#include <filesystem>

#include "files/bytes.hpp"
#include "matrix/indices.hpp"
#include "program/solve/advice.hpp"
#include "program/solve/directions.hpp"
#include "program/solve/outputs.hpp"
#include "program/solve/request.hpp"
#include "program/solve/selection.hpp"
#include "program/support/command_line.hpp"
#include "program/support/loaded_pencil.hpp"
#include "program/support/models.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/private_settings.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: densesi-solve [-f1 A [-f2 B]] [options]
Solves A v = lambda B v, for a definite or semidefinite Hermitian pencil.
  -f1 A, -f2 B       a file, FILE:NAME or -: Matrix Market, Harwell-Boeing,
                     PETSc, Octave, Abaqus, Nastran, FreeFEM, triplets, a table
  -elements N        with no files: a cantilever of N elements (default 100)
  -eps_nev N, -eps_all    the N lowest pairs (default 10), or all finite ones
  -above X           the lowest above X: not rigid, or positive buckling factors
  -eps_target X, -hz_target F    the pairs nearest X, or nearest F Hz, instead
  -eps_interval X,Y, -hz_interval X,Y    all pairs from X to Y, or X to Y Hz
  -mass_fraction F   the lowest modes that carry this fraction of the mass
  -directions FILE, -dofs_per_node N    rigid motions, for the effective masses
  -coordinates FILE, -axes LIST, -about X,Y,Z    the nodes, for rotations 4 to 6
  -hz                also show the frequencies sqrt(lambda) / (2 pi)
  -csv FILE          write the table, by default index,eigenvalue,backward_error
  -csv_columns LIST  of those three, value_error, hz, rad_per_s, period,
                     participation, effective_mass and mass_fraction
  -shapes FILE, -vectors FILE    write the modes: CSV or .vtu; .mtx or PETSc's
  -normalize mass|max    scale them to v'Bv = 1 (default), or a largest of 1
  -plot FILE         draw error against eigenvalue (.png, .svg or .pdf)
  -compare, -sweep_nev LIST, -sweep_scaled_shift LIST    run Lanczos, LAPACK too
  -eps_type NAME     another of SLEPc's solvers, such as krylovschur
  -eps_view          the shift, the growth, the rank of B and the back end
  -print_dll_append  print the option that loads densesi into other programs
  -help_slepc, -version    SLEPc's options, which all work here; the version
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

// Whether the digits of the files are to widen the value errors. The user's own option wins.
bool is_taken_as_rounded(const LoadedPencil& pencil, EPS eps) {
  if (pencil.printing_error == 0) return false;
  return (has_type(eps, EPSDENSESI) || steers_solver()) && string_option("-eps_densesi_input_error").empty();
}

void note_raised_input_error(EPS eps) {
  Real input_error = 0;
  check(EPSDenseSIGetInputError(eps, &input_error));
  if (input_error <= kEpsilon) return;
  print_note(
      text("the matrices cannot be solved exactly as printed, so -eps_densesi_input_error is set to ", input_error));
}

Route solve(const LoadedPencil& pencil, EPS eps, Selection& selection, Modes& modes) {
  constexpr Index kSmallestOrderWithStages = 500;  // below it they only flicker
  EPSType type = nullptr;
  check(EPSGetType(eps, &type));
  Progress progress{forecast(pencil, eps),
                    isatty(STDERR_FILENO) != 0 && order_of(pencil.a) >= kSmallestOrderWithStages};
  check(EPSDenseSISetStageMonitor(eps, show_stage, &progress));
  const bool rounded = is_taken_as_rounded(pencil, eps);
  const bool tells_digits = rounded && has_type(eps, EPSDENSESI);
  if (tells_digits) check(densesi_set_printed_error(eps, pencil.printing_error));
  Route route{type, "", 0, {}};
  const auto tell = [&](const std::string& news) {
    if (progress.on_terminal) std::fputs("\r\033[K", stderr);
    print_note(news);
  };
  route.failure = failure_of([&] {
    while (true) {
      route.seconds += seconds_of([&] { check(EPSSolve(eps)); });
      if (progress.on_terminal) show_stage("measuring the residuals", &progress);
      if (std::optional<Modes> taken = selection.take(rounded, tell)) return void(modes = std::move(*taken));
    }
  });
  if (progress.on_terminal) std::fputs("\r\033[K", stderr);
  if (tells_digits) note_raised_input_error(eps);
  check(EPSDenseSISetStageMonitor(eps, nullptr, nullptr));
  return route;
}

LoadedPencil built_in_beam() {
  const Index elements = count_option("-elements", 100);
  return {mats_of(PETSC_COMM_WORLD, cantilever(elements))};
}

// The lowest factor of a buckling problem belongs to the reversed load that matters least.
void print_notes(const LoadedPencil& pencil, EPS eps, const Selection& selection, const Listed& listed) {
  std::string turn = turn_of(eps);
  if (!turn.empty() && selection.is_default() && !listed.indices.empty() && listed.pairs.values[0] < 0 &&
      quadratic_forms(pencil.b, eps, {listed.indices[0]})[0] < 0) {
    turn +=
        ". The list opens with the most negative factor: give -above 0 for the lowest positive ones, or -eps_target 0 "
        "for those nearest 0";
  }
  if (!turn.empty()) print_note(turn);
  for (const std::string& note : listed.notes) print_note(note);
  if (!has_type(eps, EPSDENSESI)) return;
  PetscInt projected = 0;
  Real level = 0;
  check(EPSDenseSIGetProjection(eps, &projected, &level));
  if (projected > 0)
    print_note(text(projected, projected == 1 ? " direction is" : " directions are",
                    " projected out of both matrices, up to an eigenvalue of B of ", level));
}

void note_undetermined(EPS eps, const Listed& listed) {
  if (!has_type(eps, EPSDENSESI)) return;
  const Indices open = indices_where(length(listed.indices), [&](Index k) {
    PetscBool determined = PETSC_TRUE;
    check(EPSDenseSIGetDetermined(eps, static_cast<PetscInt>(listed.indices[k]), &determined));
    return determined == PETSC_FALSE;
  });
  if (open.empty()) return;
  print_note(text(length(open), open.size() == 1 ? " eigenvalue is" : " eigenvalues are",
                  " undetermined, with an error that reaches the neighbours. The first is pair ", open[0], ": ",
                  listed.pairs.values[open[0]], " +- ", listed.pairs.value_errors[open[0]]));
}

std::optional<Real> shift_of(EPS eps) {
  if (!has_type(eps, EPSDENSESI) && !inverts(eps)) return std::nullopt;
  Real shift = 0;
  if (has_type(eps, EPSDENSESI)) {
    check(EPSDenseSIGetShiftUsed(eps, &shift, nullptr));
  } else {
    ST st = nullptr;
    Scalar sigma = 0;
    check(EPSGetST(eps, &st));
    check(STGetShift(st, &sigma));
    shift = std::real(sigma);
  }
  return std::isfinite(shift) ? std::optional(shift) : std::nullopt;
}

// As the start of a message; empty if no file is to blame.
std::string blamed_file(EPS eps, const std::string& path_a, const std::string& path_b) {
  PetscInt matrix = -1;
  if (has_type(eps, EPSDENSESI)) check(EPSDenseSIGetBlamedMatrix(eps, &matrix));
  if (matrix < 0 || path_a.empty()) return "";
  return name_of_input(matrix == 1 && !path_b.empty() ? path_b : path_a) + ": ";
}

void require_converged(const MatPair& pencil, EPS eps) {
  if (has_converged(eps)) return;
  const CountCheck count = count_check_of(eps);
  if (!count.confirmed && !count.description.empty()) fail(PETSC_ERR_NOT_CONVERGED, count.description);
  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(eps, &reason));
  const std::string error = text("some wanted pairs did not converge (", EPSConvergedReasons[reason], ")");
  fail(PETSC_ERR_NOT_CONVERGED,
       has_type(eps, EPSDENSESI) ? error + ". See -eps_view" : for_file_users(error, pencil, eps));
}

void run() {
  if (flag_option("-print_dll_append")) return print_line(dll_append_option());
  const std::string path_a = string_option("-f1"), path_b = string_option("-f2");
  const bool beam = path_a.empty(), comparing = wants_comparison();
  const bool in_hertz =
      flag_option("-hz") || !(string_option("-hz_interval") + string_option("-hz_target")).empty() || beam;
  if (beam && !path_b.empty()) fail(PETSC_ERR_ARG_WRONG, "-f2 gives B, but there is no -f1 for A. See -help");
  const Outputs outputs({path_a, path_b, string_option("-directions"), string_option("-coordinates")});
  const Normalization normalization = requested_normalization();
  LoadedPencil pencil = beam ? built_in_beam() : load_pencil(PETSC_COMM_WORLD, path_a, path_b);
  const Owned<EPS> eps = requested_solver(pencil);
  const Study study(eps);

  const Geometry geometry = requested_geometry(pencil);
  const Loads loads = requested_loads(
      pencil, geometry, outputs.needs_directions() || !string_option("-mass_fraction").empty(),
      in_hertz && pencil.b != nullptr && (has_type(EPS(eps), EPSDENSESI) || (steers_solver() && is_hermitian(eps))));

  for (const GivenOption& option : unread_options()) ListedOptions(kUsage).refuse_near_miss(option.name);
  choose_storage(pencil, eps);
  if (beam) {
    print_line(
        text("A steel cantilever of ", order_of(pencil.a) / 2, " elements, with lumped masses and massless rotations"));
  }
  if (study.sweeps()) {
    if (is_taken_as_rounded(pencil, eps)) check(densesi_set_printed_error(eps, pencil.printing_error));
    return outputs.draw(study.sweep(pencil));
  }
  Selection selection(pencil, eps, loads, comparing);
  const bool rounded = is_taken_as_rounded(pencil, eps);
  if (rounded) {
    print_line(text("The entries are rounded to their printed digits, by up to ", pencil.printing_error,
                    ", and the value errors allow for that"));
  }

  Modes modes;
  const auto& [listed, shapes] = modes;
  Route route = solve(pencil, eps, selection, modes);
  if (!route.failure.empty()) {
    route.failure = for_file_users(route.failure, pencil, eps);
    if (comparing) study.compare_once(route, {});
    fail(PETSC_ERR_LIB, blamed_file(eps, path_a, path_b), route.failure);
  }
  print_notes(pencil, eps, selection, listed);
  if (!listed.pairs.imaginary.empty() && (!loads.empty() || normalization == Normalization::kMass)) {
    fail(PETSC_ERR_ARG_INCOMP,
         "some eigenvalues are complex, so the modes have no masses. Leave out the directions and -normalize mass");
  }

  const Participations participations = participations_of(shapes, loads);

  note_undetermined(eps, listed);
  route.pairs = listed.pairs;
  const std::string title = text("Backward errors, at order ", order_of(pencil.a));
  Panel panel = errors_of(title, {route}, shift_of(eps));
  if (comparing) {
    const Comparison comparison = study.compare_once(route, listed.indices);
    panel = errors_of(title, comparison.routes, comparison.request.shift);
  } else {
    print_summary(eps, route.pairs, route.seconds);
    print_pairs(route.pairs, participations, in_hertz,
                beam && counts_from_lowest(eps) && is_identity(listed.indices, length(listed.indices)));
    print_footnote(pencil, eps, listed, rounded);
    print_total_masses(participations, length(listed.indices));
  }
  outputs.write(pencil, geometry, route.pairs, shapes, participations);
  outputs.draw({panel});
  require_converged(pencil, eps);
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) { return densesi::run_program(argc, argv, densesi::kUsage, densesi::run); }
