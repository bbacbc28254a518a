/* Preloaded, this makes a program claim that its SLEPc is version 3.7. */
#include <slepcsys.h>

PetscErrorCode SlepcGetVersionNumber(PetscInt* major, PetscInt* minor, PetscInt* subminor, PetscInt* release) {
  PetscInt* const parts[] = {major, minor, subminor, release};
  const PetscInt values[] = {3, 7, 0, 1};
  for (int k = 0; k < 4; ++k) {
    if (parts[k]) *parts[k] = values[k];
  }
  return 0;
}
