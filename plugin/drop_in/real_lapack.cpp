#include "drop_in/real_lapack.hpp"

#include <dlfcn.h>

#include <cstdio>
#include <string>
#include <vector>

extern "C" {
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
void zpotrf_(const char*, const int*, std::complex<double>*, const int*, int*, std::size_t);
void dpocon_(const char*, const int*, const double*, const int*, const double*, double*, double*, int*, int*,
             std::size_t);
void zpocon_(const char*, const int*, const std::complex<double>*, const int*, const double*, double*,
             std::complex<double>*, double*, int*, std::size_t);
}

namespace densesi::drop_in {
namespace {

constexpr std::size_t kLetter = 1;  // the hidden length of a string

// The next one in the program's order of libraries. If this library was loaded locally, as Python does, that may be
// none; then the one beside the xPOTRF that we are bound to.
void* find_routine(const char* name) {
  const std::string symbol = std::string(name) + "_";
  if (void* next = dlsym(RTLD_NEXT, symbol.c_str())) return next;
  Dl_info lapack{};
  void* library =
      dladdr(reinterpret_cast<void*>(dpotrf_), &lapack) != 0 ? dlopen(lapack.dli_fname, RTLD_LAZY) : nullptr;
  return library != nullptr ? dlsym(library, symbol.c_str()) : nullptr;
}

template <Driver kDriver, class T, class... Arguments>
void invoke(const Call<T>& call, int& info, Arguments... arguments) {
  static const auto routine = reinterpret_cast<void (*)(Arguments...)>(find_routine(call.name()));
  if (routine != nullptr) return routine(arguments...);
  std::fprintf(stderr, "densesi: there is no other %s to pass this call to. Link LAPACK as a shared library\n",
               call.name());
  info = -1;
}

}  // namespace

template <class T>
int call_real_lapack(const Call<T>& c) {
  const Workspace<T>& s = c.space;
  const Expert<T>& x = c.expert;
  int info = 0;
  const auto plain = [&](auto... space) {
    invoke<Driver::kPlain>(c, info, &c.itype, &c.jobz, &c.uplo, &c.n, c.a, &c.lda, c.b, &c.ldb, c.w, s.work, &s.lwork,
                           space..., &info, kLetter, kLetter);
  };
  const auto divided = [&](auto... space) {
    invoke<Driver::kDivideAndConquer>(c, info, &c.itype, &c.jobz, &c.uplo, &c.n, c.a, &c.lda, c.b, &c.ldb, c.w, s.work,
                                      &s.lwork, space..., s.iwork, &s.liwork, &info, kLetter, kLetter);
  };
  const auto expert = [&](auto... space) {
    invoke<Driver::kExpert>(c, info, &c.itype, &c.jobz, &x.range, &c.uplo, &c.n, c.a, &c.lda, c.b, &c.ldb, x.vl, x.vu,
                            x.il, x.iu, x.abstol, x.m, c.w, x.z, &x.ldz, s.work, &s.lwork, space..., s.iwork, x.ifail,
                            &info, kLetter, kLetter, kLetter);
  };
  if constexpr (kIsComplex<T>) {
    c.driver == Driver::kPlain    ? plain(s.rwork)
    : c.driver == Driver::kExpert ? expert(s.rwork)
                                  : divided(s.rwork, &s.lrwork);
  } else {
    c.driver == Driver::kPlain ? plain() : c.driver == Driver::kExpert ? expert() : divided();
  }
  return info;
}

template <class T>
int factor_by_cholesky(char uplo, int n, T* b) {
  int info = 0;
  if constexpr (kIsComplex<T>) {
    zpotrf_(&uplo, &n, b, &n, &info, kLetter);
  } else {
    dpotrf_(&uplo, &n, b, &n, &info, kLetter);
  }
  return info;
}

template <class T>
double reciprocal_condition(char uplo, int n, const T* factor, double norm) {
  double reciprocal = 0;
  int info = 0;
  std::vector<T> work(std::size_t{3} * n);
  std::vector<std::conditional_t<kIsComplex<T>, double, int>> more(n);
  if constexpr (kIsComplex<T>) {
    zpocon_(&uplo, &n, factor, &n, &norm, &reciprocal, work.data(), more.data(), &info, kLetter);
  } else {
    dpocon_(&uplo, &n, factor, &n, &norm, &reciprocal, work.data(), more.data(), &info, kLetter);
  }
  return reciprocal;
}

template int call_real_lapack(const Call<double>&);
template int call_real_lapack(const Call<Complex>&);
template int factor_by_cholesky(char, int, double*);
template int factor_by_cholesky(char, int, Complex*);
template double reciprocal_condition(char, int, const double*, double);
template double reciprocal_condition(char, int, const Complex*, double);

}  // namespace densesi::drop_in
