// The solving functions of the C interface, for the scalar type that this is compiled for.
#include "core/reply.hpp"
#include "core/stack.hpp"

namespace densesi {
namespace {

struct Arguments {
  char triangle;
  int n;
  const void* a;
  int lda;
  const void* b;
  int ldb;
  const densesi_options* options;
  Real* w;
  void* v;
  int ldv;
};

Triangle triangle_of(char letter) {
  if (letter == 'L' || letter == 'l') return Triangle::kLower;
  if (letter == 'U' || letter == 'u') return Triangle::kUpper;
  require_argument(letter == 'B' || letter == 'b', "triangle must be 'L', 'U' or 'B', and has the code ", int{letter});
  return Triangle::kBoth;
}

void check_arrays(const Arguments& given) {
  require_argument(given.n >= 0, "n is ", given.n, ". It must not be negative");
  require_argument(given.a != nullptr || given.n == 0, "a is NULL");
  require_argument(given.w != nullptr || given.n == 0, "w is NULL");
  const auto check_stride = [&](const char* name, const void* array, int stride) {
    require_argument(array == nullptr || stride >= given.n, name, " is ", stride,
                     ". It must be at least n = ", given.n);
  };
  check_stride("lda", given.a, given.lda);
  check_stride("ldb", given.b, given.ldb);
  check_stride("ldv", given.v, given.ldv);
}

Task checked_task(const Arguments& given) {
  const Triangle triangle = triangle_of(given.triangle);
  check_arrays(given);
  const densesi_options options = checked_options(given.options, given.n);
  require_argument(options.allocate_vectors == 0 || given.v == nullptr,
                   "v must be NULL with options->allocate_vectors");
  return {triangle,
          given.n,
          {static_cast<const Scalar*>(given.a), given.lda, options.a_by_rows != 0},
          {static_cast<const Scalar*>(given.b), given.ldb, options.b_by_rows != 0},
          options,
          given.w,
          static_cast<Scalar*>(given.v),
          given.ldv};
}

void check_stack(const densesi_stack* stack, const Task& task) {
  require_argument(stack != nullptr, "stack is NULL");
  require_argument(stack->count >= 0, "stack->count is ", stack->count, ". It must not be negative");
  require_argument(stack->members != nullptr || stack->count == 0, "stack->members is NULL");
  require_argument(task.options.allocate_vectors == 0, "options->allocate_vectors does not serve a stack. Pass v");
}

}  // namespace
}  // namespace densesi

#if defined(DENSESI_COMPLEX)
#define DENSESI_NAME(stem) stem##_complex
using Entry = void;
#else
#define DENSESI_NAME(stem) stem##_real
using Entry = double;
#endif

int DENSESI_NAME(densesi_solve)(char triangle, int n, const Entry* a, int lda, const Entry* b, int ldb,
                                const densesi_options* options, double* w, Entry* v, int ldv, densesi_result* result) {
  const densesi::Arguments given{triangle, n, a, lda, b, ldb, options, w, v, ldv};
  return densesi::reply(result,
                        [&](densesi_result& filled) { densesi::solve_one(densesi::checked_task(given), filled); });
}

int DENSESI_NAME(densesi_solve_stack)(const densesi_stack* stack, char triangle, int n, const Entry* a, int lda,
                                      const Entry* b, int ldb, const densesi_options* options, double* w, Entry* v,
                                      int ldv, densesi_result* result) {
  const densesi::Arguments given{triangle, n, a, lda, b, ldb, options, w, v, ldv};
  return densesi::reply(result, [&](densesi_result& filled) {
    const densesi::Task first = densesi::checked_task(given);
    densesi::check_stack(stack, first);
    densesi::solve_stack(first, *stack, filled);
  });
}
