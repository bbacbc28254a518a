// The few MPI operations that densesi needs, on standard containers.
#pragma once

#include <functional>
#include <type_traits>

#include "base/scalar.hpp"

namespace densesi {

int rank_of(MPI_Comm comm);
int size_of(MPI_Comm comm);

void reduce(MPI_Comm comm, MPI_Op op, Real* values, Index count);
void broadcast_bytes(MPI_Comm comm, void* data, Index bytes, int root);

template <class T>
void sum_over(MPI_Comm comm, std::vector<T>& values) {
  static_assert(std::is_same_v<T, Real> || std::is_same_v<T, Scalar>);
  reduce(comm, MPI_SUM, reinterpret_cast<Real*>(values.data()), length(values) * (std::is_same_v<T, Real> ? 1 : 2));
}

inline Real reduced(MPI_Comm comm, MPI_Op op, Real value) {
  reduce(comm, op, &value, 1);
  return value;
}

template <class T>
void broadcast(MPI_Comm comm, T& value, int root = 0) {
  static_assert(std::is_trivially_copyable_v<T>);
  broadcast_bytes(comm, &value, sizeof(T), root);
}

template <class T>
void broadcast(MPI_Comm comm, std::vector<T>& values, int root = 0) {
  Index count = length(values);
  broadcast(comm, count, root);
  values.resize(count);
  broadcast_bytes(comm, values.data(), count * static_cast<Index>(sizeof(T)), root);
}

// Appends every other rank's values to those of the first, which alone keeps any.
template <class T>
void gather(MPI_Comm comm, std::vector<T>& values) {
  const int rank = rank_of(comm);
  for (int source = 1; source < size_of(comm); ++source) {
    std::vector<T> part;
    if (rank == source) part.swap(values);
    broadcast(comm, part, source);
    if (rank == 0) values.insert(values.end(), part.begin(), part.end());
  }
}

// Runs work that may fail on some ranks only; then all ranks throw the failure of the first of them.
void agree(MPI_Comm comm, const std::function<void()>& work);

inline void on_first_rank(MPI_Comm comm, const std::function<void()>& work) {
  agree(comm, [&] {
    if (rank_of(comm) == 0) work();
  });
}

}  // namespace densesi
