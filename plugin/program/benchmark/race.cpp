#include "program/benchmark/race.hpp"

#include <malloc.h>

#include <fstream>

#include "backend/capacity.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "program/support/program.hpp"

namespace densesi {
namespace {

Real median(Reals values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

// By how many bytes work raises the resident memory of the fullest rank.
Real peak_bytes_of(const std::function<void()>& work) {
#if defined(__GLIBC__)
  malloc_trim(0);  // or freed memory would be counted as in use, and then used again unseen
#endif
  std::ofstream("/proc/self/clear_refs") << 5;
  const Real before = figure_in("/proc/self/status", "VmRSS:", 0);
  work();
  return 1024 * reduced(PETSC_COMM_WORLD, MPI_MAX, figure_in("/proc/self/status", "VmHWM:", 0) - before);
}

struct StageTotal {
  const char* event;
  Real seconds, flops;
};

std::vector<StageTotal> stage_totals() {
  std::vector<StageTotal> totals;
  for (const char* event : stage_events()) {
    PetscLogEvent id = 0;
    PetscEventPerfInfo info;
    check(PetscLogEventGetId(event, &id));
    check(PetscLogEventGetPerfInfo(0, id, &info));
    totals.push_back(
        {event, reduced(PETSC_COMM_WORLD, MPI_MAX, info.time), reduced(PETSC_COMM_WORLD, MPI_SUM, info.flops)});
  }
  return totals;
}

Real flops_so_far() {
  PetscLogDouble flops = 0;
  check(PetscGetFlops(&flops));
  return reduced(PETSC_COMM_WORLD, MPI_SUM, flops);
}

struct Record {
  Reals seconds;
  Real bytes = 0, flops = 0;
  Measured pairs;
  std::string failure;

  // The first run of a contender is the one that is measured in all but time.
  void add_run(const Contender& contender) {
    if (!failure.empty()) return;
    Real start = 0;
    failure = failure_of([&] {
      const Attempt attempt = contender.prepare();
      const auto solve = [&] { seconds.push_back(seconds_of(attempt.solve)); };
      start = MPI_Wtime();
      if (!seconds.empty()) return solve();
      const Real flops_before = flops_so_far();
      bytes = peak_bytes_of(solve);
      flops = flops_so_far() - flops_before;
      pairs = attempt.measure();
    });
    if (!failure.empty() && start > 0) failure += text(", after ", MPI_Wtime() - start, " s");
  }
};

}  // namespace

Race::Race(Rules rules) : rules_(rules) {
  constexpr Index kOrder = 1500;
  check(PetscLogDefaultBegin());
  const Matrix a(Layout{}, kOrder, kOrder), c(Layout{}, kOrder, kOrder);
  set_random(a, 1);
  Reals seconds(5);
  for (Real& time : seconds)
    time = seconds_of([&] { blas::gemm(1, Op::kPlain, a.local(), Op::kPlain, a.local(), 0, c.local()); });
  gemm_rate_ = size_of(PETSC_COMM_WORLD) * kMultiplyAdd * kOrder * kOrder * kOrder / median(seconds);
  print_line(text(kComplex ? "Complex" : "Real", " scalars; ranks: ", size_of(PETSC_COMM_WORLD), ", each with ",
                  describe_threads(), "; gemm: ", gemm_rate_ / 1e9, " Gflop/s"));
}

void Race::run(const std::string& title, Index order, std::vector<Contender> contenders) const {
  constexpr Index kSteadyOrder = 2000;  // a solve below this order is so short that its time scatters
  const Index rounds = rules_.rounds * std::clamp<Index>(kSteadyOrder / order, 1, 15);
  if (!rules_.run_peers) contenders.resize(1);
  std::vector<Record> records(contenders.size());
  const std::vector<StageTotal> before = stage_totals();
  for (Index round = 0; round < rounds; ++round) {
    for (std::size_t k = 0; k < contenders.size(); ++k) records[k].add_run(contenders[k]);
  }

  print_line(text("\n", title, ", n = ", order, ", median of ", rounds));
  print_line(formatted("  %-24s %10s %9s %6s %9s %9s %8s %8s", "", "seconds", "first/it", "pairs", "error", "peak MiB",
                       "peak/n^2", "of gemm"));
  for (std::size_t k = 0; k < contenders.size(); ++k) {
    const Record& record = records[k];
    const std::string name = formatted("  %-24s ", contenders[k].name.c_str());
    if (!record.failure.empty()) {
      print_line(name + "failed: " + record.failure);
      continue;
    }
    const Real seconds = median(record.seconds), first = records[0].failure.empty() ? median(records[0].seconds) : NAN;
    // Only densesi's own flops are known: those that PETSc logs for MUMPS are far too many, and LAPACK logs none.
    const std::string share =
        k == 0 && record.flops > 0 ? formatted(" %7.0f%%", 100 * record.flops / seconds / gemm_rate_) : "";
    print_line(text(
        name,
        formatted("%10.6f %9.3f %6zu %9.1e %9.0f %8.2f", seconds, first / seconds, record.pairs.values.size(),
                  record.pairs.worst_error(), record.bytes / 0x1p20, record.bytes / sizeof(Scalar) / order / order),
        share));
  }
  if (!rules_.show_stages) return;
  const std::vector<StageTotal> after = stage_totals();
  for (std::size_t k = 0; k < after.size(); ++k) {
    const Real seconds = after[k].seconds - before[k].seconds, flops = after[k].flops - before[k].flops;
    if (seconds == 0) continue;
    print_line(formatted("    %-22s %10.6f %7.0f%% of the gemm rate", after[k].event, seconds / rounds,
                         100 * flops / seconds / gemm_rate_));
  }
}

}  // namespace densesi
