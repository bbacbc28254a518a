// What the core needs of the program around it: its types, communication between ranks, and a log.
//
// There are two hosts. petsc/ serves the SLEPc plugin. standalone/ is one process with nothing but BLAS and LAPACK, and
// serves Python. Below the front doors, only petsc/ and the MPI back ends name anything of PETSc's or MPI's.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

// Each gives Scalar, BlasInt, kLargestOrder, ErrorCode with its values in fault::, Comm with kSelf, Reduction with
// kSum, kMin and kMax, and the macros DENSESI_COMPLEX and DENSESI_SYMBOL.
#if defined(DENSESI_STANDALONE)
#include "base/standalone/types.hpp"
#else
#include "base/petsc/types.hpp"
#endif

namespace densesi {

using Real = double;
using Index = std::int64_t;

int rank_of(Comm comm);
int size_of(Comm comm);
int ranks_in_job();

// For Communicator.
Comm split_by_group(Comm parent, int group);
Comm split_by_node(Comm parent);
void free_split(Comm comm);

void reduce(Comm comm, Reduction op, Real* values, Index count);
void broadcast_bytes(Comm comm, void* data, Index bytes, int root);

// For gather(). resize(total) makes room for all items on the first rank, and returns their address.
void gather_items(Comm comm, const void* items, Index count, int item_bytes,
                  const std::function<void*(Index total)>& resize);

struct Message {
  int peer;
  Scalar* data;
  int count;
};

// Sends and receives all at once. The tag comes from fresh_tag(), which is collective.
int fresh_tag(Comm comm);
void exchange_messages(Comm comm, int tag, const std::vector<Message>& outgoing, const std::vector<Message>& incoming);

// An event is known by its place among the names.
void register_events(const std::vector<const char*>& names);
void begin_event(int event);
void end_event(int event);
void count_flops(Real real_flops);

}  // namespace densesi
