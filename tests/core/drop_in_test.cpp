// libdensesi_lapack, reached by the order of linking. It runs with the shortcut off. program/drop_in.sh has LAPACK's
// own test programs.
#include "core/known_pencil.hpp"

extern "C" {
int LAPACKE_dsygv(int, int, char, char, int, void*, int, void*, int, double*);
int LAPACKE_zhegv(int, int, char, char, int, void*, int, void*, int, double*);
int LAPACKE_dsygvd(int, int, char, char, int, void*, int, void*, int, double*);
int LAPACKE_zhegvd(int, int, char, char, int, void*, int, void*, int, double*);
int LAPACKE_dsygvx(int, int, char, char, char, int, void*, int, void*, int, double, double, int, int, double, int*,
                   double*, void*, int, int*);
int LAPACKE_zhegvx(int, int, char, char, char, int, void*, int, void*, int, double, double, int, int, double, int*,
                   double*, void*, int, int*);
void dsygvd_(const int*, const char*, const char*, const int*, double*, const int*, double*, const int*, double*,
             double*, const int*, int*, const int*, int*);
}

static int refused_argument = 0;
extern "C" void xerbla_(const char* /*routine*/, const int* place, std::size_t /*length*/) {
  refused_argument = *place;
}

namespace densesi::test {
namespace {

constexpr int kRowMajor = 101, kColumnMajor = 102;

template <class T>
struct LapackeCall {
  LapackeCall(const KnownPencil<T>& pencil, char uplo, bool by_rows)
      : layout(by_rows ? kRowMajor : kColumnMajor),
        n(pencil.n),
        uplo(uplo),
        a(pencil.stored(pencil.a, uplo, by_rows)),
        b(pencil.stored(pencil.b, uplo, by_rows)),
        z(n, n, by_rows),
        w(n),
        ifail(n, -1) {}

  int all(bool divides, char jobz, int itype = 1) {
    const auto routine =
        kIsComplex<T> ? (divides ? LAPACKE_zhegvd : LAPACKE_zhegv) : (divides ? LAPACKE_dsygvd : LAPACKE_dsygv);
    return routine(layout, itype, jobz, uplo, n, a.data(), a.stride, b.data(), b.stride, w.data());
  }
  int some(char range, double vl, double vu, int il, int iu) {
    return (kIsComplex<T> ? LAPACKE_zhegvx : LAPACKE_dsygvx)(layout, 1, 'v', range, uplo, n, a.data(), a.stride,
                                                             b.data(), b.stride, vl, vu, il, iu, 0, &m, w.data(),
                                                             z.data(), z.stride, ifail.data());
  }

  void expect_factor_of(const Array<T>& whole) const {
    const auto lower = [&](int i, int j) { return uplo == 'L' ? b(i, j) : conjugate(b(j, i)); };
    for (int j = 0; j < n; ++j) {
      for (int i = j; i < n; ++i) {
        T product = 0;
        for (int k = 0; k <= j; ++k) product += lower(i, k) * conjugate(lower(j, k));
        EXPECT_LT(std::abs(product - whole(i, j)), 1e-14);
        EXPECT_TRUE(i == j || std::isnan(std::real(lower(j, i))));
      }
    }
  }

  int layout, n, m = -1;
  char uplo;
  Array<T> a, b, z;
  std::vector<double> w;
  std::vector<int> ifail;
};

template <class T>
class PropertyDropIn : public testing::Test {};
TYPED_TEST_SUITE(PropertyDropIn, BothScalars, );

// Beside such light masses, the real LAPACK leaves the lowest values with about three digits.
TYPED_TEST(PropertyDropIn, TheLowestPairsAreRightAndBHoldsItsFactor) {
  for (unsigned seed = 0; seed < 32; ++seed) {
    SCOPED_TRACE(seed);
    const KnownPencil<TypeParam> pencil(seed, masses_with_every(3, 12, 1e-12));
    LapackeCall call(pencil, "LU"[seed % 2], seed / 2 % 2 == 1);
    if (const unsigned kind = seed / 4; kind < 4) {
      ASSERT_EQ(call.all(kind % 2 == 1, "Vn"[kind / 2]), 0);
      pencil.expect_pairs(0, 8, call.w.data(), kind < 2 ? &call.a : nullptr);
      EXPECT_GT(call.w[8], 1e11);
    } else {
      ASSERT_EQ(kind % 2 == 0 ? call.some('i', NAN, NAN, 2, 4) : call.some('V', 2, 6.5, -1, -1), 0);
      ASSERT_EQ(call.m, 3);
      pencil.expect_pairs(1, 3, call.w.data(), &call.z);
      EXPECT_THAT(call.ifail, testing::Contains(0).Times(3));
      EXPECT_TRUE(std::isnan(std::real(call.z(0, 3))));
    }
    call.expect_factor_of(pencil.b);
  }
}

TYPED_TEST(PropertyDropIn, WhatDensesiDoesNotAnswerLapackDoes) {
  for (const bool by_rows : {false, true}) {
    const KnownPencil<TypeParam> pencil(1, {1, 1, 1, 1}), indefinite(1, {1, 1, -1, 1});
    EXPECT_EQ(LapackeCall(indefinite, 'U', by_rows).all(true, 'V'), 4 + 3);

    LapackeCall product(pencil, 'L', by_rows);
    ASSERT_EQ(product.all(false, 'N', 2), 0);
    TypeParam trace = 0;
    for (int k = 0; k < 16; ++k) trace += pencil.a(k % 4, k / 4) * pencil.b(k / 4, k % 4);
    EXPECT_NEAR(product.w[0] + product.w[1] + product.w[2] + product.w[3], std::real(trace), 1e-12);

    LapackeCall dependent(pencil, 'L', by_rows);  // densesi finds one value where the caller takes two
    dependent.n = 2, dependent.b(0, 0) = dependent.b(1, 0) = 1, dependent.b(1, 1) = 1 + 0x1p-52;
    ASSERT_EQ(dependent.all(true, 'V'), 0);
    EXPECT_GT(dependent.w[1], 1e15);
  }
}

TYPED_TEST(PropertyDropIn, LapackeNumbersTheWrongArgument) {
  const KnownPencil<TypeParam> pencil(1, {1, 1, 1});
  LapackeCall call(pencil, 'L', true);
  call.z.stride = 1;
  EXPECT_EQ(call.some('I', 0, 0, 1, 2), -19);
  EXPECT_EQ(call.some('V', 0, NAN, 0, 0), -12);
  call.b(2, 0) = NAN;
  EXPECT_EQ(call.all(true, 'V'), -8);
  EXPECT_EQ(call.some('A', 0, 0, 0, 0), -9);
  call.b.stride = 2;
  EXPECT_EQ(call.all(false, 'V'), -9);
  call.layout = 0;
  EXPECT_EQ(call.all(false, 'V'), -1);
}

TEST(DropIn, AWrongArgumentGoesToXerbla) {
  KnownPencil<double> pencil(1, {1, 1, 1});
  double w[3], work[37];
  int itype = 1, length = 37, iwork[18], short_length = 17, info = 0;
  dsygvd_(&itype, "V", "L", &pencil.n, pencil.a.data(), &pencil.a.stride, pencil.b.data(), &pencil.b.stride, w, work,
          &length, iwork, &short_length, &info);
  EXPECT_EQ(info, -13);
  EXPECT_EQ(refused_argument, 13);
}

TEST(DropIn, ASolveLeavesTheBestLengthsInTheWorkspaceAsAQueryDoes) {
  KnownPencil<double> pencil(1, {1, 1, 1});
  double w[3], asked = 0, work[99] = {};
  int itype = 1, query = -1, length = 99, asked_integers = 0, iwork[99] = {}, info = 1;
  dsygvd_(&itype, "v", "l", &pencil.n, pencil.a.data(), &pencil.a.stride, pencil.b.data(), &pencil.b.stride, w, &asked,
          &query, &asked_integers, &query, &info);
  dsygvd_(&itype, "v", "l", &pencil.n, pencil.a.data(), &pencil.a.stride, pencil.b.data(), &pencil.b.stride, w, work,
          &length, iwork, &length, &info);
  EXPECT_EQ(info, 0);
  EXPECT_GE(asked, 1 + 6 * 3 + 2 * 9);
  EXPECT_EQ(work[0], asked);
  EXPECT_EQ(iwork[0], asked_integers);
  pencil.expect_pairs(0, 3, w, nullptr);
}

}  // namespace
}  // namespace densesi::test
