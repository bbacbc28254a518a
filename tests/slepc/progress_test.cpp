// What a solve says while it runs.
#include "slepc/forecast.hpp"
#include "support/long_chain.hpp"

namespace densesi::test {
namespace {

using testing::ContainsRegex;

TEST(Progress, TheMonitorPrintsAForecastAndEachStageOnTheFirstRank) {
  Problem problem(spring_chain(10));
  testing::internal::CaptureStdout();
  problem.solve("-eps_nev 2 -eps_densesi_monitor");
  const std::string printed = testing::internal::GetCapturedStdout();
  if (rank_of(PETSC_COMM_WORLD) == 0) {
    EXPECT_THAT(printed, ContainsRegex("^densesi +[0-9.]+ s  a dense solve of order 21 will take .*reading the "
                                       "matrices.*factoring B.*storing the eigenvectors\ndensesi +[0-9.]+ s  done\n$"));
  } else {
    EXPECT_EQ(printed, "");
  }
  testing::internal::CaptureStdout();
  problem.solve("-eps_nev 3 -eps_densesi_monitor 0");
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
}

TEST(Progress, AKrylovMethodSuitsOnlyFewPairsOfASparseProblem) {
  const Owned<Mat> a = long_chain(100);
  EXPECT_TRUE(Forecast(a, nullptr, DENSESI_BACKEND_AUTO, 10).suits_krylov());
  EXPECT_FALSE(Forecast(a, nullptr, DENSESI_BACKEND_AUTO, 11).suits_krylov());
  EXPECT_FALSE(Forecast(a, long_chain(100, 20), DENSESI_BACKEND_AUTO, 10).suits_krylov());
  EXPECT_FALSE(Forecast(mat_of(Dense::identity(100)), nullptr, DENSESI_BACKEND_AUTO, 1).suits_krylov());
}

TEST(Progress, AProblemThatIsRefusedForItsSizeGetsNoWarning) {
  Problem problem(long_chain(300000), {});
  EXPECT_TRUE(Forecast(problem.a(), nullptr, DENSESI_BACKEND_AUTO, 1).exceeds(60));
  testing::internal::CaptureStderr();
  EXPECT_ERROR(problem.solve("-eps_nev 1"), "A dense problem of order 300000");
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

}  // namespace
}  // namespace densesi::test
