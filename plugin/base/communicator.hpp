// A communicator of some of the ranks, freed with its owner.
#pragma once

#include "base/collective.hpp"

namespace densesi {

class Communicator {
 public:
  // The ranks of parent that give the same group, in their old order. Collective, as is the next.
  Communicator(MPI_Comm parent, int group) { check_mpi(MPI_Comm_split(parent, group, 0, &comm_)); }

  // The ranks of parent that share this one's memory.
  static Communicator of_node(MPI_Comm parent) { return Communicator(parent); }

  ~Communicator() { MPI_Comm_free(&comm_); }
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  operator MPI_Comm() const { return comm_; }

 private:
  explicit Communicator(MPI_Comm parent) {
    check_mpi(MPI_Comm_split_type(parent, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &comm_));
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
};

}  // namespace densesi
