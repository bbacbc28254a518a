// densesi-benchmark: time, accuracy and memory of densesi beside its peers.

#include <map>

#include "files/fields.hpp"
#include "program/benchmark/race.hpp"
#include "program/benchmark/random_pencils.hpp"
#include "program/support/lapack_peers.hpp"
#include "program/support/loaded_pencil.hpp"
#include "program/support/models.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage =
    R"(Usage: densesi-benchmark [-cases LIST] [-n ORDER] [-rounds 3] [-f1 A -f2 B] [-stages 0] [-peers 0]

Runs densesi and its peers in turn, on the same BLAS and threads. LIST is separated by commas, and -n
replaces the orders below. -stages 0 leaves out the seconds by stage, and -peers 0 runs densesi alone.

  definite           random definite A and B, all pairs (n = 3700)
  indefinite         the same with an indefinite A
  subset             definite A and B, the lowest 5% of the pairs (n = 3700)
  indefinite_subset  the same with an indefinite A
  wishart            an ill-conditioned B with either kind of A, all pairs (n = 3700)
  grid               bilinear elements on a square grid, sparse, numbered at random (n = 3600)
  sizes              definite A and B, all pairs (n = 50 to 1600)
  small              200 solves on one EPS, against -eps_type lapack (n = 100)
with -f1 and -f2:
  modified           that pair as dense Mats, with B made definite as in the paper
  singular           that pair as it is ("files" runs both)
  crossover          the modified pair, sparse, for ever more of the lowest pairs, against Krylov-Schur
and, only on request:
  scaling            definite A and B, all pairs (n = 800 to 8000)
  parallel           the scalapack back end, under mpiexec (n = 4000)
  steklov            the mumps back end on a grid of side -n (280)
  backends           the back ends against each other, where auto has to choose
)";

using Configure = std::function<void(EPS)>;

void want_all(EPS eps) { check(EPSSetWhichEigenpairs(eps, EPS_ALL)); }

Configure the_lowest(Index count) {
  return [count](EPS eps) { want_lowest(eps, count); };
}

Contender slepc(const std::string& name, const MatPair& pencil, EPSType type, const Configure& configure,
                Index solves = 1) {
  return {name, [=, &pencil] {
            const auto eps = std::make_shared<Owned<EPS>>(make_eps(pencil, type));
            configure(*eps);
            const auto solve = [=, &pencil] {
              Owned<Vec> vector;
              check(MatCreateVecs(pencil.a, vector.receive(), nullptr));
              for (Index k = 0; k < solves; ++k) {
                check(EPSSetOperators(*eps, pencil.a, pencil.b));
                check(EPSSolve(*eps));
                check(EPSGetEigenvector(*eps, 0, vector, nullptr));  // some solvers finish only here
              }
            };
            return Attempt{solve, [eps, &pencil] { return measure(pencil, *eps); }};
          }};
}

Contender ours(const MatPair& pencil, const Configure& configure = want_all) {
  return slepc("densesi", pencil, EPSDENSESI, configure);
}

Contender on_backend(DenseSIBackend backend, const MatPair& pencil) {
  return slepc(text("densesi, ", DenseSIBackends[backend]), pencil, EPSDENSESI, [backend](EPS eps) {
    want_all(eps);
    check(EPSDenseSISetBackend(eps, backend));
  });
}

Contender krylov(const MatPair& sparse, Real target, Index count) {
  return slepc("Krylov-Schur, MUMPS", sparse, EPSKRYLOVSCHUR, [=](EPS eps) {
    want_nearest(eps, target, count);
    invert_with_mumps(eps);
  });
}

// All pairs unless lowest is given.
Contender lapack(const MatPair& pencil, Index lowest = 0) {
  return {text(kComplex ? "zhegv" : "dsygv", lowest > 0 ? "x" : "d"), [&pencil, lowest] {
            const auto peer = std::make_shared<LapackPeer>(pencil);
            return Attempt{[=] { lowest > 0 ? peer->solve_lowest(lowest) : peer->solve_all(); },
                           [=] { return peer->measured(); }};
          }};
}

class Cases {
 public:
  void definite() const { against_lapack("Definite A and B", random_definite(order())); }
  void indefinite() const { against_lapack("Indefinite A", random_indefinite(order())); }
  void subset() const { lowest_against_lapack("Definite A and B", random_definite(order())); }
  void indefinite_subset() const { lowest_against_lapack("Indefinite A", random_indefinite(order())); }

  void wishart() const {
    against_lapack("Definite A, ill-conditioned B", random_definite(order(), 0));
    against_lapack("Indefinite A, ill-conditioned B", random_indefinite(order(), 0));
  }

  void grid() const {
    const Index side = std::lround(std::sqrt(count_option("-n", 3600)));
    const MatPair sparse = mats_of(PETSC_COMM_WORLD, numbered_at_random(membrane(side)));
    const MatPair dense = convert(sparse, MATDENSE);
    race_.run("Bilinear elements, sparse and numbered at random, all pairs", side * side,
              {ours(sparse), lapack(dense)});
  }

  void sizes() const { definite_at({50, 100, 200, 400, 800, 1600}); }
  void scaling() const { definite_at({800, 1600, 3200, 8000}); }

  void small() const {
    const Index n = count_option("-n", 100);
    const MatPair pencil = random_definite(n);
    race_.run("200 solves on one EPS", n,
              {slepc("densesi", pencil, EPSDENSESI, the_lowest(n), 200),
               slepc("-eps_type lapack", pencil, EPSLAPACK, the_lowest(n), 200)});
  }

  void modified() const { against_lapack("The pair, made definite", with_graded_masses(from_files())); }

  void singular() const {
    const MatPair given = convert(from_files(), MATDENSE), definite = with_graded_masses(given);
    race_.run("The pair as it is (LAPACK on the definite one)", order_of(given.a), {ours(given), lapack(definite)});
  }

  void files() const {
    modified();
    singular();
  }

  void crossover() const {
    const MatPair sparse = convert(with_graded_masses(from_files()), MATAIJ);
    const Index n = order_of(sparse.a);
    for (Index percent : {1, 5, 10, 15, 20, 30}) {
      const Index count = std::max<Index>(1, n * percent / 100);
      race_.run(text("The pair, made definite, lowest ", percent, "%"), n,
                {ours(sparse, the_lowest(count)), krylov(sparse, 0, count)});
    }
  }

  void parallel() const {
    const Index n = count_option("-n", 4000);
    const MatPair dense = random_definite(n), sparse = convert(dense, MATAIJ);  // SLEPc's solver fails on dense Mats
    race_.run("Random definite A and B", n,
              {on_backend(DENSESI_BACKEND_SCALAPACK, dense),
               slepc("-eps_type scalapack", sparse, EPSSCALAPACK, the_lowest(n))});
  }

  void boundary_masses() const {
    const Index side = count_option("-n", 280), count = std::min<Index>(200, side);
    const MatPair pencil = mats_of(PETSC_COMM_WORLD, steklov(side));
    race_.run(text("Steklov problem, lowest ", count, " pairs"), side * side,
              {ours(pencil, the_lowest(count)), krylov(pencil, -1e-3, count)});
  }

  void backends() const {
    for (Index n : orders({100, 200, 400, 800, 1600})) {
      const MatPair dense = random_definite(n), beam = mats_of(PETSC_COMM_WORLD, cantilever(n / 2));
      const MatPair rim = mats_of(PETSC_COMM_WORLD, steklov(std::lround(std::sqrt(n))));
      race_.run("Random definite A and B", n,
                {on_backend(DENSESI_BACKEND_SCALAPACK, dense), on_backend(DENSESI_BACKEND_LAPACK, dense)});
      for (const MatPair* pencil : {&beam, &rim}) {
        race_.run(pencil == &beam ? "Mass on half of the unknowns" : "Mass on the boundary", order_of(pencil->a),
                  {on_backend(DENSESI_BACKEND_MUMPS, *pencil), on_backend(DENSESI_BACKEND_LAPACK, *pencil)});
      }
    }
  }

 private:
  static Index order() { return count_option("-n", 3700); }

  static Indices orders(const Indices& otherwise) {
    return string_option("-n").empty() ? otherwise : Indices{count_option("-n", 1)};
  }

  static MatPair from_files() {
    if (string_option("-f1").empty() || string_option("-f2").empty())
      fail(PETSC_ERR_ARG_WRONG, "this case needs -f1 and -f2");
    return load_pencil(PETSC_COMM_WORLD, string_option("-f1"), string_option("-f2"));
  }

  void against_lapack(const std::string& title, const MatPair& pencil) const {
    race_.run(title + ", all pairs", order_of(pencil.a), {ours(pencil), lapack(pencil)});
  }

  void lowest_against_lapack(const std::string& title, const MatPair& pencil) const {
    const Index n = order_of(pencil.a), count = (n + 19) / 20;
    race_.run(title + ", the lowest 5% of the pairs", n, {ours(pencil, the_lowest(count)), lapack(pencil, count)});
  }

  void definite_at(const Indices& usual) const {
    for (Index n : orders(usual)) against_lapack("Definite A and B", random_definite(n));
  }

  Race race_{{count_option("-rounds", 3), string_option("-stages", "1") != "0", string_option("-peers", "1") != "0"}};
};

void run() {
  const std::map<std::string_view, void (Cases::*)() const> by_name{
      {"definite", &Cases::definite}, {"indefinite", &Cases::indefinite},
      {"subset", &Cases::subset},     {"indefinite_subset", &Cases::indefinite_subset},
      {"wishart", &Cases::wishart},   {"grid", &Cases::grid},
      {"sizes", &Cases::sizes},       {"small", &Cases::small},
      {"modified", &Cases::modified}, {"singular", &Cases::singular},
      {"files", &Cases::files},       {"crossover", &Cases::crossover},
      {"scaling", &Cases::scaling},   {"parallel", &Cases::parallel},
      {"backends", &Cases::backends}, {"steklov", &Cases::boundary_masses}};
  const std::string usual = text("definite,indefinite,subset,indefinite_subset,wishart,grid,sizes,small",
                                 string_option("-f1").empty() ? "" : ",files,crossover");
  const std::string list = string_option("-cases", usual.c_str());
  const Fields names = split(list, ",");
  for (std::string_view name : names) {
    if (by_name.count(name) == 0) fail(PETSC_ERR_ARG_WRONG, "there is no case '", name, "'. See -help");
  }
  const Cases cases;
  for (std::string_view name : names) (cases.*by_name.at(name))();
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) { return densesi::run_program(argc, argv, densesi::kUsage, densesi::run); }
