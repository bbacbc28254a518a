#include "matrix/components.hpp"

#include "base/collective.hpp"
#include "base/threads.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// Each unknown has the least index in its part as its label.
class Labels {
 public:
  explicit Labels(Index order) : labels_(order), parts_(order) { std::iota(labels_.begin(), labels_.end(), 0.0); }

  const Reals& all() const { return labels_; }
  Index parts() const { return parts_; }

  void join(Index unknown, const Indices& others) {
    std::vector<char> is_joined(labels_.size(), 0);
    auto least = static_cast<Index>(labels_[unknown]);
    is_joined[least] = 1;
    for (Index other : others) {
      const auto label = static_cast<Index>(labels_[other]);
      parts_ -= 1 - std::exchange(is_joined[label], 1);
      least = std::min(least, label);
    }
    for (Real& label : labels_) label = is_joined[static_cast<Index>(label)] != 0 ? static_cast<Real>(least) : label;
  }

 private:
  Reals labels_;
  Index parts_;
};

DENSESI_VECTORISED bool reaches_out(const Scalar* column, const Real* labels, Index count, Real own) {
  Index strangers = 0;
#pragma omp simd reduction(+ : strangers)
  for (Index i = 0; i < count; ++i) strangers += (column[i] != Scalar(0) ? 1 : 0) & (labels[i] != own ? 1 : 0);
  return strangers > 0;
}

void follow_entries(const View& matrix, Labels& labels) {
  const Block<Scalar> local = matrix.local();
  const Indices rows = matrix.local_rows(), cols = matrix.local_cols();
  Reals of_rows = pick(labels.all(), rows);
  for (Index j = 0; j < local.cols && local.rows > 0 && labels.parts() > 1; ++j) {
    if (!reaches_out(local.column(j), of_rows.data(), local.rows, labels.all()[cols[j]])) continue;
    labels.join(cols[j], pick(rows, indices_where(local.rows, [&](Index i) { return local(i, j) != Scalar(0); })));
    of_rows = pick(labels.all(), rows);
  }
}

// Each rank joins what the others have found, until all agree.
void compare_notes(Comm comm, Labels& labels) {
  while (size_of(comm) > 1) {
    Reals least = labels.all();
    reduce(comm, kMin, least.data(), length(least));
    if (reduced(comm, kMin, least == labels.all() ? 1 : 0) > 0) return;
    std::vector<Indices> members(least.size());
    for (Index i = 0; i < length(least); ++i) members[static_cast<Index>(least[i])].push_back(i);
    for (Index i = 0; i < length(least); ++i) {
      if (!members[i].empty()) labels.join(i, members[i]);
    }
  }
}

}  // namespace

std::vector<Indices> uncoupled_parts(const std::vector<View>& matrices) {
  const Index order = matrices.front().rows();
  Labels labels(order);
  for (const View& matrix : matrices) follow_entries(matrix, labels);
  compare_notes(matrices.front().comm(), labels);
  std::vector<Indices> parts(order);
  for (Index i = 0; i < order; ++i) parts[static_cast<Index>(labels.all()[i])].push_back(i);
  const Indices used = indices_where(order, [&](Index i) { return !parts[i].empty(); });
  return pick(parts, sorted_by(used, [&](Index i) { return parts[i].size(); }));
}

}  // namespace densesi
