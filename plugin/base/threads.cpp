#include "base/threads.hpp"

#include <dlfcn.h>

#include <algorithm>

namespace densesi {
namespace {

struct OpenBlasPool {
  int (*size)() = nullptr;
  int (*run)(int threads, void (*function)(void*), void* arguments, int stride) = nullptr;
};

template <class Function>
void look_up(Function& function, const char* name) {
  function = reinterpret_cast<Function>(dlsym(RTLD_DEFAULT, name));
}

const OpenBlasPool& pool() {
  static const OpenBlasPool found = [] {
    constexpr int kPthreadBuild = 1;
    int (*flavour)() = nullptr;
    look_up(flavour, "openblas_get_parallel");
    OpenBlasPool result;
    if (flavour != nullptr && flavour() == kPthreadBuild) {
      look_up(result.size, "openblas_get_num_threads");
      look_up(result.run, "gotoblas_pthread");
    }
    return result;
  }();
  return found;
}

struct Job {
  const std::function<void(int)>* task;
  int thread;
};

}  // namespace

bool blas_lends_threads() { return pool().size != nullptr && pool().run != nullptr; }

int threads_for(Index work) {
  constexpr Index kWorkPerThread = 20000;
  if (work < 2 * kWorkPerThread || !blas_lends_threads()) return 1;
  return static_cast<int>(std::min<Index>(pool().size(), work / kWorkPerThread));
}

void run_threads(int threads, const std::function<void(int)>& task) {
  if (threads == 1) return task(0);
  std::vector<Job> jobs(threads);
  for (int i = 0; i < threads; ++i) jobs[i] = {&task, i};
  const auto start = [](void* argument) {
    const auto* job = static_cast<const Job*>(argument);
    (*job->task)(job->thread);
  };
  pool().run(threads, start, jobs.data(), sizeof(Job));
}

}  // namespace densesi
