// The core's types inside PETSc: they are PETSc's and MPI's own, so that the plugin passes them on as they are.
#pragma once

#include <petscsys.h>

#include <limits>

#if defined(PETSC_USE_COMPLEX)
#define DENSESI_COMPLEX
#endif

#if defined(PETSC_BLASLAPACK_SUFFIX) || defined(PETSC_BLASLAPACK_CAPS)
#error "densesi needs a BLAS with lower-case names and no suffix"
#elif defined(PETSC_BLASLAPACK_UNDERSCORE)
#define DENSESI_SYMBOL(name) #name "_"
#else
#define DENSESI_SYMBOL(name) #name
#endif

namespace densesi {

using Scalar = PetscScalar;
using BlasInt = PetscBLASInt;
inline constexpr PetscInt kLargestOrder = std::numeric_limits<PetscInt>::max();

using ErrorCode = PetscErrorCode;
namespace fault {
inline constexpr ErrorCode kMemory = PETSC_ERR_MEM, kNotBuilt = PETSC_ERR_SUP_SYS, kWrongInput = PETSC_ERR_ARG_WRONG,
                           kOutOfRange = PETSC_ERR_ARG_OUTOFRANGE, kNotFinite = PETSC_ERR_FP,
                           kNoConvergence = PETSC_ERR_CONV_FAILED, kInternal = PETSC_ERR_LIB;
}  // namespace fault

using Comm = MPI_Comm;
inline const Comm kSelf = MPI_COMM_SELF;

using Reduction = MPI_Op;
inline const Reduction kSum = MPI_SUM, kMin = MPI_MIN, kMax = MPI_MAX;

// Pass on the errors of PETSc, which has reported them already, and of MPI.
void check(PetscErrorCode code);
void check_mpi(int status);

}  // namespace densesi
