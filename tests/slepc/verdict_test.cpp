// The checks of a whole answer, and what a solve does when one fails.
#include "support/beams.hpp"

namespace densesi::test {
namespace {

using testing::HasSubstr;

TEST(CountCheck, IsMadeWhereSomethingWasJudgedUnlessItIsForcedOrForbidden) {
  const auto is_counted = [](const TestPencil& pencil, const std::string& options) {
    Problem problem(pencil);
    const int before = count_of("DenseSICount");
    problem.solve(options);
    PetscBool confirmed = PETSC_FALSE;
    const char* description = nullptr;
    check(EPSDenseSIGetCountCheck(problem, &confirmed, &description));
    EXPECT_EQ(*description != '\0', confirmed);
    EXPECT_THAT(problem.view(), HasSubstr(description));
    EXPECT_EQ(count_of("DenseSICount") > before, confirmed);
    return confirmed != PETSC_FALSE;
  };
  const TestPencil plain = make_pencil("Benign", 20), singular = spring_chain(20);
  EXPECT_FALSE(is_counted(plain, "-eps_all"));
  EXPECT_TRUE(is_counted(plain, "-eps_all -eps_densesi_check_count"));
  EXPECT_TRUE(is_counted(singular, "-eps_all"));
  EXPECT_TRUE(is_counted(singular, "-eps_smallest_real -eps_nev 2"));
  EXPECT_FALSE(is_counted(singular, "-eps_all -eps_densesi_check_count 0"));

  Problem problem(plain);
  PetscBool checks = PETSC_TRUE;
  check(EPSDenseSISetCheckCount(problem, PETSC_FALSE));
  check(EPSDenseSIGetCheckCount(problem, &checks));
  EXPECT_FALSE(checks);
}

}  // namespace
}  // namespace densesi::test
