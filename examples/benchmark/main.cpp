// densesi-benchmark: time, accuracy and memory of densesi beside its peers.

#include <map>

#include "benchmark/race.hpp"
#include "files/fields.hpp"
#include "files/load.hpp"
#include "matrix/entrywise.hpp"
#include "slepc/mat_reader.hpp"
#include "support/lapack_peers.hpp"
#include "support/models.hpp"
#include "support/program.hpp"
#include "support/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: densesi-benchmark [-cases LIST] [-n ORDER] [-rounds 3] [-f1 A -f2 B] [-stages 0]

Runs densesi and its peers in turn, on the same BLAS and threads. The cases:

  definite     random definite A and B, all pairs (n = 2000 and 4000)
  wishart      the same with an ill-conditioned B
  indefinite   indefinite A with either kind of B (n = 4000)
  subset       the lowest 5% of the pairs (n = 4000)
  small        n = 100, solved 200 times on one EPS
  files        the pair in -f1 and -f2, as it is and made definite as in the paper
  crossover    that pair, for ever more of the lowest pairs, against Krylov-Schur
and, only on request:
  scaling      n = 800 to 8000
  parallel     the scalapack back end, under mpiexec (n = 4000)
  steklov      the mumps back end on a grid of side -n (280)
  backends     the back ends against each other, where auto has to choose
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

Scalar random_scalar(Index seed, Index i, Index j) {
  return from_parts(std::real(random_entry(seed, i, j)), std::real(random_entry(seed + 100, i, j)));
}

// G G^H / n + floor I, for a random square G.
Owned<Mat> random_gram(Index n, Index seed, Real floor) {
  const Matrix g(Layout{}, n, n), gram(Layout{}, n, n);

  for_entries(g, [&](Scalar& entry, Index i, Index j) { entry = random_scalar(seed, i, j); });
  blas::herk(1.0 / n, Op::kPlain, g.local(), 0, gram.local());
  const Block<Scalar> lower = gram.local();
  return make_dense_mat(PETSC_COMM_WORLD, n, n, [&](Index i, Index j) {
    return i < j ? conjugate(lower(j, i)) : lower(i, j) + (i == j ? floor : 0);
  });
}

Owned<Mat> random_indefinite(Index n) {
  return make_dense_mat(PETSC_COMM_WORLD, n, n,
                        [](Index i, Index j) { return random_scalar(3, i, j) + conjugate(random_scalar(3, j, i)); });
}

MatPair random_definite(Index n, Real floor = 0.1) { return {random_gram(n, 1, floor), random_gram(n, 2, floor)}; }

class Cases {
 public:
  void definite() const {
    for (Index n : orders({2000, 4000})) {
      const MatPair pencil = random_definite(n);
      race_.run("Random definite A and B, all pairs", n,
                {ours(pencil), lapack(pencil), slepc("-eps_type lapack", pencil, EPSLAPACK, the_lowest(n))});
    }
  }

  void wishart() const {
    for (Index n : orders({2000, 4000})) against_lapack("Definite A, ill-conditioned B", random_definite(n, 0));
  }

  void indefinite() const {
    const Index n = count_option("-n", 4000);
    against_lapack("Indefinite A", {random_indefinite(n), random_gram(n, 2, 0.1)});
    against_lapack("Indefinite A, ill-conditioned B", {random_indefinite(n), random_gram(n, 2, 0)});
  }

  void subset() const {
    const Index n = count_option("-n", 4000), count = (n + 19) / 20;
    const MatPair pencil = random_definite(n);
    race_.run("The lowest 5% of the pairs", n, {ours(pencil, the_lowest(count)), lapack(pencil, count)});
  }

  void small() const {
    const Index n = count_option("-n", 100);
    const MatPair pencil = random_definite(n);
    race_.run("200 solves on one EPS", n,
              {slepc("densesi", pencil, EPSDENSESI, the_lowest(n), 200),
               slepc("-eps_type lapack", pencil, EPSLAPACK, the_lowest(n), 200)});
  }

  void files() const {
    const MatPair singular = convert(from_files(), MATDENSE), modified = with_graded_masses(singular);
    against_lapack("The pair, made definite", modified);
    race_.run("The pair as it is (LAPACK on the definite one)", order_of(singular.a),
              {ours(singular), lapack(modified)});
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

  void scaling() const {
    for (Index n : orders({800, 1600, 3200, 8000})) against_lapack("Random definite A and B", random_definite(n));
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
      const MatPair membrane = mats_of(PETSC_COMM_WORLD, steklov(std::lround(std::sqrt(n))));
      race_.run("Random definite A and B", n,
                {on_backend(DENSESI_BACKEND_SCALAPACK, dense), on_backend(DENSESI_BACKEND_LAPACK, dense)});
      for (const MatPair* pencil : {&beam, &membrane}) {
        race_.run(pencil == &beam ? "Mass on half of the unknowns" : "Mass on the boundary", order_of(pencil->a),
                  {on_backend(DENSESI_BACKEND_MUMPS, *pencil), on_backend(DENSESI_BACKEND_LAPACK, *pencil)});
      }
    }
  }

 private:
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

  Race race_{count_option("-rounds", 3), string_option("-stages", "1") != "0"};
};

void run() {
  const std::map<std::string_view, void (Cases::*)() const> by_name{
      {"definite", &Cases::definite},       {"wishart", &Cases::wishart},  {"indefinite", &Cases::indefinite},
      {"subset", &Cases::subset},           {"small", &Cases::small},      {"files", &Cases::files},
      {"crossover", &Cases::crossover},     {"scaling", &Cases::scaling},  {"parallel", &Cases::parallel},
      {"steklov", &Cases::boundary_masses}, {"backends", &Cases::backends}};
  const std::string usual =
      text("definite,wishart,indefinite,subset,small", string_option("-f1").empty() ? "" : ",files,crossover");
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
