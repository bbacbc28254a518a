// A large sparse problem with mass on few unknowns, for which densesi chooses its mumps back end unasked.

#include "program/support/measure.hpp"
#include "program/support/models.hpp"
#include "program/support/program.hpp"
#include "program/support/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: example-steklov [-side 280] [-eps_nev 200] [SLEPc options]

The lowest pairs of the Neumann Laplacian on a square grid, with unit masses on its boundary.
)";

void run() {
  const Index side = count_option("-side", 280);
  const MatPair pencil = mats_of(PETSC_COMM_WORLD, steklov(side));
  const Owned<EPS> eps = make_eps(pencil, EPSDENSESI);
  want_lowest(eps, 200);
  check(EPSSetFromOptions(eps));
  const Real seconds = seconds_of([&] { check(EPSSolve(eps)); });
  const Measured pairs = measure(pencil, eps);
  print_line(text("Order ", side * side, ": ", pairs.values.size(), " pairs in ", seconds,
                  " s, largest backward error ", pairs.worst_error()));
  for (Index i = 0; i < std::min<Index>(length(pairs.values), 6); ++i) print_line(formatted("%12.8f", pairs.values[i]));
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) { return densesi::run_program(argc, argv, densesi::kUsage, densesi::run); }
