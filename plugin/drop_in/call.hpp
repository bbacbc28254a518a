// A call of xSYGV, xSYGVD or xSYGVX, or of their Hermitian forms, and who answers it.
#pragma once

#include <complex>
#include <type_traits>

namespace densesi::drop_in {

using Complex = std::complex<double>;

template <class T>
inline constexpr bool kIsComplex = std::is_same_v<T, Complex>;

enum class Driver { kPlain, kDivideAndConquer, kExpert };

// The arguments that only xSYGVX has. A caller may leave the ends of the other kind of range unset.
template <class T>
struct Expert {
  char range = 'A';
  const double *vl = nullptr, *vu = nullptr;
  const int *il = nullptr, *iu = nullptr;
  const double* abstol = nullptr;
  int* m = nullptr;
  T* z = nullptr;
  int ldz = 1;
  int* ifail = nullptr;
};

// A length of -1 asks for the best one.
template <class T>
struct Workspace {
  T* work = nullptr;
  int lwork = 0;
  double* rwork = nullptr;
  int lrwork = 0;
  int* iwork = nullptr;
  int liwork = 0;

  bool is_query() const { return lwork == -1 || lrwork == -1 || liwork == -1; }
};

template <class T>
struct Call {
  Driver driver;
  int itype;
  char jobz, uplo;
  int n;
  T* a;
  int lda;
  T* b;
  int ldb;
  double* w;
  Workspace<T> space{};
  Expert<T> expert{};

  bool wants_vectors() const { return is(jobz, 'V'); }
  static bool is(char letter, char capital) { return letter == capital || letter == capital - 'A' + 'a'; }

  const char* name() const {
    constexpr const char* kNames[2][3] = {{"dsygv", "dsygvd", "dsygvx"}, {"zhegv", "zhegvd", "zhegvx"}};
    return kNames[kIsComplex<T> ? 1 : 0][static_cast<int>(driver)];
  }
};

// By densesi where it can, and else by the real LAPACK. Returns INFO.
template <class T>
int answer(const Call<T>& call);

}  // namespace densesi::drop_in
