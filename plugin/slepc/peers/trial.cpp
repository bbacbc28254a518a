#include "slepc/peers/trial.hpp"

#include <algorithm>

#include "base/collective.hpp"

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

Real seconds_of(const std::function<void()>& work, MPI_Comm comm) {
  MPI_Barrier(comm);
  const Real start = MPI_Wtime();
  work();
  return reduced(comm, MPI_MAX, MPI_Wtime() - start);
}

}  // namespace densesi
