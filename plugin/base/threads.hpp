// Loops of our own on several threads, within the count that the user has set.
//
// They run on OpenMP, as most threaded BLAS do. The exception is OpenBLAS's pthread build: its threads spin between
// calls, and would compete with a second pool. So there the loops borrow them.
#pragma once

#include <functional>
#include <string>

#include "base/scalar.hpp"

// Compiles a function for several instruction sets; the loader picks one.
#if defined(__x86_64__) && defined(__GLIBC__) && __clang_major__ >= 14
#define DENSESI_VECTORISED __attribute__((target_clones("avx512f", "fma", "default")))
#elif defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12
#define DENSESI_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define DENSESI_VECTORISED
#endif

namespace densesi {

// How many threads this rank uses, and whose they are: "4 threads (OpenMP)".
std::string describe_threads();

// How many threads are worth waking for so many simple operations.
int threads_for(Index work);

// Calls task(0), ..., task(threads - 1) side by side if it can, and else in turn. The count must come from
// threads_for(), or be smaller. A task may not throw, nor call anything that starts threads, as much of the BLAS does.
void run_threads(int threads, const std::function<void(int)>& task);

// Calls body(i) for i < count, under the same rules. work is the cost of one call.
template <class Body>
void parallel_for(Index count, Index work, const Body& body) {
  constexpr Index kChunk = 8;  // dealt in turn, which balances triangles too
  const int threads = threads_for(count * work);
  if (threads == 1) {
    for (Index i = 0; i < count; ++i) body(i);
    return;
  }
  run_threads(threads, [&](int thread) {
    for (Index first = thread * kChunk; first < count; first += threads * kChunk) {
      for (Index i = first; i < std::min(count, first + kChunk); ++i) body(i);
    }
  });
}

}  // namespace densesi
