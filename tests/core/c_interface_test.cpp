// densesi_core.h, as a program that links libdensesi_core sees it.
#include <densesi_core.h>

#include <cstring>
#include <future>

#include "core/known_pencil.hpp"

namespace densesi::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

template <class T, class ForReal, class ForComplex>
auto for_scalar(ForReal real, ForComplex complex) {
  return std::get < kIsComplex<T> ? 1 : 0 > (std::pair(real, complex));
}

template <class T>
struct Arguments {
  explicit Arguments(const KnownPencil<T>& pencil, char triangle = 'B', bool a_by_rows = false, bool b_by_rows = false)
      : triangle(triangle),
        n(pencil.n),
        a(pencil.stored(pencil.a, triangle, a_by_rows)),
        b(pencil.stored(pencil.b, triangle, b_by_rows)),
        v(n, n),
        w(n, NAN) {
    options.a_by_rows = a_by_rows, options.b_by_rows = b_by_rows;
  }

  int solve() { return solve(a.data(), b.data(), w.data(), v.data()); }
  int solve(const T* first, const T* second, double* values, T* vectors) {
    return for_scalar<T>(densesi_solve_real, densesi_solve_complex)(triangle, n, first, a.stride, second, b.stride,
                                                                    &options, values, vectors, v.stride, &result);
  }

  char triangle;
  int n;
  Array<T> a, b, v;
  std::vector<double> w;
  densesi_options options = DENSESI_DEFAULT_OPTIONS;
  densesi_result result = DENSESI_EMPTY_RESULT;
};

template <class T>
class CInterface : public testing::Test {
 protected:
  const KnownPencil<T> pencil_{1, masses_with_every(3, 9, 0)};  // 1, 3, 4, 6, 7, 9
};
TYPED_TEST_SUITE(CInterface, BothScalars, );

template <class T>
using PropertyCInterface = CInterface<T>;
TYPED_TEST_SUITE(PropertyCInterface, BothScalars, );

TYPED_TEST(PropertyCInterface, AnyStorageGivesThePairsAndStaysUntouched) {
  for (unsigned seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    const KnownPencil<TypeParam> pencil(seed,
                                        masses_with_every(3, 1 + static_cast<int>(seed) * 2, seed % 5 == 0 ? 0.5 : 0));
    Arguments call(pencil, "LUB"[seed % 3], seed / 3 % 2 == 1, seed / 6 % 2 == 1);
    const Arguments before = call;
    ASSERT_EQ(call.solve(), DENSESI_SUCCESS) << call.result.message;
    ASSERT_EQ(call.result.count, pencil.values.size());
    EXPECT_EQ(call.result.infinite, call.n - call.result.count);
    EXPECT_STREQ(call.result.message, "");
    pencil.expect_pairs(0, call.result.count, call.w.data(), &call.v);
    EXPECT_TRUE(std::isnan(std::real(call.v(call.n, 0))));
    const std::size_t bytes = sizeof(TypeParam) * call.a.entries.size();
    EXPECT_EQ(std::memcmp(call.a.data(), before.a.entries.data(), bytes), 0);
    EXPECT_EQ(std::memcmp(call.b.data(), before.b.entries.data(), bytes), 0);
  }
}

TYPED_TEST(PropertyCInterface, ARangeOfIndicesIsASliceAndWritesNoMore) {
  for (const double mass : {0.0, 0.25}) {
    const KnownPencil<TypeParam> pencil(2, masses_with_every(3, 7, mass));
    const int finite = static_cast<int>(pencil.values.size());
    for (int k = 0; k < 14 * 14; ++k) {
      Arguments call(pencil);
      const int first = call.options.first = k / 14 - 7, last = call.options.last = k % 14 - 7;
      call.options.range = DENSESI_BY_INDEX;
      SCOPED_TRACE(testing::Message() << mass << " " << first << " " << last);
      const bool is_valid = (first + 7) % 7 <= (last + 7) % 7 && (first >= 0 || last < 0);
      ASSERT_EQ(call.solve(), is_valid ? DENSESI_SUCCESS : DENSESI_BAD_ARGUMENT);
      if (!is_valid) continue;
      const int from = first + (first < 0 ? finite : 0), to = last + 1 + (last < 0 ? finite : 0);
      const int count = std::max(0, std::min(to, finite) - std::max(from, 0));
      ASSERT_EQ(call.result.count, count);
      EXPECT_EQ(call.result.warnings, count < std::max(1, to - from) ? DENSESI_WARN_SHORT : 0);
      pencil.expect_pairs(std::max(from, 0), count, call.w.data(), &call.v);
      EXPECT_TRUE(count == 7 || (std::isnan(call.w[count]) && std::isnan(std::real(call.v(0, count)))));
    }
  }
}

TYPED_TEST(PropertyCInterface, TheNearestValuesAreFoundFromEveryGap) {
  for (const double mass : {0.0, 0.25}) {
    const KnownPencil<TypeParam> pencil(2, masses_with_every(3, 7, mass));
    const auto& values = pencil.values;
    for (int k = 0; k < 8 * static_cast<int>(values.size()); ++k) {
      Arguments call(pencil);
      const double target = values[k / 8] - 0.0123;
      call.options.range = DENSESI_NEAREST, call.options.target = target, call.options.count = k % 8 + 1;
      ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
      auto nearest = values;
      std::sort(nearest.begin(), nearest.end(),
                [&](double x, double y) { return std::abs(x - target) < std::abs(y - target); });
      nearest.resize(std::min<std::size_t>(call.options.count, values.size()));
      ASSERT_EQ(call.result.count, static_cast<int>(nearest.size()));
      const auto first = std::find(values.begin(), values.end(), *std::min_element(nearest.begin(), nearest.end()));
      pencil.expect_pairs(static_cast<int>(first - values.begin()), call.result.count, call.w.data(), &call.v);
    }
  }
}

TYPED_TEST(CInterface, AllocatesTheVectorsOfARangeOfValuesAndEstimatesTheirErrors) {
  Arguments call(this->pencil_);
  double value_errors[9], backward_errors[9];
  int standings[9];
  call.options.range = DENSESI_BY_VALUE, call.options.lower = 2, call.options.upper = 6.5;
  call.options.allocate_vectors = 1, call.options.input_error = 1e-10;
  call.options.value_errors = value_errors, call.options.backward_errors = backward_errors,
  call.options.standings = standings;
  ASSERT_EQ(call.solve(call.a.data(), call.b.data(), call.w.data(), nullptr), DENSESI_SUCCESS);
  ASSERT_EQ(call.result.count, 3);
  for (int k = 0; k < 3; ++k) {
    std::copy_n(static_cast<TypeParam*>(call.result.vectors) + std::ptrdiff_t{9} * k, 9, &call.v(0, k));
    EXPECT_THAT(value_errors[k], testing::AllOf(testing::Gt(1e-10), testing::Lt(1e-7)));
    EXPECT_LT(backward_errors[k], 1e-13);
    EXPECT_EQ(standings[k], DENSESI_SOUND);
  }
  this->pencil_.expect_pairs(1, 3, call.w.data(), &call.v);
  densesi_release(&call.result);
  densesi_release(&call.result);
  EXPECT_EQ(call.result.vectors, nullptr);
}

TYPED_TEST(CInterface, AllocatedVectorsOfAllPairsHaveNoGaps) {
  constexpr int kOrder = 101;  // too large for the short way, and its columns are padded inside
  const KnownPencil<TypeParam> pencil(3, masses_with_every(3, kOrder, 0.25));
  Arguments call(pencil);
  call.options.allocate_vectors = 1;
  ASSERT_EQ(call.solve(call.a.data(), call.b.data(), call.w.data(), nullptr), DENSESI_SUCCESS);
  for (int k = 0; k < kOrder; ++k)
    std::copy_n(static_cast<TypeParam*>(call.result.vectors) + std::ptrdiff_t{kOrder} * k, kOrder, &call.v(0, k));
  densesi_release(&call.result);
  pencil.expect_pairs(0, kOrder, call.w.data(), &call.v);
}

TYPED_TEST(CInterface, TolerancesCutBAndTheInfiniteValuesCanBeAskedFor) {
  const KnownPencil<TypeParam> pencil(3, masses_with_every(3, 9, 1e-9));
  for (double densesi_options::*tolerance : {&densesi_options::rank_tol, &densesi_options::overlap_tol}) {
    Arguments call(pencil);
    call.options.*tolerance = 1e-6;
    ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
    EXPECT_EQ(call.result.count, 6);
  }
  Arguments call(this->pencil_);
  call.options.range = DENSESI_INFINITE;
  ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
  EXPECT_EQ(call.result.count, 3);
  EXPECT_EQ(call.w[2], INFINITY);
}

TYPED_TEST(CInterface, WithoutBItIsAStandardProblemAndAnEmptyOneIsSolved) {
  Arguments call(this->pencil_);
  call.n = 1;
  ASSERT_EQ(call.solve(call.a.data(), nullptr, call.w.data(), nullptr), DENSESI_SUCCESS);
  EXPECT_DOUBLE_EQ(call.w[0], std::real(call.a(0, 0)));
  call.n = 0;
  EXPECT_EQ(call.solve(nullptr, nullptr, nullptr, nullptr), DENSESI_SUCCESS);
  EXPECT_EQ(call.result.count, 0);
}

TYPED_TEST(CInterface, ABadArgumentIsNamed) {
  const auto expect_named = [&](const char* name, const auto& spoil) {
    Arguments call(this->pencil_);
    spoil(call);
    EXPECT_EQ(call.solve(), DENSESI_BAD_ARGUMENT) << name;
    EXPECT_THAT(call.result.message, StartsWith(name));
    EXPECT_TRUE(std::isnan(call.w[0]));
  };
  expect_named("triangle ", [](auto& call) { call.triangle = 'X'; });
  expect_named("n is -1", [](auto& call) { call.n = -1; });
  expect_named("lda is 8", [](auto& call) { call.a.stride = 8; });
  expect_named("ldb is -9", [](auto& call) { call.b.stride = -9; });
  expect_named("ldv is 0", [](auto& call) { call.v.stride = 0; });
  expect_named("v must be NULL", [](auto& call) { call.options.allocate_vectors = 1; });
  expect_named("options->size is 0", [](auto& call) { call.options.size = 0; });
  expect_named("options->size", [](auto& call) { call.options.size += 8; });
  expect_named("options->range", [](auto& call) { call.options.range = 5; });
  expect_named("options->target", [](auto& call) { call.options.range = DENSESI_NEAREST, call.options.count = 0; });
  expect_named("options->lower", [](auto& call) { call.options.range = DENSESI_BY_VALUE, call.options.upper = NAN; });
  expect_named("options->input_error", [](auto& call) { call.options.input_error = NAN; });
  expect_named("options->rank_tol", [](auto& call) { call.options.rank_tol = NAN; });
  expect_named("options->overlap_tol", [](auto& call) { call.options.overlap_tol = NAN; });

  Arguments call(this->pencil_);
  EXPECT_EQ(call.solve(nullptr, call.b.data(), call.w.data(), nullptr), DENSESI_BAD_ARGUMENT);
  EXPECT_STREQ(call.result.message, "a is NULL");
  EXPECT_EQ(call.solve(call.a.data(), call.b.data(), nullptr, nullptr), DENSESI_BAD_ARGUMENT);
  EXPECT_STREQ(call.result.message, "w is NULL");
  call.result.size = 0;
  EXPECT_EQ(call.solve(), DENSESI_BAD_RESULT);
  EXPECT_THAT(densesi_describe_status(densesi_describe_threads(nullptr)), StartsWith("result is NULL"));
}

TYPED_TEST(CInterface, BadEntriesAreLocatedAndTheWayOutIsOneThatCHas) {
  Arguments with_nan(this->pencil_, 'L'), half(this->pencil_), indefinite(this->pencil_);
  with_nan.b(4, 2) = NAN;
  EXPECT_EQ(with_nan.solve(), DENSESI_REFUSED);
  EXPECT_THAT(with_nan.result.message, StartsWith("B is not finite (NaN in row 4, column 2"));
  EXPECT_EQ(with_nan.result.blamed, 'B');

  half.n = 2, half.a(0, 1) = 0;
  EXPECT_EQ(half.solve(), DENSESI_REFUSED);
  EXPECT_THAT(half.result.message, HasSubstr("lower triangle is filled: fill both, or name that triangle"));
  EXPECT_EQ(half.result.blamed, 'A');

  const TypeParam a[24] = {0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0},
                  b[24] = {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1};
  indefinite.n = 2;
  EXPECT_EQ(indefinite.solve(a, b, indefinite.w.data(), nullptr), DENSESI_REFUSED);
  EXPECT_THAT(indefinite.result.message, testing::AllOf(HasSubstr("xGGEV"), testing::Not(HasSubstr("-eps_"))));
}

TYPED_TEST(CInterface, ALackOfMemoryIsAnError) {
  Arguments call(this->pencil_, 'L');
  call.n = call.a.stride = call.b.stride = call.v.stride = 1 << 22;
  EXPECT_EQ(call.solve(), DENSESI_OUT_OF_MEMORY);
  EXPECT_THAT(call.result.message, testing::ContainsRegex("order 4194304 needs .* larger machine"));
  EXPECT_EQ(densesi_check_room(call.n, 0, 0, &call.result), DENSESI_OUT_OF_MEMORY);
  EXPECT_EQ(densesi_check_room(9, 1, 2, &call.result), DENSESI_SUCCESS);
}

TYPED_TEST(CInterface, OnStageCanEndTheSolveAtAnyStageAndTheNextOneIsWhole) {
  Arguments call(this->pencil_);
  int left = 0, allowed = 0;
  call.options.context = &left;
  call.options.on_stage = [](const char*, void* context) { return --*static_cast<int*>(context) < 0 ? 1 : 0; };
  while (left = allowed, call.solve() == DENSESI_INTERRUPTED) ++allowed;
  EXPECT_GT(allowed, 5);
  EXPECT_EQ(left, 0);
  this->pencil_.expect_pairs(0, 6, call.w.data(), &call.v);
}

TYPED_TEST(PropertyCInterface, AStackGivesTheAnswersOfSingleCallsAndNamesItsBadPencil) {
  constexpr int kCount = 300, kOrder = 6, kBad = 211;
  std::vector<Arguments<TypeParam>> singles;
  std::vector<TypeParam> a, b, v(std::size_t{kCount} * kOrder * kOrder);
  for (int k = 0; k < kCount; ++k) {
    auto& call =
        singles.emplace_back(KnownPencil<TypeParam>(k, masses_with_every(3, kOrder, k % 7 == 0 ? 0 : 0.5)), 'U');
    if (k == kBad) call.a(0, 0) = NAN;
    call.solve();
    a.insert(a.end(), call.a.entries.begin(), call.a.entries.end());
    b.insert(b.end(), call.b.entries.begin(), call.b.entries.end());
  }
  std::vector<double> w(std::size_t{kCount} * kOrder);
  std::vector<densesi_member> members(kCount);
  const int stride = singles[0].a.stride;
  densesi_stack stack{kCount, std::ptrdiff_t{stride} * kOrder, std::ptrdiff_t{stride} * kOrder, members.data()};
  densesi_result result = DENSESI_EMPTY_RESULT;
  const auto solve = [&](const densesi_stack* given) {
    return for_scalar<TypeParam>(densesi_solve_stack_real, densesi_solve_stack_complex)(
        given, 'U', kOrder, a.data(), stride, b.data(), stride, nullptr, w.data(), v.data(), kOrder, &result);
  };
  EXPECT_EQ(solve(&stack), DENSESI_REFUSED);
  EXPECT_THAT(result.message, testing::ContainsRegex("^A is not finite.*pencil 211 of the stack"));
  for (int k = 0; k < kCount; ++k) {
    ASSERT_EQ(members[k].status, singles[k].result.status);
    ASSERT_EQ(members[k].count, k == kBad ? 0 : k % 7 == 0 ? 4 : 6);
    for (int j = 0; j < members[k].count; ++j) {
      EXPECT_EQ(w[k * kOrder + j], singles[k].w[j]);
      EXPECT_TRUE(
          std::equal(&singles[k].v(0, j), &singles[k].v(kOrder, j), &v[std::size_t{kOrder} * (k * kOrder + j)]));
    }
  }
  EXPECT_EQ(solve(nullptr), DENSESI_BAD_ARGUMENT);
  stack.members = nullptr;
  EXPECT_EQ(solve(&stack), DENSESI_BAD_ARGUMENT);
  EXPECT_STREQ(result.message, "stack->members is NULL");
}

TYPED_TEST(CInterface, APreparedBSparesItsDecompositionUntilAnEntryChanges) {
  const KnownPencil<TypeParam> pencil(4, masses_with_every(3, 12, 0));
  Arguments call(pencil);
  int decompositions = 0;
  call.options.overlap_tol = 1e-6, call.options.prepared = densesi_prepare(), call.options.context = &decompositions;
  call.options.on_stage = [](const char* stage, void* count) {
    return *static_cast<int*>(count) += std::strstr(stage, "to tridiagonal") != nullptr ? 1 : 0, 0;
  };
  for (const int expected : {2, 3}) {
    ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
    EXPECT_EQ(decompositions, expected);
    EXPECT_EQ(call.result.count, 8);
  }
  call.b(1, 1) += 1;
  ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
  EXPECT_EQ(call.result.count, 9);
  densesi_free_prepared(call.options.prepared);
}

TEST(CInterfaceThreads, EachGetsItsOwnAnswerInEitherScalarType) {
  const auto solve_many = [](auto scalar, unsigned seed) {
    const KnownPencil<decltype(scalar)> pencil(seed, masses_with_every(4, 40 + static_cast<int>(seed), 0));
    for (int round = 0; round < 5; ++round) {
      Arguments call(pencil, 'U');
      ASSERT_EQ(call.solve(), DENSESI_SUCCESS);
      pencil.expect_pairs(0, static_cast<int>(pencil.values.size()), call.w.data(), &call.v);
    }
  };
  const std::future<void> running[] = {
      std::async(std::launch::async, solve_many, 0.0, 1), std::async(std::launch::async, solve_many, Complex(), 2),
      std::async(std::launch::async, solve_many, 0.0, 3), std::async(std::launch::async, solve_many, Complex(), 4)};
}

TEST(CInterfaceGrowth, TheFieldsOfALaterReleasesResultAreLeftAlone) {
  struct {
    densesi_result known = DENSESI_EMPTY_RESULT;
    double later = 7;
  } grown;
  grown.known.size = sizeof(grown);
  EXPECT_EQ(densesi_describe_threads(&grown.known), DENSESI_SUCCESS);
  EXPECT_THAT(grown.known.message, HasSubstr("thread"));
  EXPECT_EQ(grown.later, 7);
}

}  // namespace
}  // namespace densesi::test
