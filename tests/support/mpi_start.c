// Open MPI leaks while it starts, from modules that are gone when the leaks are reported. To recognise those by their
// stacks would take the slow unwinder, at ten times the run time, so they are not recorded.
#include <mpi.h>
#include <sanitizer/lsan_interface.h>

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  __lsan_disable();
  const int error = PMPI_Init_thread(argc, argv, required, provided);
  __lsan_enable();
  return error;
}
