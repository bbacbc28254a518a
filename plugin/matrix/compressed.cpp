#include "matrix/compressed.hpp"

#include <numeric>

#include "base/blas.hpp"
#include "base/stage.hpp"
#include "base/threads.hpp"

namespace densesi {

Compressed::Compressed(Block<Scalar> dense) : starts_(dense.cols + 1, 0) {
  parallel_for(dense.cols, dense.rows, [&](Index j) {
    starts_[j + 1] = dense.rows - std::count(dense.column(j), dense.column(j) + dense.rows, Scalar(0));
  });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  rows_.resize(starts_.back());
  entries_.resize(starts_.back());
  parallel_for(dense.cols, dense.rows, [&](Index j) {
    for (Index i = 0, k = starts_[j]; k < starts_[j + 1]; ++i) {
      if (dense(i, j) == Scalar(0)) continue;
      rows_[k] = i;
      entries_[k++] = dense(i, j);
    }
  });
}

Compressed::Compressed(const Sparse& sparse)
    : starts_(sparse.order + 1, 0), rows_(sparse.entries.size()), entries_(sparse.entries.size()) {
  for (const Entry& entry : sparse.entries) ++starts_[entry.col + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  Indices next = starts_;
  for (const auto& [i, j, value] : sparse.entries) {
    rows_[next[j]] = i;
    entries_[next[j]++] = value;
  }
}

// A few columns at a time, so that the sums of a row do not wait for each other.
void Compressed::adjoint_times(Real factor, Block<Scalar> x, Block<Scalar> y) const {
  constexpr Index kTogether = 4;
  parallel_for((x.cols + kTogether - 1) / kTogether, kTogether * length(rows_), [&](Index group) {
    const Index first = group * kTogether, count = std::min(kTogether, x.cols - first);
    const Scalar* columns[kTogether];
    for (Index c = 0; c < kTogether; ++c) columns[c] = x.column(first + std::min(c, count - 1));
    for (Index j = 0; j < y.rows; ++j) {
      Scalar sums[kTogether] = {};
      in_column(j, [&](Scalar entry, Index i) {
        for (Index c = 0; c < kTogether; ++c) sums[c] += factor * conjugate(entry) * columns[c][i];
      });
      for (Index c = 0; c < count; ++c) y(j, first + c) = sums[c];
    }
  });
  count_flops(kMultiplyAdd * length(rows_) * x.cols);
}

}  // namespace densesi
