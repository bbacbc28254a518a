#include "backend/local.hpp"

#include <sys/mman.h>

#include "backend/failure.hpp"

namespace densesi {

void* allocate_bytes(Index bytes) {
  constexpr Index kCacheLine = 64;
  constexpr Index kHugePage = Index{1} << 21;
  const bool huge = bytes >= 2 * kHugePage;
  void* memory = nullptr;
  if (posix_memalign(&memory, huge ? kHugePage : kCacheLine, std::max(bytes, kCacheLine)) != 0) {
    fail(PETSC_ERR_MEM, "densesi ran out of memory asking for ", bytes, " bytes. Use more ranks or a larger machine");
  }
#ifdef MADV_HUGEPAGE
  if (huge) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

}  // namespace densesi
