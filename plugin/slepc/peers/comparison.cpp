#include "slepc/peers/comparison.hpp"

#include "backend/capacity.hpp"
#include "matrix/indices.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/solvers.hpp"
#include "slepc/peers/trial.hpp"

namespace densesi {
namespace {

constexpr const char* kPackage = "st_pc_factor_mat_solver_type";

// While it lives these are PETSc's only options, so that a peer prints and overwrites nothing of the program's.
class OwnOptions {
 public:
  explicit OwnOptions(const OptionValues& values) {
    check(PetscOptionsCreate(&options_));
    for (const auto& [name, value] : values)
      check(PetscOptionsSetValue(options_, ("-" + name).c_str(), value.empty() ? nullptr : value.c_str()));
    check(PetscOptionsPush(options_));
  }
  ~OwnOptions() {
    (void)PetscOptionsPop();
    (void)PetscOptionsDestroy(&options_);
  }
  OwnOptions(const OwnOptions&) = delete;
  OwnOptions& operator=(const OwnOptions&) = delete;

 private:
  PetscOptions options_ = nullptr;
};

struct Peer {
  std::string name, type;
  OptionValues options{};
  bool slices = false, needs_sparse = false;
};

std::string value_in(const OptionValues& options, const std::string& name) {
  const auto found = options.find(name);
  return found != options.end() ? found->second : "";
}

std::vector<Peer> peers_for(const KrylovRequest& request, MPI_Comm comm) {
  const std::string method = request.type == EPSKRYLOVSCHUR ? "Krylov-Schur"
                             : request.type == EPSLANCZOS   ? "Lanczos"
                                                            : request.type;
  const bool slices =
      request.interval && request.type == EPSKRYLOVSCHUR && request.hermitian_definite && request.deflation.empty();
  OptionValues given = request.options;
  given["st_type"] = STSINVERT;
  given.emplace("eps_lanczos_reorthog", "full");
  const std::string pc = value_in(given, "st_pc_type"), package = value_in(given, kPackage);
  std::vector<Peer> peers;
#if defined(PETSC_HAVE_MUMPS)
  const bool has_cholesky = request.hermitian_definite && !kComplex;  // MUMPS has none for a complex Hermitian matrix
  Peer& mumps = peers.emplace_back(Peer{method + ", MUMPS", request.type, given, slices && has_cholesky, true});
  mumps.options["st_pc_type"] = has_cholesky && (pc != PCLU || slices) ? PCCHOLESKY : PCLU;
  mumps.options[kPackage] = MATSOLVERMUMPS;
  mumps.options.emplace("st_ksp_type", KSPPREONLY);
  if (mumps.slices) mumps.options.emplace("st_mat_mumps_icntl_13", "1");  // or it gives no inertia on several ranks
#endif
  Peer& petsc = peers.emplace_back(Peer{method + ", PETSc", request.type, given});
  if (package.empty() || package == MATSOLVERMUMPS || package == MATSOLVERDENSESI) {
    petsc.options.erase(kPackage);
    // PETSc's own factorizations run on one rank.
    if (size_of(comm) > 1 && (pc.empty() || pc == PCLU || pc == PCCHOLESKY)) {
      petsc.options["st_pc_type"] = PCREDUNDANT;
      petsc.options.emplace("st_ksp_type", KSPPREONLY);
      if (!pc.empty()) petsc.options.emplace("st_redundant_pc_type", pc);
    }
  }
  Peer& ours = peers.emplace_back(Peer{method + ", densesi ST", request.type, given, slices});
  ours.options["st_type"] = STDENSESI;
  ours.options.erase(kPackage);
  peers.push_back({EPSLAPACK, EPSLAPACK});
  return peers;
}

KSP linear_solver_of(EPS eps, bool slices) {
  ST st = nullptr;
  KSP ksp = nullptr;
  check(EPSGetST(eps, &st));
  check(slices ? EPSKrylovSchurGetKSP(eps, &ksp) : STGetKSP(st, &ksp));
  return ksp;
}

void note_what_was_used(EPS eps, KSP ksp, bool slices, Route& route) {
  PetscInt ncv = 0, mpd = 0;
  check((slices ? EPSKrylovSchurGetDimensions : EPSGetDimensions)(eps, nullptr, &ncv, &mpd));
  route.ncv = ncv, route.mpd = mpd;
  PC pc = nullptr;
  KSPType method = nullptr;
  PCType preconditioner = nullptr;
  MatSolverType package = nullptr;
  check(KSPGetPC(ksp, &pc));
  check(KSPGetType(ksp, &method));
  check(PCGetType(pc, &preconditioner));
  check(PCFactorGetMatSolverType(pc, &package));
  route.linear_solver = text(method, " ", preconditioner, package != nullptr ? text(" ", package) : "");
  if (slices) return;
  ST st = nullptr;
  Scalar shift = 0;
  check(EPSGetST(eps, &st));
  check(STGetShift(st, &shift));
  route.shift = std::real(shift);
}

Owned<EPS> make_peer(const MatPair& pencil, const KrylovRequest& request, const Peer& peer) {
  if (peer.type == EPSLAPACK) {
    constexpr Real kArrays = 8;
    const std::string reason = why_too_large(comm_of(Mat(pencil.a)), DenseKind::kLapack, order_of(pencil.a), kArrays);
    if (!reason.empty()) fail(PETSC_ERR_MEM, reason);
    if (!request.deflation.empty()) fail(PETSC_ERR_SUP, "it takes no deflation space");
  }
  Owned<EPS> eps = make_eps(
      peer.needs_sparse ? convert(pencil, MATAIJ) : MatPair{Owned<Mat>(Mat(pencil.a)), Owned<Mat>(Mat(pencil.b))},
      peer.type.c_str());
  if (!request.hermitian_definite) declare_non_hermitian(eps);
  check(EPSSetTolerances(eps, request.tolerance, PETSC_DEFAULT));
  if (peer.slices && request.interval) {
    check(EPSSetInterval(eps, request.interval->first, request.interval->second));
    check(EPSSetWhichEigenpairs(eps, EPS_ALL));
  } else {
    want_nearest(eps, request.target, request.count);
  }
  if (peer.type == EPSLAPACK) return eps;
  check(EPSSetConvergenceTest(eps, request.convergence));
  check(EPSSetFromOptions(eps));
  if (peer.slices) return eps;
  check(EPSSetDimensions(eps, static_cast<PetscInt>(request.count), request.ncv, request.mpd));
  ST st = nullptr;
  check(EPSGetST(eps, &st));
  check(STSetShift(st, request.shift));
  std::vector<Vec> deflation = request.deflation;
  check(EPSSetDeflationSpace(eps, static_cast<PetscInt>(deflation.size()), deflation.data()));
  return eps;
}

void run_peer(const MatPair& pencil, const KrylovRequest& request, const Peer& peer, Route& route) {
  MPI_Comm comm = comm_of(Mat(pencil.a));
  const OwnOptions options(peer.options);
  const Owned<EPS> eps = make_peer(pencil, request, peer);
  KSP ksp = route.iterates ? linear_solver_of(eps, peer.slices) : nullptr;
  const auto count_solve = [](KSP, Vec, Vec, void* solves) {
    ++*static_cast<Index*>(solves);
    return PetscErrorCode{};
  };
  if (ksp != nullptr) check(KSPSetPostSolve(ksp, count_solve, &route.solves));
  route.factor_seconds = seconds_of([&] { check(EPSSetUp(eps)); }, comm);
  PetscInt found = 0;
  const auto iterate = [&] {
    check(EPSSolve(eps));
    check(EPSGetConverged(eps, &found));
    Owned<Vec> first;  // SLEPc computes the vectors when one is first asked for
    check(MatCreateVecs(pencil.a, first.receive(), nullptr));
    if (found > 0) check(EPSGetEigenvector(eps, 0, first, nullptr));
  };
  route.seconds = route.factor_seconds + seconds_of(iterate, comm);
  if (ksp != nullptr) note_what_was_used(eps, ksp, peer.slices, route);
  const Index count = peer.slices ? found : std::min<Index>(found, request.count);
  route.pairs = measure(pencil, eps, count).increasing();
  route.orthogonality = loss_of_orthogonality(pencil.b, eps, range(count));
}

Route try_peer(const MatPair& pencil, const KrylovRequest& request, const Peer& peer) {
  Route route{peer.name};
  route.iterates = peer.type != EPSLAPACK;
  route.failure = failure_of([&] { run_peer(pencil, request, peer, route); });
  if (route.failure.find("sygvd") != std::string::npos || route.failure.find("hegvd") != std::string::npos)
    route.failure += " (it needs a definite B)";
  return route;
}

}  // namespace

Route solve_by_lapack(EPS eps) {
  KrylovRequest request = krylov_request_of(eps, {});
  PetscInt count = 0;
  check(EPSGetConverged(eps, &count));
  request.count = std::max<Index>(1, count);
  return try_peer(pencil_of(eps), request, {EPSLAPACK, EPSLAPACK});
}

Comparison compare(EPS eps, Route direct, const Indices& indices, KrylovRequest request) {
  const MatPair pencil = pencil_of(eps);
  const Reals& values = direct.pairs.values;
  Indices nearest = sorted_by(range(length(values)), [&](Index i) { return std::abs(values[i] - request.target); });
  nearest.resize(std::min(length(nearest), request.count));
  const Measured reference = direct.pairs.picked(nearest).increasing();
  const bool has_reference = direct.failure.empty();
  if (has_reference) {
    direct.orthogonality = loss_of_orthogonality(pencil.b, eps, indices);
    Real shift = 0;
    check(EPSDenseSIGetShiftUsed(eps, &shift, nullptr));
    if (std::isfinite(shift)) direct.shift = shift;
  }
  Comparison comparison{std::move(request), {std::move(direct)}};
  const KrylovRequest& asked = comparison.request;
  for (const Peer& peer : peers_for(asked, comm_of(eps))) {
    Route route = try_peer(pencil, asked, peer);
    // A peer that finds the nearest pairs cannot know that an interval is empty.
    const bool is_empty = reference.values.empty() && !peer.slices;
    if (has_reference && !is_empty) route.agreement = match(reference, route.pairs, asked.target, asked.tolerance);
    comparison.routes.push_back(std::move(route));
  }
  return comparison;
}

}  // namespace densesi
