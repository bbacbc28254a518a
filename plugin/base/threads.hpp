// Loops of our own, run on the threads of the BLAS.
//
// A second pool would compete with OpenBLAS's, whose threads spin between calls. Borrowing its pool also means
// that the user's OPENBLAS_NUM_THREADS and MPI binding hold. With another BLAS these loops are serial.
#pragma once

#include <functional>

#include "base/scalar.hpp"

// Compiles a function for several instruction sets; the loader picks one.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define DENSESI_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define DENSESI_VECTORISED
#endif

namespace densesi {

bool blas_lends_threads();

// How many threads are worth waking for so many simple operations.
int threads_for(Index work);

// Calls task(0), ..., task(threads - 1) side by side. A task may neither throw nor call the BLAS.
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
