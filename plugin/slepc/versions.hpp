// All that differs between the versions of SLEPc from 3.18 to 3.25.
#pragma once

#include <slepc/private/epsimpl.h>
#include <slepc/private/stimpl.h>

namespace densesi {

#if SLEPC_VERSION_GE(3, 23, 0)
using OptionItems = PetscOptionItems;
inline bool stops_at_threshold(EPS eps) { return eps->stop == EPS_STOP_THRESHOLD; }
template <class T>
PetscErrorCode delete_with(PetscContainer container) {
  return PetscContainerSetCtxDestroy(container, [](auto address) {
    delete *static_cast<T**>(static_cast<void*>(address));
    return PetscErrorCode{};
  });
}
#else
using OptionItems = PetscOptionItems*;
template <class T>
PetscErrorCode delete_with(PetscContainer container) {
  return PetscContainerSetUserDestroy(container, [](void* pointer) {
    delete static_cast<T*>(pointer);
    return PetscErrorCode{};
  });
}
inline bool stops_at_threshold(EPS /*eps*/) { return false; }
#endif

#if SLEPC_VERSION_GE(3, 22, 0)
inline bool is_structured(EPS eps) { return eps->isstructured; }
#else
inline bool is_structured(EPS /*eps*/) { return false; }
#endif

#if SLEPC_VERSION_GE(3, 20, 0)
inline PetscErrorCode get_leading_dimension(BV bv, PetscInt* stride) { return BVGetLeadingDimension(bv, stride); }
#else
inline PetscErrorCode get_leading_dimension(BV bv, PetscInt* stride) {
  return BVGetSizes(bv, stride, nullptr, nullptr);
}
#endif

// An unset count is PETSC_DEFAULT, PETSC_DETERMINE or 0, depending on the version and the count.
inline bool is_unset(PetscInt count) { return count <= 0; }

}  // namespace densesi
