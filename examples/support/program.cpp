#include "support/program.hpp"

#include <algorithm>
#include <cstring>
#include <iostream>

#include "base/collective.hpp"
#include "densesi.h"

namespace densesi {
namespace {

PetscErrorCode keep_message(MPI_Comm /*comm*/, int /*line*/, const char* /*function*/, const char* /*file*/,
                            PetscErrorCode code, PetscErrorType type, const char* message, void* context) {
  auto& kept = *static_cast<std::string*>(context);
  if (type == PETSC_ERROR_INITIAL && kept.empty()) kept = message;
  return code;
}

}  // namespace

std::string failure_of(const std::function<void()>& work) {
  std::string from_petsc, cause;
  (void)PetscPushErrorHandler(keep_message, &from_petsc);
  try {
    work();
  } catch (const std::bad_alloc&) {
    cause = "out of memory";
  } catch (const std::exception& error) {
    cause = *error.what() != '\0'   ? error.what()
            : from_petsc.size() > 1 ? from_petsc
                                    : "PETSc failed without a message";
  }
  (void)PetscPopErrorHandler();
  std::replace(cause.begin(), cause.end(), '\n', ' ');
  return cause;
}

int run_program(int argc, char** argv, const char* usage, const std::function<void()>& body) {
  for (int k = 1; k < argc; ++k) {
    const std::string argument = argv[k];
    if (argument == "-help" || argument == "--help" || argument == "-h") {
      std::cout << usage;
      return 0;
    }
    if (argument == "-help_slepc") argv[k][std::strlen("-help")] = '\0';
  }
  if (SlepcInitialize(&argc, &argv, nullptr, nullptr) != 0) return 1;
  const std::string cause = failure_of([&] {
    check(DenseSIRegister());
    body();
  });
  if (!cause.empty() && rank_of(PETSC_COMM_WORLD) == 0) std::cerr << "error: " << cause << "\n";
  return SlepcFinalize() != 0 || !cause.empty() ? 1 : 0;
}

bool flag_option(const char* name) {
  PetscBool value = PETSC_FALSE;
  check(PetscOptionsGetBool(nullptr, nullptr, name, &value, nullptr));
  return value != PETSC_FALSE;
}

std::string string_option(const char* name, const char* otherwise) {
  char value[PETSC_MAX_PATH_LEN] = "";
  PetscBool given = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name, &given));
  check(PetscOptionsGetString(nullptr, nullptr, name, value, sizeof value, nullptr));
  if (given && *value == '\0') fail(PETSC_ERR_ARG_WRONG, "the option ", name, " has no value. See -help");
  return given ? value : otherwise;
}

Index count_option(const char* name, Index otherwise) {
  auto value = static_cast<PetscInt>(otherwise);
  check(PetscOptionsGetInt(nullptr, nullptr, name, &value, nullptr));
  if (value < 1) fail(PETSC_ERR_ARG_OUTOFRANGE, "the option ", name, " must be at least 1, and is ", value);
  return value;
}

void print_line(const std::string& line) {
  if (rank_of(PETSC_COMM_WORLD) == 0) std::cout << line << std::endl;
}

Real seconds_of(const std::function<void()>& work) {
  MPI_Barrier(PETSC_COMM_WORLD);
  const Real start = MPI_Wtime();
  work();
  return reduced(PETSC_COMM_WORLD, MPI_MAX, MPI_Wtime() - start);
}

}  // namespace densesi
