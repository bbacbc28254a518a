/*
   densesi: a dense, direct SLEPc solver for A v = lambda B v, with A and B Hermitian, and one of them
   semidefinite or a combination of them definite.

   Method: M. Stewart, "Spectral Transformation for the Dense Symmetric Semidefinite Generalized
   Eigenvalue Problem", arXiv:2411.03534.

   As in SLEPc, a setter does nothing on an object of another type, a getter fails on one, and any output
   argument may be NULL. Setters are logically collective. Results are available after EPSSolve().
*/
#ifndef DENSESI_H
#define DENSESI_H

#include <slepceps.h>

#ifdef __cplusplus
#define DENSESI_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define DENSESI_EXTERN extern __attribute__((visibility("default")))
#endif

#define EPSDENSESI "densesi"       /* the direct method */
#define STDENSESI "densesi"        /* shift-and-invert on a dense factorization; STGetType() answers STSINVERT */
#define MATSOLVERDENSESI "densesi" /* that factorization as a PETSc solver, with inertia */

/* Where the matrix operations run. DenseSIBackends holds the names, in the manner of PetscOptionsEnum(). */
typedef enum {
  DENSESI_BACKEND_AUTO,
  DENSESI_BACKEND_LAPACK,
  DENSESI_BACKEND_SCALAPACK,
  DENSESI_BACKEND_MUMPS
} DenseSIBackend;
DENSESI_EXTERN const char* const DenseSIBackends[];

/* Registers the three types. A linked program calls it after each SlepcInitialize(); -dll_append does it unasked. */
DENSESI_EXTERN PetscErrorCode DenseSIRegister(void);

/* Pins the shift sigma (-eps_densesi_shift). The getter tells whether it is pinned in this way, and to what. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetShift(EPS eps, PetscReal shift);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetShift(EPS eps, PetscBool* pinned, PetscReal* shift);

/* Pins the shift to scaled_shift * ||A|| / ||B|| (-eps_densesi_scaled_shift), in place of any other pin. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetScaledShift(EPS eps, PetscReal scaled_shift);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetScaledShift(EPS eps, PetscBool* pinned, PetscReal* scaled_shift);

/* Lets the solver choose the shift, which is the default. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIUnpinShift(EPS eps);

/* The largest growth eta ||X|| that a pinned shift may cause (-eps_densesi_growth_max, default 500).
   Unless it is set, and with refinement on, more is accepted if the pairs come out good. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetGrowthMax(EPS eps, PetscReal growth_max);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetGrowthMax(EPS eps, PetscReal* growth_max);

/* PETSC_FALSE runs the paper's Algorithm 1 as printed (-eps_densesi_refine, default PETSC_TRUE). */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetRefine(EPS eps, PetscBool refine);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetRefine(EPS eps, PetscBool* refine);

/* Directions in which B is below this fraction of its largest diagonal entry have no mass (-eps_densesi_rank_tol).
   Where A is as small they are projected out of both, as by a threshold on an overlap; the others are condensed.
   PETSC_DEFAULT, the default, drops only what is noise. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetRankTol(EPS eps, PetscReal rank_tol);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetRankTol(EPS eps, PetscReal* rank_tol);

/* Solves on the eigenvectors of B whose eigenvalues exceed this, as B is given (-eps_densesi_overlap_tol): canonical
   orthogonalisation, in which A has no say. It takes a dense back end. PETSC_DEFAULT, the default, sets no such cut. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetOverlapTol(EPS eps, PetscReal overlap_tol);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetOverlapTol(EPS eps, PetscReal* overlap_tol);

/* The relative error that the entries of A and B carry, against the scale of their own row and column
   (-eps_densesi_input_error). PETSC_DEFAULT, the default, and anything less than rounding stand for rounding. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetInputError(EPS eps, PetscReal input_error);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetInputError(EPS eps, PetscReal* input_error);

/* Confirms the number of eigenvalues by inertia always, or never (-eps_densesi_check_count). By default it is done
   wherever something was judged to be noise or infinite, and the getter then answers PETSC_TRUE. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetCheckCount(EPS eps, PetscBool check_count);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetCheckCount(EPS eps, PetscBool* check_count);

/* The back end (-eps_densesi_backend, -st_densesi_backend; default auto). The ST has no mumps back end. */
DENSESI_EXTERN PetscErrorCode EPSDenseSISetBackend(EPS eps, DenseSIBackend backend);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetBackend(EPS eps, DenseSIBackend* backend);
DENSESI_EXTERN PetscErrorCode STDenseSISetBackend(ST st, DenseSIBackend backend);
DENSESI_EXTERN PetscErrorCode STDenseSIGetBackend(ST st, DenseSIBackend* backend);

/* Has a function called, on the first rank only, with a short description of each stage as it begins.
   NULL removes it. */
typedef void (*DenseSIStageMonitor)(const char* stage, void* context);
DENSESI_EXTERN PetscErrorCode EPSDenseSISetStageMonitor(EPS eps, DenseSIStageMonitor monitor, void* context);

/* The shift of the last solve. Both values are infinite if it needed none. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetShiftUsed(EPS eps, PetscReal* shift, PetscReal* scaled_shift);

/* The growth eta ||X|| of the last solve. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetGrowth(EPS eps, PetscReal* growth);

/* The rank given to B, and the 2-norm of what that left out, as a fraction of ||B||. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetRank(EPS eps, PetscInt* rank, PetscReal* discarded);

/* The back end of the last solve; never auto. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetBackendUsed(EPS eps, DenseSIBackend* backend);

/* How the order of the problem divides into finite eigenvalues, infinite ones (with multiplicity), and the null
   space that A and B share. A defective finite eigenvalue counts once for each eigenvector, so that the three fall
   short of the order. Collective: if only a few pairs were wanted, it may have to solve for the rest. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetCounts(EPS eps, PetscInt* finite, PetscInt* infinite, PetscInt* common_null);

/* An estimate of the absolute error of eigenvalue i, in the order of EPSGetEigenpair(). It covers the error of the
   solve and that of the entries. If it exceeds the eigenvalue, no digit of that is known. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetValueError(EPS eps, PetscInt i, PetscReal* error);

/* PETSC_FALSE if that error is so large that eigenvalue i cannot be placed among its neighbours. It has converged all
   the same. Copies of a multiple eigenvalue, such as rigid modes, are determined. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetDetermined(EPS eps, PetscInt i, PetscBool* determined);

/* How many directions were projected out of both matrices, and up to which eigenvalue of B: against its diagonal, or as
   the option has it that asked for the cut. They count as shared null space. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetProjection(EPS eps, PetscInt* count, PetscReal* level);

/* A sentence on how the pencil was turned before the solve, as for buckling, a negative B, or supports imposed on rows
   alone; or an empty string. It is valid until the next solve. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetTurn(EPS eps, const char** description);

/* Whether inertia confirmed that no wanted eigenvalue is missing, and a sentence that says so, or why the count is
   wrong and the solve has not converged. It is empty if no count was made, or if noise left it open. It is valid until
   the next solve. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetCountCheck(EPS eps, PetscBool* confirmed, const char** description);

/* After EPSSolve(): runs the same request by shift-and-invert, with the program's own Krylov options, and by LAPACK,
   and prints a table (-eps_densesi_compare). A null viewer stands for standard output. The EPS keeps its answer. */
DENSESI_EXTERN PetscErrorCode EPSDenseSICompare(EPS eps, PetscViewer viewer);

/* After EPSSolve() has failed: 0 if the entries of A were at fault, 1 if those of B were, and else -1. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetBlamedMatrix(EPS eps, PetscInt* matrix);

/* Pair i as beta A v = alpha B v, with alpha^2 + beta^2 = 1 and beta >= 0. The converged pairs come first, in the
   order of EPSGetEigenpair(); the infinite eigenvalues (1, 0) follow. Collective if i >= nconv. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetAlphaBeta(EPS eps, PetscInt i, PetscReal* alpha, PetscReal* beta);

/* The eigenvectors of the infinite eigenvalue: an orthonormal basis of the null space of B, less the part that A
   shares, by decreasing |v^H A v|. Constraint multipliers have two infinite eigenvalues for each such vector.
   Collective; the first call computes them all. */
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetNumInfiniteEigenvectors(EPS eps, PetscInt* count);
DENSESI_EXTERN PetscErrorCode EPSDenseSIGetInfiniteEigenvector(EPS eps, PetscInt i, Vec v);

#endif
