#include "backend/mumps/mumps.hpp"

#if defined(PETSC_USE_COMPLEX)
#include <zmumps_c.h>
#else
#include <dmumps_c.h>
#endif

#include <optional>

#include "backend/mumps/deep_stack.hpp"
#include "base/fortran.hpp"
#include "matrix/reserve.hpp"

namespace densesi {
namespace {

#if defined(PETSC_USE_COMPLEX)
using Handle = ZMUMPS_STRUC_C;
using MumpsScalar = ZMUMPS_COMPLEX;
void call_mumps(Handle* handle) { zmumps_c(handle); }
#else
using Handle = DMUMPS_STRUC_C;
using MumpsScalar = DMUMPS_COMPLEX;
void call_mumps(Handle* handle) { dmumps_c(handle); }
#endif

enum Phase { kStart = -1, kFinish = -2, kAnalyse = 1, kFactor = 2, kSolve = 3 };

// ICNTL and INFOG, numbered as in the MUMPS manual.
enum Control {
  kErrorStream = 1,
  kWarningStream = 2,
  kProgressStream = 3,
  kScaling = 8,
  kSerialRoot = 13,
  kExtraWorkspacePercent = 14,
  kSchur = 19,
  kFindNullPivots = 24
};
enum Result { kStatus = 1, kDetail = 2, kNullPivots = 28 };

bool short_of_workspace(int status) {
  return status == -8 || status == -9 || status == -11 || status == -14 || status == -17 || status == -20;
}

class Instance : public Condensation {
 public:
  Instance(MPI_Comm comm, const Sparse& a) : comm_(comm) {
    handle_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(comm));
    handle_.par = 1;
    handle_.sym = kComplex ? 0 : 2;  // MUMPS has no Hermitian factorization
    handle_.job = kStart;
    on_first_rank(comm, [&] {
      for (const Entry& entry : a.entries) {
        if (kComplex || entry.row >= entry.col) add(entry);
      }
      // MUMPS refuses a matrix that is singular by its pattern alone, such as one with no entries.
      for (Index i = 0; i < a.order; ++i) add({i, i, 0});
    });
    call_mumps(&handle_);
    for (Control stream : {kErrorStream, kWarningStream, kProgressStream}) control(stream) = -1;
    control(kScaling) = 0;
    handle_.n = static_cast<MUMPS_INT>(a.order);
    handle_.nnz = length(values_);
    handle_.irn = rows_.data();
    handle_.jcn = cols_.data();
    handle_.a = reinterpret_cast<MumpsScalar*>(values_.data());
  }

  ~Instance() override {
    handle_.job = kFinish;
    call_mumps(&handle_);
  }

  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  Indices null_pivots() {
    constexpr Real kSmallestPivot = 1e-9;  // keeping a few unknowns more costs little; a tiny pivot costs digits
    control(kFindNullPivots) = 1;
    control(kSerialRoot) = 1;           // ScaLAPACK's root would not report them
    handle_.cntl[2] = -kSmallestPivot;  // negative: an absolute threshold
    factor();
    Indices unknowns;
    on_first_rank(comm_, [&] {
      for (int k = 0; k < result(kNullPivots); ++k) unknowns.push_back(handle_.pivnul_list[k] - 1);
    });
    return unknowns;
  }

  void condense(const Indices& kept, Block<Scalar> schur) {
    agree(comm_, [&] {
      for (Index i : kept) kept_.push_back(static_cast<MUMPS_INT>(i + 1));
    });
    control(kSchur) = 1;
    handle_.size_schur = static_cast<MUMPS_INT>(kept.size());
    handle_.listvar_schur = kept_.data();
    handle_.schur = reinterpret_cast<MumpsScalar*>(schur.data);
    factor();
    // It comes by rows, and only its lower triangle if real.
    for (Index j = 0; j < schur.cols; ++j) {
      for (Index i = j; i < schur.rows; ++i) {
        const Scalar entry = kComplex ? (schur(j, i) + conjugate(schur(i, j))) / 2.0 : schur(j, i);
        schur(i, j) = entry;
        schur(j, i) = conjugate(entry);
      }
    }
  }

  void solve_eliminated(Block<Scalar> x) override {
    handle_.rhs = reinterpret_cast<MumpsScalar*>(x.data);
    handle_.nrhs = static_cast<MUMPS_INT>(x.cols);
    handle_.lrhs = static_cast<MUMPS_INT>(x.stride);
    run(kSolve);
  }

 private:
  MUMPS_INT& control(Control which) { return handle_.icntl[which - 1]; }
  int result(Result which) const { return static_cast<int>(handle_.infog[which - 1]); }

  // Entries in one place add up.
  void add(const Entry& entry) {
    rows_.push_back(narrow(entry.row + 1));
    cols_.push_back(narrow(entry.col + 1));
    values_.push_back(entry.value);
  }

  void factor() {
    run(kAnalyse);
    run(kFactor);
  }

  // Delayed pivots can outgrow the workspace that the analysis foresaw.
  void run(Phase job) {
    constexpr int kMostTries = 10;
    // To deal its tree to several ranks, the first recurses over it. With a Schur complement MUMPS orders by minimum
    // degree, and the tree of a chain is then as deep as the chain is long.
    constexpr Index kStackForLevel = 1024;  // bytes; MUMPS 5.5 takes 192
    constexpr Index kHarmlessDepth = 8192;  // for which that makes the usual 8 MiB
    std::optional<DeepStack> stack;
    agree_on_room(comm_, [&] {
      const bool deals_tree = job == kAnalyse && size_of(comm_) > 1 && rank_of(comm_) == 0;
      if (deals_tree && handle_.n > kHarmlessDepth) stack.emplace(kStackForLevel * handle_.n);
    });
    const auto attempt = [&] {
      handle_.job = job;
      call_mumps(&handle_);
    };
    for (int tries = 1;; ++tries) {
      stack ? stack->run(attempt) : attempt();
      if (tries == kMostTries || !short_of_workspace(result(kStatus))) break;
      control(kExtraWorkspacePercent) = 2 * control(kExtraWorkspacePercent) + 20;
    }
    const int status = result(kStatus);
    if (status >= 0) return;
    const bool memory = short_of_workspace(status) || status == -5 || status == -7 || status == -13;
    fail(memory ? PETSC_ERR_MEM : PETSC_ERR_LIB, memory ? "MUMPS ran out of memory" : "MUMPS failed",
         " on the massless unknowns (INFOG(1) = ", status, ", INFOG(2) = ", result(kDetail), "). ",
         memory ? "Use more ranks or a larger machine" : "Try -eps_densesi_backend lapack or scalapack");
  }

  MPI_Comm comm_;
  Handle handle_{};
  std::vector<MUMPS_INT> rows_, cols_, kept_;
  Scalars values_;
};

}  // namespace

void require_mumps() {}

Indices singular_unknowns(MPI_Comm comm, const Sparse& a) { return Instance(comm, a).null_pivots(); }

std::unique_ptr<Condensation> condense(MPI_Comm comm, const Sparse& a, const Indices& kept, Block<Scalar> schur) {
  auto instance = std::make_unique<Instance>(comm, a);
  instance->condense(kept, schur);
  return instance;
}

}  // namespace densesi
