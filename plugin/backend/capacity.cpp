#include "backend/capacity.hpp"

#include <sys/resource.h>

#include <fstream>

#include "base/collective.hpp"
#include "base/fortran.hpp"

namespace densesi {
namespace {

Real room_under(decltype(RLIMIT_AS) resource, const char* used_label) {
  constexpr Real kBlasBuffers = 160e6;  // mapped at the first call, which would hang if they did not fit
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kInfinity;
  return static_cast<Real>(limit.rlim_cur) - 1024 * figure_in("/proc/self/status", used_label, 0) - kBlasBuffers;
}

Real room_on_node() {
  const Real in_container =
      figure_in("/sys/fs/cgroup/memory.max", "", kInfinity) - figure_in("/sys/fs/cgroup/memory.stat", "anon", 0);
  return std::min(in_container, 1024 * figure_in("/proc/meminfo", "MemAvailable:", kInfinity));
}

int ranks_on_node(MPI_Comm comm) {
  MPI_Comm node = MPI_COMM_NULL;
  if (MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node) != MPI_SUCCESS) return 1;
  const int count = size_of(node);
  MPI_Comm_free(&node);
  return count;
}

}  // namespace

Real figure_in(const char* path, const std::string& label, Real otherwise) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  std::string word;
  while (word != label && file >> word) {
  }
  Real figure = 0;
  return file >> figure ? figure : otherwise;
}

Real available_memory(int sharing_ranks) {
  return std::min(
      {room_under(RLIMIT_AS, "VmSize:"), room_under(RLIMIT_DATA, "VmData:"), room_on_node() / sharing_ranks});
}

std::string why_too_large(MPI_Comm comm, DenseKind kind, Index order, Real arrays) {
  constexpr Real kAlwaysFits = 8e6;
  const bool spread = kind == DenseKind::kScalapack;
  const Real entries = static_cast<Real>(order) * static_cast<Real>(order) / (spread ? size_of(comm) : 1);
  const Real bytes = arrays * entries * sizeof(Scalar);
  if (bytes < kAlwaysFits) return "";

  Real room = available_memory(spread ? ranks_on_node(comm) : 1);
  room = std::max(0.0, reduced(comm, MPI_MIN, spread || rank_of(comm) == 0 ? room : kInfinity));
  const auto exact = [](Real figure) { return static_cast<Index>(std::min(figure, 9e18)); };
  const std::string need = text("A dense problem of order ", order, " needs ", exact(bytes), " bytes (", bytes / 1e9,
                                " GB) of memory on ", spread ? "each rank" : "one rank");
  const char* way_out = ". Use more ranks with the scalapack back end, or -eps_type krylovschur for a few pairs";
  if (bytes > room) return text(need, ", and ", exact(room), " are available", way_out);
  if (entries > static_cast<Real>(std::numeric_limits<BlasInt>::max())) {
    return text(need, ", in arrays of ", entries, " entries, more than a 32-bit LAPACK can index", way_out);
  }
  return "";
}

}  // namespace densesi
