// The LAPACKE forms of the six routines. MKL's own do not call the Fortran names, and a program that links this library
// may have no other LAPACKE, so these pass nothing on to one.
#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

#include "drop_in/call.hpp"

namespace densesi::drop_in {
namespace {

constexpr int kRowMajor = 101, kColumnMajor = 102;
constexpr int kNoMemoryForWork = -1010, kNoMemoryToTranspose = -1011;

// Arguments are numbered from the layout, and the expert drivers have RANGE before most.
enum Place { kLayout = 1, kA = 6, kLda, kB, kLdb, kVl, kVu, kAbstol = 14, kLdz = 18 };

template <class T>
int wrong(const Call<T>& call, Place place) {
  return -(place + (call.driver == Driver::kExpert && place != kLayout ? 1 : 0));
}

template <class T>
int complain(const Call<T>& call, int info) {
  char name[32];
  std::snprintf(name, sizeof(name), "LAPACKE_%s", call.name());
  if (const auto xerbla = reinterpret_cast<void (*)(const char*, int)>(dlsym(RTLD_DEFAULT, "LAPACKE_xerbla")))
    xerbla(name, info);
  return info;
}

bool checks_for_nan() {
  static const auto asked = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "LAPACKE_get_nancheck"));
  static const char* const stated = std::getenv("LAPACKE_NANCHECK");
  return asked != nullptr ? asked() != 0 : stated == nullptr || std::atoi(stated) != 0;
}

template <class T>
bool has_nan(int layout, const Call<T>& call, const T* matrix, std::ptrdiff_t stride) {
  const bool below = call.is(call.uplo, layout == kRowMajor ? 'U' : 'L');
  if (stride < call.n || !(call.is(call.uplo, 'L') || call.is(call.uplo, 'U'))) return false;
  for (int j = 0; j < call.n; ++j) {
    const T* column = matrix + j * stride;
    const auto is_nan = [](T entry) { return std::isnan(std::real(entry)) || std::isnan(std::imag(entry)); };
    if (std::any_of(column + (below ? j : 0), column + (below ? call.n : j + 1), is_nan)) return true;
  }
  return false;
}

double conjugate(double x) { return x; }
Complex conjugate(Complex x) { return std::conj(x); }

template <class T>
int by_columns(const Call<T>& call) {
  const int info = answer(call);
  return info < 0 ? info - 1 : info;
}

// Read by columns, a triangle that is stored by rows is the other triangle of the complex conjugate. That problem has
// the same values, leaves B's factor in its place, and has the conjugates of the vectors.
template <class T>
int by_rows(Call<T> call) {
  const Expert<T> given = call.expert;
  const bool fills_z = call.driver == Driver::kExpert && call.wants_vectors();
  const std::ptrdiff_t n = std::max(0, call.n);
  const std::ptrdiff_t columns = call.is(given.range, 'I') ? std::ptrdiff_t{*given.iu} - *given.il + 1 : n;
  if (call.lda < n) return complain(call, wrong(call, kLda));
  if (call.ldb < n) return complain(call, wrong(call, kLdb));
  if (fills_z && given.ldz < columns) return complain(call, wrong(call, kLdz));
  call.uplo = call.is(call.uplo, 'L') ? 'U' : call.is(call.uplo, 'U') ? 'L' : call.uplo;
  call.lda = std::max(1, call.lda), call.ldb = std::max(1, call.ldb), call.expert.ldz = std::max(1, call.n);
  if (call.space.is_query()) return by_columns(call);

  std::vector<T> z;
  try {
    z.resize(fills_z ? n * std::clamp<std::ptrdiff_t>(columns, 0, n) : 0);
  } catch (const std::bad_alloc&) {
    return complain(call, kNoMemoryToTranspose);
  }
  if (fills_z) call.expert.z = z.data();
  const int info = by_columns(call);
  if (info < 0 || info > n || !call.wants_vectors()) return info;
  for (std::ptrdiff_t i = 0; i < n; ++i) {
    for (std::ptrdiff_t j = 0; fills_z && j < *given.m; ++j) given.z[i * given.ldz + j] = conjugate(z[i + j * n]);
    for (std::ptrdiff_t j = 0; !fills_z && j <= i; ++j) {
      const T entry = call.a[i * call.lda + j];
      call.a[i * call.lda + j] = conjugate(call.a[j * call.lda + i]);
      call.a[j * call.lda + i] = conjugate(entry);
    }
  }
  return info;
}

template <class T>
int in_layout(int layout, const Call<T>& call) {
  return layout == kColumnMajor ? by_columns(call)
         : layout == kRowMajor  ? by_rows(call)
                                : complain(call, wrong(call, kLayout));
}

// Pages that densesi does not touch then cost nothing.
template <class T>
std::unique_ptr<void, void (*)(void*)> uninitialised(T*& place, std::ptrdiff_t count) {
  place = static_cast<T*>(std::malloc(sizeof(T) * std::max<std::ptrdiff_t>(count, 1)));
  return {place, std::free};
}

template <class T>
int with_own_space(int layout, Call<T> call) {
  if (layout != kRowMajor && layout != kColumnMajor) return complain(call, wrong(call, kLayout));
  if (checks_for_nan()) {
    const Expert<T>& x = call.expert;
    if (has_nan(layout, call, call.a, call.lda)) return wrong(call, kA);
    if (x.abstol != nullptr && std::isnan(*x.abstol)) return wrong(call, kAbstol);
    if (has_nan(layout, call, call.b, call.ldb)) return wrong(call, kB);
    if (call.is(x.range, 'V') && (std::isnan(*x.vl) || std::isnan(*x.vu)))
      return wrong(call, std::isnan(*x.vl) ? kVl : kVu);
  }
  T best_work = 0;
  double best_rwork = 0;
  int best_iwork = 0;
  call.space = {&best_work, -1, &best_rwork, -1, &best_iwork, -1};
  if (const int info = in_layout(layout, call); info != 0) return info;

  constexpr std::ptrdiff_t kMostFixedSpace = 7;  // times n, for the arrays that have no length among the arguments
  Workspace<T>& space = call.space;
  space.lwork = static_cast<int>(std::real(best_work)), space.lrwork = static_cast<int>(best_rwork),
  space.liwork = best_iwork;
  const auto work = uninitialised(space.work, space.lwork),
             rwork = uninitialised(space.rwork, space.lrwork + kMostFixedSpace * call.n),
             iwork = uninitialised(space.iwork, space.liwork + kMostFixedSpace * call.n);
  return work && rwork && iwork ? in_layout(layout, call) : complain(call, kNoMemoryForWork);
}

}  // namespace

extern "C" {

int LAPACKE_dsygv(int layout, int itype, char jobz, char uplo, int n, double* a, int lda, double* b, int ldb,
                  double* w) {
  return with_own_space<double>(layout, {Driver::kPlain, itype, jobz, uplo, n, a, lda, b, ldb, w});
}

int LAPACKE_dsygvd(int layout, int itype, char jobz, char uplo, int n, double* a, int lda, double* b, int ldb,
                   double* w) {
  return with_own_space<double>(layout, {Driver::kDivideAndConquer, itype, jobz, uplo, n, a, lda, b, ldb, w});
}

int LAPACKE_dsygvx(int layout, int itype, char jobz, char range, char uplo, int n, double* a, int lda, double* b,
                   int ldb, double vl, double vu, int il, int iu, double abstol, int* m, double* w, double* z, int ldz,
                   int* ifail) {
  const Expert<double> expert{range, &vl, &vu, &il, &iu, &abstol, m, z, ldz, ifail};
  return with_own_space<double>(layout, {Driver::kExpert, itype, jobz, uplo, n, a, lda, b, ldb, w, {}, expert});
}

int LAPACKE_dsygv_work(int layout, int itype, char jobz, char uplo, int n, double* a, int lda, double* b, int ldb,
                       double* w, double* work, int lwork) {
  return in_layout<double>(layout, {Driver::kPlain, itype, jobz, uplo, n, a, lda, b, ldb, w, {work, lwork}});
}

int LAPACKE_dsygvd_work(int layout, int itype, char jobz, char uplo, int n, double* a, int lda, double* b, int ldb,
                        double* w, double* work, int lwork, int* iwork, int liwork) {
  return in_layout<double>(
      layout,
      {Driver::kDivideAndConquer, itype, jobz, uplo, n, a, lda, b, ldb, w, {work, lwork, nullptr, 0, iwork, liwork}});
}

int LAPACKE_dsygvx_work(int layout, int itype, char jobz, char range, char uplo, int n, double* a, int lda, double* b,
                        int ldb, double vl, double vu, int il, int iu, double abstol, int* m, double* w, double* z,
                        int ldz, double* work, int lwork, int* iwork, int* ifail) {
  const Expert<double> expert{range, &vl, &vu, &il, &iu, &abstol, m, z, ldz, ifail};
  return in_layout<double>(
      layout, {Driver::kExpert, itype, jobz, uplo, n, a, lda, b, ldb, w, {work, lwork, nullptr, 0, iwork}, expert});
}

int LAPACKE_zhegv(int layout, int itype, char jobz, char uplo, int n, Complex* a, int lda, Complex* b, int ldb,
                  double* w) {
  return with_own_space<Complex>(layout, {Driver::kPlain, itype, jobz, uplo, n, a, lda, b, ldb, w});
}

int LAPACKE_zhegvd(int layout, int itype, char jobz, char uplo, int n, Complex* a, int lda, Complex* b, int ldb,
                   double* w) {
  return with_own_space<Complex>(layout, {Driver::kDivideAndConquer, itype, jobz, uplo, n, a, lda, b, ldb, w});
}

int LAPACKE_zhegvx(int layout, int itype, char jobz, char range, char uplo, int n, Complex* a, int lda, Complex* b,
                   int ldb, double vl, double vu, int il, int iu, double abstol, int* m, double* w, Complex* z, int ldz,
                   int* ifail) {
  const Expert<Complex> expert{range, &vl, &vu, &il, &iu, &abstol, m, z, ldz, ifail};
  return with_own_space<Complex>(layout, {Driver::kExpert, itype, jobz, uplo, n, a, lda, b, ldb, w, {}, expert});
}

int LAPACKE_zhegv_work(int layout, int itype, char jobz, char uplo, int n, Complex* a, int lda, Complex* b, int ldb,
                       double* w, Complex* work, int lwork, double* rwork) {
  return in_layout<Complex>(layout, {Driver::kPlain, itype, jobz, uplo, n, a, lda, b, ldb, w, {work, lwork, rwork}});
}

int LAPACKE_zhegvd_work(int layout, int itype, char jobz, char uplo, int n, Complex* a, int lda, Complex* b, int ldb,
                        double* w, Complex* work, int lwork, double* rwork, int lrwork, int* iwork, int liwork) {
  return in_layout<Complex>(layout, {Driver::kDivideAndConquer,
                                     itype,
                                     jobz,
                                     uplo,
                                     n,
                                     a,
                                     lda,
                                     b,
                                     ldb,
                                     w,
                                     {work, lwork, rwork, lrwork, iwork, liwork}});
}

int LAPACKE_zhegvx_work(int layout, int itype, char jobz, char range, char uplo, int n, Complex* a, int lda, Complex* b,
                        int ldb, double vl, double vu, int il, int iu, double abstol, int* m, double* w, Complex* z,
                        int ldz, Complex* work, int lwork, double* rwork, int* iwork, int* ifail) {
  const Expert<Complex> expert{range, &vl, &vu, &il, &iu, &abstol, m, z, ldz, ifail};
  return in_layout<Complex>(
      layout, {Driver::kExpert, itype, jobz, uplo, n, a, lda, b, ldb, w, {work, lwork, rwork, 0, iwork}, expert});
}
}
}  // namespace densesi::drop_in
