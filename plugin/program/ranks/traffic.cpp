// No header of PETSc's may come in here: they turn the names of MPI's functions into macros.
#include "program/ranks/traffic.hpp"

#include <mpi.h>

#include <cmath>

namespace {

densesi::Sent sent;

void count_messages(double messages, double items, MPI_Datatype type) {
  int item_bytes = 0;
  PMPI_Type_size(type, &item_bytes);
  sent.messages += messages;
  sent.bytes += items * item_bytes;
}

void count_collective(MPI_Comm comm, int items, MPI_Datatype type, bool there_and_back = false) {
  int ranks = 1;
  PMPI_Comm_size(comm, &ranks);
  const double copies = there_and_back ? 2.0 * (ranks - 1) / ranks : 1;
  if (ranks > 1) count_messages(std::ceil(std::log2(ranks)), copies * items, type);
}

}  // namespace

densesi::Sent densesi::sent_so_far() { return sent; }

// The calls that carry matrices and vectors. The few that make communicators or gather sizes are left out.

int MPI_Send(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
  count_messages(1, count, type);
  return PMPI_Send(data, count, type, to, tag, comm);
}

int MPI_Rsend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
  count_messages(1, count, type);
  return PMPI_Rsend(data, count, type, to, tag, comm);
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request* request) {
  count_messages(1, count, type);
  return PMPI_Isend(data, count, type, to, tag, comm, request);
}

int MPI_Sendrecv(const void* data, int count, MPI_Datatype type, int to, int tag, void* in, int in_count,
                 MPI_Datatype in_type, int from, int in_tag, MPI_Comm comm, MPI_Status* status) {
  count_messages(1, count, type);
  return PMPI_Sendrecv(data, count, type, to, tag, in, in_count, in_type, from, in_tag, comm, status);
}

int MPI_Bcast(void* data, int count, MPI_Datatype type, int root, MPI_Comm comm) {
  count_collective(comm, count, type);
  return PMPI_Bcast(data, count, type, root, comm);
}

int MPI_Reduce(const void* data, void* result, int count, MPI_Datatype type, MPI_Op op, int root, MPI_Comm comm) {
  count_collective(comm, count, type);
  return PMPI_Reduce(data, result, count, type, op, root, comm);
}

int MPI_Allreduce(const void* data, void* result, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
  count_collective(comm, count, type, true);
  return PMPI_Allreduce(data, result, count, type, op, comm);
}
