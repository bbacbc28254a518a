// One rank runs out of memory as a stage begins. All must hear of it, and none may be left waiting.
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

#include "base/stage.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

// From the beginning of an event on, new gives no more than the large blocks that have been deleted since.
struct Shortage {
  std::atomic<bool> expected{false}, begun{false};
  std::atomic<Index> room{0};
  PetscLogEvent event = 0;
  int earlier_runs = 0;
} shortage;

int runs_here(PetscLogEvent event) {
  PetscEventPerfInfo info{};
  (void)PetscLogEventGetPerfInfo(0, event, &info);
  return info.count;
}

thread_local bool is_main_thread = false;

bool has_room(Index bytes) {
  if (!shortage.expected) return true;
  if (!shortage.begun && is_main_thread) shortage.begun = runs_here(shortage.event) > shortage.earlier_runs;
  if (!shortage.begun) return true;
  if (bytes > shortage.room) return false;
  shortage.room -= bytes;
  return true;
}

constexpr Index kLargeBlock = 1 << 20;
constexpr std::size_t kSizeHeader = alignof(std::max_align_t);

}  // namespace
}  // namespace densesi::test

[[gnu::noinline]] void* operator new(std::size_t bytes) {
  using namespace densesi::test;
  void* block = nullptr;
  while (!has_room(static_cast<densesi::Index>(bytes)) || (block = std::malloc(bytes + kSizeHeader)) == nullptr) {
    if (std::get_new_handler() == nullptr) throw std::bad_alloc();
    std::get_new_handler()();
  }
  *static_cast<std::size_t*>(block) = bytes;
  return static_cast<char*>(block) + kSizeHeader;
}

[[gnu::noinline]] void operator delete(void* memory) noexcept {
  using namespace densesi::test;
  if (memory == nullptr) return;
  void* block = static_cast<char*>(memory) - kSizeHeader;
  const auto bytes = static_cast<densesi::Index>(*static_cast<std::size_t*>(block));
  if (shortage.begun && bytes >= kLargeBlock) shortage.room += bytes;
  std::free(block);
}

void operator delete(void* memory, std::size_t /*bytes*/) noexcept { operator delete(memory); }

// A sanitizer's own version of this would not call the one above.
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  try {
    return operator new(bytes);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

namespace densesi::test {
namespace {

// Returns the error.
std::string solve_in_shortage(EPS eps, int victim, const char* event) {
  is_main_thread = true;
  check(PetscLogEventGetId(event, &shortage.event));
  shortage.earlier_runs = runs_here(shortage.event);
  shortage.room = 0;
  return failure_of([&] {
    shortage.expected = rank_of(PETSC_COMM_WORLD) == victim;
    const PetscErrorCode status = EPSSolve(eps);
    shortage.expected = shortage.begun = false;
    check(status);
  });
}

// A rank may have no part in a stage, or get through the last on its reserve. Then the answer must be right.
void expect_every_stage_to_end_well(const std::string& options) {
  const TestPencil pencil = spring_chain(14);
  Problem problem(pencil, MATAIJ);
  std::vector<std::pair<const char*, int>> before;
  for (const char* event : stage_events()) before.emplace_back(event, count_of(event));
  problem.solve(options);
  std::vector<const char*> stages;
  for (const auto& [event, count] : before) {
    if (count_of(event) > count) stages.push_back(event);
  }
  int failures = 0;
  for (const char* stage : stages) {
    for (const int victim : {0, ranks() - 1}) {
      SCOPED_TRACE(text(options, ": rank ", victim, " in ", stage));
      problem.set_matrices(Owned<Mat>(problem.a()), Owned<Mat>(problem.b()));
      const std::string error = solve_in_shortage(problem, victim, stage);
      const Real failed = reduced(PETSC_COMM_WORLD, kSum, error.empty() ? 0 : 1);
      EXPECT_EQ(failed, error.empty() ? 0 : ranks());
      if (error.empty()) expect_values(first(2, problem.solve("").values), first(2, pencil.lowest));
      if (!error.empty()) {
        EXPECT_THAT(error, testing::HasSubstr("ran out of memory"));
        ++failures;
      }
    }
  }
  EXPECT_GE(failures, length(stages) / 2);
  problem.set_matrices(Owned<Mat>(problem.a()), Owned<Mat>(problem.b()));
  expect_values(first(2, problem.solve("").values), first(2, pencil.lowest));
}

TEST(LonelyFailure, AtAnyStageOfAnyBackEndItReachesEveryRank) {
  if (ranks() == 1) GTEST_SKIP() << "It takes a second rank";
  expect_every_stage_to_end_well("-eps_all");
  expect_every_stage_to_end_well("-eps_all -eps_densesi_shift 0.8");  // which needs pivoting
  expect_every_stage_to_end_well("-eps_gen_hermitian -eps_type krylovschur -st_type densesi -eps_nev 2 -eps_tol 1e-12");
#if defined(DENSESI_HAVE_MUMPS)
  expect_every_stage_to_end_well("-eps_all -eps_densesi_backend mumps");
#endif
}

}  // namespace
}  // namespace densesi::test
