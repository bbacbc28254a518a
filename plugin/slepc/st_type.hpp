// The ST type: SLEPc's own shift-and-invert, set up on the dense factorization.
#pragma once

#include <densesi.h>

namespace densesi {

PetscErrorCode create_st(ST st);

}  // namespace densesi
