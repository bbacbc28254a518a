/* densesi on plain arrays: A v = lambda B v for symmetric or Hermitian A and B, where B may be singular.
 *
 * It needs BLAS and LAPACK, and neither PETSc nor MPI. Any thread may call it. It never prints, never exits, and does
 * not write to A or B. docs/c.md is the manual. */
#ifndef DENSESI_CORE_H
#define DENSESI_CORE_H

#include <stddef.h>

#if defined(__GNUC__)
#define DENSESI_PUBLIC __attribute__((visibility("default")))
#else
#define DENSESI_PUBLIC
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* What a call returns. Unless it is DENSESI_SUCCESS, the result's message names the cause. */
enum {
  DENSESI_SUCCESS = 0,
  DENSESI_BAD_ARGUMENT = 1,
  DENSESI_OUT_OF_MEMORY = 2,
  DENSESI_REFUSED = 3,     /* the matrices are not finite, not Hermitian, or cannot be solved */
  DENSESI_INACCURATE = 4,  /* all outputs are written, but a pair has failed the check of its errors */
  DENSESI_INTERRUPTED = 5, /* by on_stage */
  DENSESI_BAD_RESULT = 6   /* result is NULL or lacks its size, and so has no message */
};

/* Which eigenvalues are wanted. */
enum {
  DENSESI_ALL = 0,      /* all finite ones */
  DENSESI_BY_INDEX = 1, /* first to last, counted from 0; a negative index counts from the end, so -1 is the largest */
  DENSESI_BY_VALUE = 2, /* lower < lambda <= upper */
  DENSESI_INFINITE = 3, /* the infinite ones, with an orthonormal basis of the null space of B that A does not share */
  DENSESI_NEAREST = 4   /* the count that are nearest the target, or all if there are no more */
};

/* The standing of a pair. An undetermined value has an error that reaches its neighbours. */
enum { DENSESI_FAILED = 0, DENSESI_SOUND = 1, DENSESI_UNDETERMINED = 2 };

/* The bits of warnings. The message tells of the lowest. */
enum {
  DENSESI_WARN_CUT = 1,          /* a tolerance took most of B, or B looks like an overlap with noise */
  DENSESI_WARN_SHORT = 2,        /* there are fewer eigenvalues than the range of indices asks for */
  DENSESI_WARN_UNDETERMINED = 4, /* some pair is */
  DENSESI_WARN_INDICES = 8       /* the range of indices was counted past an undetermined value */
};

/* Keeps what depends on B alone from one solve to the next: the factor of a definite B, or the basis of overlap_tol.
 * Threads may share one. It knows B by its entries, so with another B it simply starts again. */
typedef struct densesi_prepared densesi_prepared;

/* Both structures begin with their size, and later releases only add fields at their ends. So start them from
 * DENSESI_DEFAULT_OPTIONS and DENSESI_EMPTY_RESULT. */
typedef struct densesi_options {
  size_t size;
  int range;
  int first, last;
  double lower, upper;
  double input_error;       /* the relative error of the entries; 0 for that of double precision */
  double rank_tol;          /* B has no mass below this fraction of its largest diagonal entry; negative for none */
  double overlap_tol;       /* solve on the eigenvectors of B whose eigenvalues exceed this; negative for none */
  int a_by_rows, b_by_rows; /* nonzero if that matrix is stored row by row */
  int allocate_vectors;     /* nonzero to get them in the result, in an array of just their size; v must be NULL */

  /* Further outputs, each NULL or as long as w. */
  double* value_errors;    /* estimates of the absolute errors of the eigenvalues */
  double* backward_errors; /* the relative change of A and B that makes a pair exact */
  int* standings;

  /* If not NULL, it is called on the calling thread as each stage begins. Returning nonzero ends the solve.
   * A small, plain pencil has no stages. */
  int (*on_stage)(const char* description, void* context);
  void* context;

  densesi_prepared* prepared; /* NULL, or from densesi_prepare() */

  double target; /* for DENSESI_NEAREST */
  int count;
} densesi_options;

#define DENSESI_DEFAULT_OPTIONS \
  { sizeof(densesi_options), DENSESI_ALL, 0, -1, 0, 0, 0, -1, -1, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, 0, 1 }

typedef struct densesi_result {
  size_t size;
  int status;
  int warnings;
  int blamed;                        /* 'A' or 'B' if the entries of that matrix are at fault, and else 0 */
  int count;                         /* of the pairs returned */
  int skipped;                       /* how many eigenvalues lie below them, for indices that count from 0 */
  int finite, infinite, common_null; /* how the order divides; -1 if the solve stopped at the wanted pairs */
  int rank;                          /* given to B */
  int projected;                     /* directions that were noise in both matrices, up to noise_level */
  double noise_level;
  double discarded; /* the fraction of the norm of B that its rank leaves out */
  double shift, scaled_shift, growth;
  void* vectors; /* with allocate_vectors: n rows and count columns, until densesi_release() */
  void* owner;   /* of that memory */
  char message[1024];
  char turn[512];        /* how the problem was rewritten to make B positive semidefinite, if it was */
  char count_check[256]; /* that inertia confirmed the number of eigenvalues, if it was asked */
} densesi_result;

#define DENSESI_EMPTY_RESULT \
  { sizeof(densesi_result), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, NULL, NULL, "", "", "" }

/* Finds the wanted eigenvalues in ascending order, and their eigenvectors with |v^H B v| = 1.
 *
 *   triangle  'L' or 'U' to read only that triangle of A and B, or 'B' to read both and check that they agree
 *   a, b      matrices of order n, column by column, with the leading dimensions lda and ldb; a NULL b is the identity
 *   options   NULL for the defaults
 *   w         room for n values, or for as many as a range of indices or a count asks for; result->count are written
 *   v         NULL if no vectors are wanted, or room for as many columns as w has values
 */
DENSESI_PUBLIC int densesi_solve_real(char triangle, int n, const double* a, int lda, const double* b, int ldb,
                                      const densesi_options* options, double* w, double* v, int ldv,
                                      densesi_result* result);

/* The same for complex entries, each a pair of doubles: double _Complex, std::complex<double> or Fortran's complex. */
DENSESI_PUBLIC int densesi_solve_complex(char triangle, int n, const void* a, int lda, const void* b, int ldb,
                                         const densesi_options* options, double* w, void* v, int ldv,
                                         densesi_result* result);

/* How one pencil of a stack has fared. The fields are those of a result. */
typedef struct densesi_member {
  int status, warnings, count;
} densesi_member;

typedef struct densesi_stack {
  int count;                /* of the pencils */
  ptrdiff_t a_step, b_step; /* how many entries lie from one matrix to the next; 0 if all pencils share it */
  densesi_member* members;  /* room for count of them */
} densesi_stack;

/* Solves many pencils of one order, with the same options. Each has n places in w and in the further outputs, and n
 * columns in v. A bad pencil does not stop the others. The result has only a status, warnings and a message, which
 * names the first bad pencil by its index. */
DENSESI_PUBLIC int densesi_solve_stack_real(const densesi_stack* stack, char triangle, int n, const double* a, int lda,
                                            const double* b, int ldb, const densesi_options* options, double* w,
                                            double* v, int ldv, densesi_result* result);
DENSESI_PUBLIC int densesi_solve_stack_complex(const densesi_stack* stack, char triangle, int n, const void* a, int lda,
                                               const void* b, int ldb, const densesi_options* options, double* w,
                                               void* v, int ldv, densesi_result* result);

/* Returns NULL if there is no memory. The first solve that gets it does the work. */
DENSESI_PUBLIC densesi_prepared* densesi_prepare(void);
DENSESI_PUBLIC void densesi_free_prepared(densesi_prepared* prepared);

/* Frees the vectors that allocate_vectors left in a result. It does nothing if there are none. */
DENSESI_PUBLIC void densesi_release(densesi_result* result);

/* Whether there is memory for a solve of order n, beside so many matrices that the caller has yet to allocate. */
DENSESI_PUBLIC int densesi_check_room(int n, int is_complex, int matrices, densesi_result* result);

/* Sets the message to the number of threads that densesi's own loops use, and whose they are. */
DENSESI_PUBLIC int densesi_describe_threads(densesi_result* result);

/* Texts that are never freed. */
DENSESI_PUBLIC const char* densesi_describe_status(int status);
DENSESI_PUBLIC const char* densesi_version(void);

#ifdef __cplusplus
}
#endif

#endif
