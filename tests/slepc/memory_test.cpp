// What is found of the limits on memory, and what is counted against them.
#include <filesystem>
#include <fstream>

#include "backend/capacity.hpp"
#include "base/fortran.hpp"
#include "slepc/backend_choice.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

// The files that Linux would show, in a folder of this rank's own.
class ControlGroups : public testing::Test {
 protected:
  ControlGroups() {
    EXPECT_NE(mkdtemp(root_.data()), nullptr);
    write("/proc/meminfo", "MemTotal: 9000 kB\nMemFree: 10 kB\nMemAvailable: 1000 kB\n");
  }
  ~ControlGroups() override { std::filesystem::remove_all(root_); }

  void write(const std::string& path, const std::string& contents) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << contents;
  }

  // From the innermost group outwards, after that of the node.
  Reals rooms() const {
    Reals all;
    for (const MemoryLimit& limit : shared_memory_limits(root_)) all.push_back(limit.room);
    return all;
  }

  std::string root_ = testing::TempDir() + "densesi-groups-XXXXXX";
};

TEST_F(ControlGroups, WithoutThemTheNodeIsTheLimit) { EXPECT_EQ(rooms(), Reals{1024000}); }

TEST_F(ControlGroups, TheLimitsOfABatchJobAreFoundAboveItsTask) {
  write("/proc/self/cgroup", "0::/slurm/job 7/step:0/task\n");
  write("/sys/fs/cgroup/slurm/job 7/step:0/task/memory.max", "max\n");
  write("/sys/fs/cgroup/slurm/job 7/step:0/memory.max", "7000\n");
  write("/sys/fs/cgroup/slurm/job 7/memory.max", "8000\n");
  write("/sys/fs/cgroup/slurm/job 7/memory.stat", "anon 3000\nfile 4000\nshmem 500\nanon_thp 7\n");
  write("/sys/fs/cgroup/slurm/job 8/memory.max", "1\n");
  EXPECT_EQ(rooms(), (Reals{1024000, 7000, 4500}));
  const std::vector<MemoryLimit> limits = shared_memory_limits(root_);
  EXPECT_NE(limits.at(1).holder, limits.at(2).holder);
}

TEST_F(ControlGroups, VersionOneHasAPathForEachController) {
  write("/proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job/step\n1:name=systemd:/other\n0::/other\n");
  write("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n");
  write("/sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "8000\n");
  write("/sys/fs/cgroup/memory/slurm/job/memory.stat", "rss 0\ntotal_cache 4000\ntotal_rss 3000\ntotal_shmem 200\n");
  EXPECT_EQ(rooms(), (Reals{1024000, 4800}));
}

TEST_F(ControlGroups, AContainerSeesItsOwnGroupAtTheTop) {
  write("/sys/fs/cgroup/memory.max", "6000\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n");
  write("/proc/self/cgroup", "0::/\n");
  EXPECT_EQ(rooms(), (Reals{1024000, 6000}));
  write("/proc/self/cgroup", "4:memory:/docker/hidden\n");
  EXPECT_EQ(rooms(), (Reals{1024000, 5000}));
}

TEST(Capacity, RanksDivideOnlyTheLimitsThatTheyShare) {
  const int rank = rank_of(PETSC_COMM_WORLD);
  const Real asked = rank + 1, all_asked = ranks() * (ranks() + 1) / 2.0;
  EXPECT_DOUBLE_EQ(share_of_room(PETSC_COMM_WORLD, asked, {{0, 600}, {1 + rank, 900}}), 600 * asked / all_asked);
  EXPECT_DOUBLE_EQ(share_of_room(PETSC_COMM_WORLD, asked, {{0, 1e9}, {1 + rank, 900}}), 900);
}

TEST(Capacity, OnlyScalapackIsBoundByItsIntegers) {
  const auto order = static_cast<Index>(50000 * std::sqrt(ranks()));
  EXPECT_EQ(why_too_large(PETSC_COMM_WORLD, DenseKind::kLapack, order, 0), "");
  const std::string spread = why_too_large(PETSC_COMM_WORLD, DenseKind::kScalapack, order, 0);
  EXPECT_EQ(spread.find("32-bit integers of this ScaLAPACK") != std::string::npos, sizeof(BlasInt) == 4) << spread;
}

TEST(Capacity, TheSchurComplementCountsWholeOnTheFirstRank) {
  constexpr Index kOrder = 1200000;
#if defined(DENSESI_HAVE_SCALAPACK)
  const Real arrays = 1 + 8.0 / ranks();
#else
  const Real arrays = 9;
#endif
  EXPECT_ERROR(
      choose_condensed_kind(PETSC_COMM_WORLD, kOrder, 6),
      text("needs ", std::llround(arrays * kOrder * kOrder / 1e8 * sizeof(Scalar)), "0{8} bytes .* on one rank"));
}

TEST(Capacity, EigenvectorsCountByTheRowsOfEachRank) {
  Owned<BV> basis;
  check(BVCreate(PETSC_COMM_WORLD, basis.receive()));
  check(BVSetSizes(basis, 10000, PETSC_DECIDE, 1));
  check(BVSetType(basis, BVMAT));
  EXPECT_EQ(failure_of([&] { require_room_for_vectors(basis, 2000); }), "");
  EXPECT_ERROR(require_room_for_vectors(basis, 2000000000),
               text("2000000000 eigenvectors .* needs ", 2 * sizeof(Scalar), "0{13} bytes"));
}

}  // namespace
}  // namespace densesi::test
