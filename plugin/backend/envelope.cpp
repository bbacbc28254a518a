#include "backend/envelope.hpp"

#include "base/collective.hpp"
#include "base/threads.hpp"

namespace densesi {
namespace {

// The length of x without the zeros at its end.
DENSESI_VECTORISED Index trimmed_length(const Scalar* x, Index count) {
  constexpr Index kRun = 64;  // tested at once
  for (; count >= kRun; count -= kRun) {
    Index nonzeros = 0;
#pragma omp simd reduction(+ : nonzeros)
    for (Index i = count - kRun; i < count; ++i) nonzeros += x[i] != Scalar(0) ? 1 : 0;
    if (nonzeros > 0) break;
  }
  while (count > 0 && x[count - 1] == Scalar(0)) --count;
  return count;
}

}  // namespace

Envelope::Envelope(const View& lower) : bottoms_(lower.cols()) {
  const Block<Scalar> local = lower.local();
  const Indices rows = lower.local_rows(), cols = lower.local_cols();
  Reals found(lower.cols(), 0);
  const bool is_band = lower.end_of_band(0) < lower.rows();
  if (!local.empty() && !is_band && local(local.rows - 1, 0) != Scalar(0) && rows.back() + 1 == lower.rows()) {
    found[cols[0]] = lower.rows();  // which settles all later columns
  } else {
    parallel_for(local.cols, lower.end_of_band(0) / 4, [&](Index j) {
      const Index top = std::lower_bound(rows.begin(), rows.end(), cols[j]) - rows.begin();
      const Index count = trimmed_length(local.column(j) + top, (is_band ? lower.end_of_band(j) : local.rows) - top);
      if (count > 0) found[cols[j]] = rows[top + count - 1] + 1;
    });
  }
  reduce(lower.comm(), kMax, found.data(), length(found));
  for (Index j = 0; j < lower.cols(); ++j) {
    bottoms_[j] = std::max({bottom_before(j), std::min(j + 1, lower.rows()), static_cast<Index>(found[j])});
  }
}

Index Envelope::left_from(Index row) const {
  return std::upper_bound(bottoms_.begin(), bottoms_.end(), row) - bottoms_.begin();
}

void Envelope::widen(Index column, Index bottom) {
  for (Index j = column; j < length(bottoms_) && bottoms_[j] < bottom; ++j) bottoms_[j] = bottom;
}

}  // namespace densesi
