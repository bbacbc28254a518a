// Until densesi has the whole answer, nothing of the caller's is written, so the real LAPACK can still take the call.
#include <densesi_core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <vector>

#include "drop_in/real_lapack.hpp"

namespace densesi::drop_in {
namespace {

using Size = std::int64_t;

// Up to this order densesi's checks cost a noticeable part of the solve, and up to this condition of B the real LAPACK
// loses no more than four digits to it.
constexpr int kLargestForShortcut = 200;
constexpr double kMostConditionForShortcut = 1e4;

bool is_switched_on(const char* variable, bool by_default) {
  const char* value = std::getenv(variable);
  return value == nullptr || *value == '\0' ? by_default : std::strcmp(value, "0") != 0;
}

template <class T>
void report(const Call<T>& call, const char* who, const char* why = "") {
  static const bool verbose = is_switched_on("DENSESI_LAPACK_VERBOSE", false);
  if (verbose) std::fprintf(stderr, "densesi: %s of order %d %s%s\n", call.name(), call.n, who, why);
}

// The least that LAPACK accepts. It refuses less through XERBLA, which callers may have replaced.
template <class T>
bool has_enough_space(const Call<T>& call) {
  const Size n = call.n;
  const Workspace<T>& space = call.space;
  if (call.driver == Driver::kPlain) return space.lwork >= (kIsComplex<T> ? 2 : 3) * n - 1;
  if (call.driver == Driver::kExpert) return space.lwork >= (kIsComplex<T> ? 2 : 8) * n;
  if (!call.wants_vectors())
    return space.liwork >= 1 && (kIsComplex<T> ? space.lwork > n && space.lrwork >= n : space.lwork > 2 * n);
  return space.liwork >= 3 + 5 * n &&
         (kIsComplex<T> ? space.lwork >= 2 * n + n * n && space.lrwork >= 1 + 5 * n + 2 * n * n
                        : space.lwork >= 1 + 6 * n + 2 * n * n);
}

template <class T>
bool has_sound_arguments(const Call<T>& call) {
  const Expert<T>& x = call.expert;
  const bool range_is_sound = call.is(x.range, 'A') || (call.is(x.range, 'V') && *x.vl < *x.vu) ||
                              (call.is(x.range, 'I') && 1 <= *x.il && *x.il <= *x.iu && *x.iu <= call.n);
  return (call.wants_vectors() || call.is(call.jobz, 'N')) && (call.is(call.uplo, 'L') || call.is(call.uplo, 'U')) &&
         call.n > 0 && call.lda >= call.n && call.ldb >= call.n && range_is_sound &&
         x.ldz >= (call.driver == Driver::kExpert && call.wants_vectors() ? call.n : 1) && has_enough_space(call);
}

// Calls visit(j, first row, end of the rows) for the columns of the triangle that holds the data.
template <class T, class Visit>
void for_triangle(const Call<T>& call, const Visit& visit) {
  const bool lower = call.is(call.uplo, 'L');
  for (Size j = 0; j < call.n; ++j) visit(j, lower ? j : 0, lower ? Size{call.n} : j + 1);
}

template <class T>
void copy_triangle(const Call<T>& call, const T* from, Size from_stride, T* to, Size to_stride) {
  for_triangle(call, [&](Size j, Size first, Size end) {
    std::copy_n(from + j * from_stride + first, end - first, to + j * to_stride + first);
  });
}

template <class T>
bool takes_shortcut(const Call<T>& call, const T* factor) {
  static const bool allowed = is_switched_on("DENSESI_LAPACK_SHORTCUT", true);
  if (!allowed || call.n > kLargestForShortcut) return false;
  double sums[kLargestForShortcut];
  std::fill_n(sums, call.n, 0);
  for_triangle(call, [&](Size j, Size first, Size end) {
    for (Size i = first; i < end; ++i) {
      const T entry = call.b[i + j * call.ldb];
      const double size = std::abs(std::real(entry)) + (i == j ? 0 : std::abs(std::imag(entry)));
      sums[j] += size;
      sums[i] += i == j ? 0 : size;
    }
  });
  const double norm = *std::max_element(sums, sums + call.n);
  return !std::isfinite(norm) || reciprocal_condition(call.uplo, call.n, factor, norm) * kMostConditionForShortcut >= 1;
}

template <class T>
densesi_options options_for(const Call<T>& call) {
  const Expert<T>& x = call.expert;
  densesi_options options = DENSESI_DEFAULT_OPTIONS;
  options.allocate_vectors = call.wants_vectors() ? 1 : 0;
  options.range = call.is(x.range, 'V') ? DENSESI_BY_VALUE : DENSESI_BY_INDEX;
  options.last = call.n - 1;
  if (call.is(x.range, 'V')) options.lower = *x.vl, options.upper = *x.vu;
  if (call.is(x.range, 'I')) options.first = *x.il - 1, options.last = *x.iu - 1;
  return options;
}

template <class T>
void hand_over(const Call<T>& call, const densesi_result& result, const std::vector<double>& values, const T* factor) {
  const bool is_expert = call.driver == Driver::kExpert;
  Call<T> query = call;  // a solve leaves the best lengths in the workspace too
  query.space.lwork = -1;
  call_real_lapack(query);
  std::copy_n(values.begin(), result.count, call.w);
  copy_triangle(call, factor, call.n, call.b, call.ldb);
  if (is_expert) *call.expert.m = result.count;
  if (!call.wants_vectors()) return;
  if (is_expert) std::fill_n(call.expert.ifail, result.count, 0);
  for (Size j = 0; j < result.count; ++j) {
    std::copy_n(static_cast<const T*>(result.vectors) + j * call.n, call.n,
                is_expert ? call.expert.z + j * call.expert.ldz : call.a + j * call.lda);
  }
}

// Returns null if it has answered, and else why not, which may lie in the result.
template <class T>
const char* try_densesi(const Call<T>& call, densesi_result& result) {
  if (call.itype != 1) return "ITYPE is not 1";
  if (!has_sound_arguments(call)) return "it is empty, or an argument is wrong";
  const std::unique_ptr<void, void (*)(void*)> memory(std::malloc(sizeof(T) * call.n * call.n), std::free);
  if (memory == nullptr) throw std::bad_alloc();
  T* factor = static_cast<T*>(memory.get());
  copy_triangle(call, call.b, call.ldb, factor, call.n);
  if (factor_by_cholesky(call.uplo, call.n, factor) != 0) return "B is not definite. densesi_core.h can solve that";
  if (takes_shortcut(call, factor)) return "it is small, and B is well conditioned";

  const densesi_options options = options_for(call);
  std::vector<double> values(call.n);
  const auto solve = [&](auto solver) {
    return solver(call.uplo, call.n, call.a, call.lda, call.b, call.ldb, &options, values.data(), nullptr, 1, &result);
  };
  if constexpr (kIsComplex<T>) {
    solve(densesi_solve_complex);
  } else {
    solve(densesi_solve_real);
  }
  const std::unique_ptr<densesi_result, void (*)(densesi_result*)> vectors(&result, densesi_release);
  if (result.status != DENSESI_SUCCESS || (result.warnings & DENSESI_WARN_SHORT) != 0) return result.message;
  hand_over(call, result, values, factor);
  return nullptr;
}

}  // namespace

template <class T>
int answer(const Call<T>& call) {
  if (call.space.is_query()) return call_real_lapack(call);
  densesi_result result = DENSESI_EMPTY_RESULT;
  const char* obstacle = "there is too little memory";
  try {
    obstacle = try_densesi(call, result);
  } catch (const std::bad_alloc&) {  // the real LAPACK needs none
  }
  if (obstacle == nullptr) {
    report(call, "was solved by densesi");
    return 0;
  }
  report(call, "goes to LAPACK: ", obstacle);
  return call_real_lapack(call);
}

template int answer(const Call<double>&);
template int answer(const Call<Complex>&);

}  // namespace densesi::drop_in
