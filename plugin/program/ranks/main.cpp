// densesi-ranks: the scalapack back end on many ranks, counted, or timed beside ELPA.

#include "backend/memory_limits.hpp"
#include "matrix/entrywise.hpp"
#include "program/benchmark/race.hpp"
#include "program/ranks/elpa_peer.hpp"
#include "program/ranks/traffic.hpp"
#include "program/support/mats.hpp"
#include "program/support/program.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: mpiexec -n RANKS densesi-ranks [-n 1600] [-pencil definite|singular]
       mpiexec -n RANKS densesi-ranks -elpa 1|2 [-elpa_block 64] [-n 4000] [-rounds 3]

Finds all pairs of a random pencil on the scalapack back end. The definite pencil has definite A and B. The singular
one has an indefinite A, and no mass on every fourth unknown.

The first form counts each rank's peak memory and what it sends. The ranks need not have a core each.
The second times the definite pencil beside ELPA's one-stage or two-stage solver.
)";

// A random Hermitian matrix has its eigenvalues within 2 of its diagonal's mean.
constexpr Real kDefiniteMean = 2.1;

// No rank computes more than its own rows. With a gap, every so many rows and columns are zero.
Owned<Mat> random_hermitian(Index n, Index seed, Real mean, Index gap = 0) {
  const Real scale = 1 / std::sqrt((kComplex ? 4.0 : 2.0) * n);
  const auto draw = [&](Index i, Index j) {
    return scale * from_parts(std::real(random_entry(seed, i, j)), std::real(random_entry(-seed, i, j)));
  };
  return make_dense_mat(PETSC_COMM_WORLD, n, n, [&](Index i, Index j) {
    if (gap > 0 && (i % gap == 0 || j % gap == 0)) return Scalar(0);
    return draw(i, j) + conjugate(draw(j, i)) + (i == j ? mean : 0);
  });
}

MatPair random_pencil(const std::string& kind, Index n) {
  if (kind == "definite") return {random_hermitian(n, 1, kDefiniteMean), random_hermitian(n, 2, kDefiniteMean)};
  if (kind == "singular") return {random_hermitian(n, 1, 0), random_hermitian(n, 2, kDefiniteMean, 4)};
  fail(PETSC_ERR_ARG_WRONG, "there is no pencil '", kind, "'. See -help");
}

Attempt spread_solve(const MatPair& pencil) {
  const auto eps = std::make_shared<Owned<EPS>>(make_eps(pencil, EPSDENSESI));
  check(EPSSetWhichEigenpairs(*eps, EPS_ALL));
  check(EPSDenseSISetBackend(*eps, DENSESI_BACKEND_SCALAPACK));
  return {[eps] { check(EPSSolve(*eps)); }, [eps, &pencil] { return measure(pencil, *eps); }};
}

void print_range(const char* name, Real figure) {
  MPI_Comm world = PETSC_COMM_WORLD;
  print_line(formatted("  %-16s %12.0f %12.0f %12.0f", name, reduced(world, MPI_MIN, figure),
                       reduced(world, MPI_SUM, figure) / size_of(world), reduced(world, MPI_MAX, figure)));
}

Real peak_bytes() { return 1024 * figure_in("/proc/self/status", "VmHWM:", 0); }

Real own_flops() {
  PetscLogDouble flops = 0;
  check(PetscGetFlops(&flops));
  return flops;
}

void count_solve() {
  const Index n = count_option("-n", 1600);
  const std::string kind = string_option("-pencil", "definite");
  const MatPair pencil = random_pencil(kind, n);
  const Attempt attempt = spread_solve(pencil);
  const Real peak_before = peak_bytes(), flops_before = own_flops();
  const Sent before = sent_so_far();
  attempt.solve();
  const Sent after = sent_so_far();
  const Real peak = peak_bytes() - peak_before, flops = own_flops() - flops_before;
  const Measured pairs = attempt.measure();

  print_line(text("The ", kind, " pencil, n = ", n, ", on ", size_of(PETSC_COMM_WORLD), " ranks: ", pairs.values.size(),
                  " pairs, largest backward error ", pairs.worst_error()));
  print_line(formatted("  %-16s %12s %12s %12s", "of a rank", "least", "mean", "most"));
  print_range("peak bytes", peak);
  print_range("messages sent", after.messages - before.messages);
  print_range("bytes sent", after.bytes - before.bytes);
  print_range("flops", flops);
}

void race_elpa() {
#if defined(DENSESI_HAVE_ELPA)
  const Index n = count_option("-n", 4000), stages = count_option("-elpa", 1);
  if (stages > 2) fail(PETSC_ERR_ARG_OUTOFRANGE, "the option -elpa must be 1 or 2, and is ", stages);
  const MatPair pencil = random_pencil("definite", n);
  Race({count_option("-rounds", 3), true, true})
      .run("Random definite A and B, all pairs", n,
           {{"densesi", [&] { return spread_solve(pencil); }}, elpa(pencil, stages, count_option("-elpa_block", 64))});
#else
  fail(PETSC_ERR_SUP_SYS, "this program was built without ELPA. Install it where pkg-config finds it, and rebuild");
#endif
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) {
  using namespace densesi;
  return run_program(argc, argv, kUsage, [] { string_option("-elpa").empty() ? count_solve() : race_elpa(); });
}
