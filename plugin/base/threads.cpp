#include "base/threads.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "base/fortran.hpp"

#if defined(_OPENMP)
#include <omp.h>
#endif

namespace densesi {

DENSESI_ROUTINE(any_blas_routine, dscal, BlasInt, Real, Real*, BlasInt);

namespace {

struct OpenBlasPool {
  int (*size)() = nullptr;
  int (*run)(int threads, void (*function)(void*), void* arguments, int stride) = nullptr;

  bool exists() const { return size != nullptr && run != nullptr; }
};

// Searches the BLAS that we call. The process may hold others, such as NumPy's own.
template <class Function>
void look_up(Function& function, const char* name) {
  Dl_info blas{};
  const bool located = dladdr(reinterpret_cast<void*>(any_blas_routine), &blas) != 0;
  void* library = located ? dlopen(blas.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  function = reinterpret_cast<Function>(dlsym(library != nullptr ? library : RTLD_DEFAULT, name));
  if (library != nullptr) dlclose(library);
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

void run_on_pool(int threads, const std::function<void(int)>& task) {
  struct Job {
    const std::function<void(int)>* task;
    int thread;
  };
  std::vector<Job> jobs(threads);
  for (int i = 0; i < threads; ++i) jobs[i] = {&task, i};
  const auto start = [](void* argument) {
    const auto* job = static_cast<const Job*>(argument);
    (*job->task)(job->thread);
  };
  pool().run(threads, start, jobs.data(), sizeof(Job));
}

#if defined(_OPENMP)

constexpr const char* kOwnThreads = "OpenMP";

// The least of the thread counts in the environment, or 0 if it has none.
int count_in_environment() {
  int least = 0;
  for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"}) {
    const char* value = std::getenv(name);
    const int count = value != nullptr ? std::atoi(value) : 0;
    if (count > 0 && (least == 0 || count < least)) least = count;
  }
  return least;
}

// In a forked child, GCC's OpenMP would wait for the threads of the parent, whichever of its libraries started them.
const pid_t kLoadingProcess = getpid();

int own_thread_count() {
  static const int stated = count_in_environment(), cores = omp_get_num_procs();
  if (omp_in_parallel() != 0 || getpid() != kLoadingProcess) return 1;
  const int offered = std::min(omp_get_max_threads(), omp_get_thread_limit());
  if (stated > 0) return std::min(stated, offered);
  if (offered != cores) return offered;  // the program has set it
  // OpenMP offers each rank every core in sight, and all the ranks may see the same ones.
  static const int ranks = ranks_in_job();
  return std::max(1, cores / ranks);
}

// Always on the whole team, because GCC's run-time library ends the threads that a smaller one leaves out.
void run_on_own_threads(int threads, const std::function<void(int)>& task) {
#pragma omp parallel for schedule(static, 1) num_threads(own_thread_count())
  for (int thread = 0; thread < threads; ++thread) task(thread);
}

#else

constexpr const char* kOwnThreads = "built without OpenMP";

int own_thread_count() { return 1; }

void run_on_own_threads(int threads, const std::function<void(int)>& task) {
  for (int thread = 0; thread < threads; ++thread) task(thread);
}

#endif

int thread_count() { return pool().exists() ? pool().size() : own_thread_count(); }

}  // namespace

std::string describe_threads() {
  const int count = thread_count();
  return text(count, count == 1 ? " thread (" : " threads (", pool().exists() ? "OpenBLAS's pool" : kOwnThreads, ")");
}

int threads_for(Index work) {
  constexpr Index kWorkPerThread = 20000;
  return work < 2 * kWorkPerThread ? 1 : static_cast<int>(std::min<Index>(thread_count(), work / kWorkPerThread));
}

void run_threads(int threads, const std::function<void(int)>& task) {
  if (threads == 1) return task(0);
  (pool().exists() ? run_on_pool : run_on_own_threads)(threads, task);
}

}  // namespace densesi
