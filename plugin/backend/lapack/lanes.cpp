#include "backend/lapack/lanes.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace densesi::lanes {

int& register_width() {
  static int width = [] {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 4;
#endif
    return 2;
  }();
  return width;
}

#if defined(__x86_64__)
detail::FlushToZero::FlushToZero() : mode_(_MM_GET_FLUSH_ZERO_MODE()) { _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
detail::FlushToZero::~FlushToZero() { _MM_SET_FLUSH_ZERO_MODE(mode_); }
#else
detail::FlushToZero::FlushToZero() = default;
detail::FlushToZero::~FlushToZero() = default;
#endif

}  // namespace densesi::lanes
