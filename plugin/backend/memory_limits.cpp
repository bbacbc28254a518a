#include "backend/memory_limits.hpp"

#include <sys/resource.h>
#include <sys/stat.h>

#include <algorithm>
#include <fstream>

namespace densesi {
namespace {

// Where a version of cgroups keeps its figures. The cache of files does not count as used: the system gives it up.
struct CgroupFiles {
  const char *mount, *limit, *private_bytes, *shared_bytes;
};
constexpr CgroupFiles kCgroupV1{"/sys/fs/cgroup/memory", "/memory.limit_in_bytes", "total_rss", "total_shmem"};
constexpr CgroupFiles kCgroupV2{"/sys/fs/cgroup", "/memory.max", "anon", "shmem"};

// A limit binds all groups below its own. In a container the folders of the path may be hidden, all but the top one.
void add_enclosing_groups(const std::string& root, const CgroupFiles& files, std::string group,
                          std::vector<MemoryLimit>& limits) {
  const std::string mount = root + files.mount;
  if (group == "/") group.clear();
  while (true) {
    const std::string folder = mount + group, usage = folder + "/memory.stat";
    const Real limit = figure_in(folder + files.limit, "", kInfinity);
    struct stat status {};
    if (limit < kInfinity && stat(folder.c_str(), &status) == 0) {
      const Real used = figure_in(usage, files.private_bytes, 0) + figure_in(usage, files.shared_bytes, 0);
      limits.push_back({static_cast<Index>(status.st_ino), limit - used});
    }
    const std::size_t last_slash = group.rfind('/');
    if (last_slash == std::string::npos) return;
    group.erase(last_slash);
  }
}

Real room_under(decltype(RLIMIT_AS) resource, const char* used_label) {
  constexpr Real kBlasBuffers = 160e6;  // mapped at the first call, which would hang if they did not fit
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kInfinity;
  return static_cast<Real>(limit.rlim_cur) - 1024 * figure_in("/proc/self/status", used_label, 0) - kBlasBuffers;
}

}  // namespace

Real figure_in(const std::string& path, const std::string& label, Real otherwise) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  std::string word;
  while (word != label && file >> word) {
  }
  Real figure = 0;
  return file >> figure ? figure : otherwise;
}

std::vector<MemoryLimit> shared_memory_limits(const std::string& root) {
  constexpr Index kNode = 0;  // no folder has this inode
  std::vector<MemoryLimit> limits{{kNode, 1024 * figure_in(root + "/proc/meminfo", "MemAvailable:", kInfinity)}};
  // Each line is number:controllers:path. That of version 2 names no controllers.
  std::ifstream memberships(root + "/proc/self/cgroup");
  std::string number, controllers, group;
  while (std::getline(std::getline(std::getline(memberships, number, ':'), controllers, ':'), group)) {
    if (controllers.empty()) add_enclosing_groups(root, kCgroupV2, group, limits);
    if (controllers.find("memory") != std::string::npos) add_enclosing_groups(root, kCgroupV1, group, limits);
  }
  return limits;
}

Real private_room() { return std::min(room_under(RLIMIT_AS, "VmSize:"), room_under(RLIMIT_DATA, "VmData:")); }

Real available_memory() {
  Real room = private_room();
  for (const MemoryLimit& limit : shared_memory_limits()) room = std::min(room, limit.room);
  return room;
}

}  // namespace densesi
