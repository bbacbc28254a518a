#include "base/collective.hpp"

#include <algorithm>
#include <new>

#include "base/failure.hpp"

namespace densesi {
namespace {

constexpr Index kLongestMessage = Index{1} << 30;  // MPI counts are ints

}  // namespace

void check_mpi(int status) {
  if (status != MPI_SUCCESS) fail(PETSC_ERR_MPI, "MPI returned error ", status);
}

int rank_of(MPI_Comm comm) {
  int rank = 0;
  check_mpi(MPI_Comm_rank(comm, &rank));
  return rank;
}

int size_of(MPI_Comm comm) {
  int size = 1;
  check_mpi(MPI_Comm_size(comm, &size));
  return size;
}

void reduce(MPI_Comm comm, MPI_Op op, Real* values, Index count) {
  if (size_of(comm) == 1) return;
  for (Index done = 0; done < count; done += kLongestMessage) {
    const int part = static_cast<int>(std::min(kLongestMessage, count - done));
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, values + done, part, MPI_DOUBLE, op, comm));
  }
}

void broadcast_bytes(MPI_Comm comm, void* data, Index bytes, int root) {
  if (size_of(comm) == 1) return;
  for (Index done = 0; done < bytes; done += kLongestMessage) {
    const int part = static_cast<int>(std::min(kLongestMessage, bytes - done));
    check_mpi(MPI_Bcast(static_cast<char*>(data) + done, part, MPI_BYTE, root, comm));
  }
}

void gather_items(MPI_Comm comm, const void* items, Index count, int item_bytes,
                  const std::function<void*(Index total)>& resize) {
  Indices counts(size_of(comm));
  check_mpi(MPI_Gather(&count, 1, MPI_INT64_T, counts.data(), 1, MPI_INT64_T, 0, comm));
  std::vector<int> lengths, starts;
  void* all = nullptr;
  on_first_rank(comm, [&] {
    Index total = 0;
    for (Index each : counts) {
      starts.push_back(static_cast<int>(total));
      lengths.push_back(static_cast<int>(each));
      total += each;
    }
    if (total > std::numeric_limits<int>::max()) {
      fail(PETSC_ERR_MEM, total, " entries are too many to gather on one rank. Use the scalapack back end");
    }
    all = resize(total);
  });
  MPI_Datatype item = MPI_DATATYPE_NULL;
  check_mpi(MPI_Type_contiguous(item_bytes, MPI_BYTE, &item));
  check_mpi(MPI_Type_commit(&item));
  check_mpi(MPI_Gatherv(items, static_cast<int>(count), item, all, lengths.data(), starts.data(), item, 0, comm));
  check_mpi(MPI_Type_free(&item));
}

void agree(MPI_Comm comm, const std::function<void()>& work) {
  int code = 0;
  std::string message;
  Blame blame = Blame::kNeither;
  try {
    work();
  } catch (const Failure& failure) {
    code = failure.code();
    message = failure.what();
    blame = failure.blame();
  } catch (const std::bad_alloc&) {
    code = PETSC_ERR_MEM;
    message = "densesi ran out of memory. Use more ranks or a larger machine";
  }
  const int nobody = size_of(comm);
  const int first = static_cast<int>(reduced(comm, MPI_MIN, code != 0 ? rank_of(comm) : nobody));
  if (first == nobody) return;
  std::vector<char> letters(message.begin(), message.end());
  broadcast(comm, code, first);
  broadcast(comm, letters, first);
  broadcast(comm, blame, first);
  throw Failure(static_cast<PetscErrorCode>(code), std::string(letters.begin(), letters.end()), blame);
}

}  // namespace densesi
