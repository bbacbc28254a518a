// Runs the tests of the kernels and the method without PETSc.
#include "support/on_backend.hpp"

std::shared_ptr<const densesi::Team> densesi::test::team_under_test() {
  return std::make_shared<const Team>(kSelf, DenseKind::kLapack, 0);
}

int main(int argc, char** argv) {
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
