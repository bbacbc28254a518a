// What densesi-solve and the Python module tell the plugin beyond densesi.h. It may change in any release.
#pragma once

#include <densesi.h>

// As Settings::printed_error.
DENSESI_EXTERN PetscErrorCode densesi_set_printed_error(EPS eps, PetscReal printed_error);

// The ends of the interval become Wanted::seams.
DENSESI_EXTERN PetscErrorCode densesi_set_seams(EPS eps);
