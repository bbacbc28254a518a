// The six routines. They declare no hidden lengths of strings, since callers in C often pass none.
#include "drop_in/call.hpp"

namespace densesi::drop_in {
extern "C" {

void dsygv_(const int* itype, const char* jobz, const char* uplo, const int* n, double* a, const int* lda, double* b,
            const int* ldb, double* w, double* work, const int* lwork, int* info) {
  *info = answer<double>({Driver::kPlain, *itype, *jobz, *uplo, *n, a, *lda, b, *ldb, w, {work, *lwork}});
}

void dsygvd_(const int* itype, const char* jobz, const char* uplo, const int* n, double* a, const int* lda, double* b,
             const int* ldb, double* w, double* work, const int* lwork, int* iwork, const int* liwork, int* info) {
  *info = answer<double>({Driver::kDivideAndConquer,
                          *itype,
                          *jobz,
                          *uplo,
                          *n,
                          a,
                          *lda,
                          b,
                          *ldb,
                          w,
                          {work, *lwork, nullptr, 0, iwork, *liwork}});
}

void dsygvx_(const int* itype, const char* jobz, const char* range, const char* uplo, const int* n, double* a,
             const int* lda, double* b, const int* ldb, const double* vl, const double* vu, const int* il,
             const int* iu, const double* abstol, int* m, double* w, double* z, const int* ldz, double* work,
             const int* lwork, int* iwork, int* ifail, int* info) {
  const Expert<double> expert{*range, vl, vu, il, iu, abstol, m, z, *ldz, ifail};
  *info = answer<double>(
      {Driver::kExpert, *itype, *jobz, *uplo, *n, a, *lda, b, *ldb, w, {work, *lwork, nullptr, 0, iwork}, expert});
}

void zhegv_(const int* itype, const char* jobz, const char* uplo, const int* n, Complex* a, const int* lda, Complex* b,
            const int* ldb, double* w, Complex* work, const int* lwork, double* rwork, int* info) {
  *info = answer<Complex>({Driver::kPlain, *itype, *jobz, *uplo, *n, a, *lda, b, *ldb, w, {work, *lwork, rwork}});
}

void zhegvd_(const int* itype, const char* jobz, const char* uplo, const int* n, Complex* a, const int* lda, Complex* b,
             const int* ldb, double* w, Complex* work, const int* lwork, double* rwork, const int* lrwork, int* iwork,
             const int* liwork, int* info) {
  *info = answer<Complex>({Driver::kDivideAndConquer,
                           *itype,
                           *jobz,
                           *uplo,
                           *n,
                           a,
                           *lda,
                           b,
                           *ldb,
                           w,
                           {work, *lwork, rwork, *lrwork, iwork, *liwork}});
}

void zhegvx_(const int* itype, const char* jobz, const char* range, const char* uplo, const int* n, Complex* a,
             const int* lda, Complex* b, const int* ldb, const double* vl, const double* vu, const int* il,
             const int* iu, const double* abstol, int* m, double* w, Complex* z, const int* ldz, Complex* work,
             const int* lwork, double* rwork, int* iwork, int* ifail, int* info) {
  const Expert<Complex> expert{*range, vl, vu, il, iu, abstol, m, z, *ldz, ifail};
  *info = answer<Complex>(
      {Driver::kExpert, *itype, *jobz, *uplo, *n, a, *lda, b, *ldb, w, {work, *lwork, rwork, 0, iwork}, expert});
}
}
}  // namespace densesi::drop_in
