#include "support/harness.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "support/on_backend.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

struct {
  std::string backend, data_folder;
} state;

class FreshOptions : public testing::EmptyTestEventListener {
  void OnTestStart(const testing::TestInfo& /*test*/) override { set_options(""); }
};

}  // namespace

void set_options(const std::string& options) {
  check(PetscOptionsClear(nullptr));
  for (const char* owner : {"-eps", "-st", "-mat"}) {
    check(PetscOptionsSetValue(nullptr, text(owner, "_densesi_backend").c_str(), state.backend.c_str()));
  }
  check(PetscOptionsInsertString(nullptr, options.c_str()));
}

DenseKind kind_under_test() { return state.backend == "scalapack" ? DenseKind::kScalapack : DenseKind::kLapack; }

std::shared_ptr<const Team> team_under_test() {
  struct TeamOfAMat {
    const Owned<Mat> owner = mat_of(Dense());  // of a communicator with PETSc's tags
    const Team team{comm_of(Mat(owner)), kind_under_test(), 200};
  };
  const auto both = std::make_shared<const TeamOfAMat>();
  return {both, &both->team};
}

const std::string& data_folder() { return state.data_folder; }

int count_of(const char* event) {
  PetscLogEvent id = 0;
  PetscEventPerfInfo info;
  check(PetscLogEventGetId(event, &id));
  check(PetscLogEventGetPerfInfo(0, id, &info));
  return static_cast<int>(reduced(PETSC_COMM_WORLD, MPI_MAX, info.count));
}

int ranks() { return size_of(PETSC_COMM_WORLD); }

}  // namespace densesi::test

int main(int argc, char** argv) {
  using namespace densesi::test;
  PetscCall(SlepcInitialize(&argc, &argv, nullptr, nullptr));
  if (densesi::rank_of(PETSC_COMM_WORLD) != 0) GTEST_FLAG_SET(brief, true);
  testing::InitGoogleMock(&argc, argv);
  testing::UnitTest::GetInstance()->listeners().Append(new FreshOptions);
  state.backend = densesi::string_option("-test_backend", "auto");
  state.data_folder = densesi::string_option("-test_data");

  PetscOptions options = nullptr;
  PetscCall(DenseSIRegister());
  PetscCall(PetscLogDefaultBegin());

  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsPush(options));
  const int status = RUN_ALL_TESTS();
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&options));

  PetscCall(SlepcFinalize());
  return status;
}
