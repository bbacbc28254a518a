// Operations of O(rows x cols) on any layout. Vectors that go in or come out are the same on every rank.
#pragma once

#include "base/blas.hpp"
#include "base/threads.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

// Calls update(entry, i, j) for the entries on this rank, on several threads.
template <class Update>
void for_entries(const View& matrix, const Update& update) {
  const Block<Scalar> local = matrix.local();
  const Indices rows = matrix.local_rows(), cols = matrix.local_cols();
  if (local.empty()) return;
  const bool all_rows = local.rows == matrix.rows();
  parallel_for(local.cols, local.rows, [&](Index j) {
    Scalar* column = local.column(j);
    const Index col = cols[j];
    if (all_rows) {
      for (Index i = 0; i < local.rows; ++i) update(column[i], i, col);
    } else {
      for (Index i = 0; i < local.rows; ++i) update(column[i], rows[i], col);
    }
  });
}

// Calls update(entry of to, entry of from, i, j), for two matrices that are distributed alike.
template <class Update>
void for_entry_pairs(const View& to, const View& from, const Update& update) {
  const Block<Scalar> target = to.local(), source = from.local();
  const Indices rows = to.local_rows(), cols = to.local_cols();
  if (target.empty()) return;
  parallel_for(target.cols, target.rows, [&](Index j) {
    for (Index i = 0; i < target.rows; ++i) update(target(i, j), source(i, j), rows[i], cols[j]);
  });
}

// to += factor from
inline void add_multiple(const View& to, Real factor, const View& from) {
  for_entry_pairs(to, from, [=](Scalar& sum, Scalar term, Index, Index) { sum += factor * term; });
}

void set_zero(const View& matrix);
void conjugate_entries(const View& matrix);
void zero_above_diagonal(const View& matrix);
void scale_rows(const View& matrix, const Reals& factors);
void scale_columns(const View& matrix, const Reals& factors);

// Entries of mean 0 and variance 1 that depend on their position and the seed alone.
Scalar random_entry(Index seed, Index i, Index j);
void set_random(const View& matrix, Index seed);

// A small matrix to and from a column-major vector.
Scalars entries_of(const View& matrix);
void set_entries(const View& matrix, const Scalars& entries);

// The entries (j + offset, j).
Scalars diagonal_of(const View& matrix, Index offset = 0);
Reals real_diagonal_of(const View& matrix);

// Re(a_j^H b_j) for two matrices that are distributed alike.
Reals column_products(const View& a, const View& b);
inline Reals squared_lengths(const View& matrix) { return column_products(matrix, matrix); }

// max over i of weights[i] |matrix(i, j)|
Reals column_maxima(const View& matrix, const Reals& weights);

// op(matrix) x
Scalars times_vector(Op op, const View& matrix, const Scalars& x);

}  // namespace densesi
