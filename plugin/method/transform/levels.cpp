#include "method/transform/levels.hpp"

#include <utility>

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

// Below this the squares in a Gram matrix underflow, and the eigenvalue counts as infinite.
constexpr Real kSmallestTheta = 1e-290;

}  // namespace

Index end_of_level(const Reals& values, Index first, Real width) {
  Index end = first;
  while (end < length(values) && std::abs(values[end]) >= width * std::abs(values[first])) ++end;
  return end;
}

void resolve_small_end(const Backend& backend, Matrix images, Modes& modes) {
  const Index count = modes.z.cols(), offset = count - images.cols();
  const Real sign = std::copysign(1.0, modes.theta[0]);
  for (Index first = offset; first < count; first = end_of_level(modes.theta, first, kWideLevel)) {
    const View tail = images.columns(first - offset, count - first);
    const Reals sizes =
        diagonalise(backend, backend.gram(Op::kAdjoint, tail), {tail, modes.z.columns(first, count - first)});
    for (Index j = first; j < count; ++j) modes.theta[j] = sign * sizes[j - first];
  }
}

bool Levels::advance() {
  if (resolved_ > 0) {
    project_tail();
    diagonalise_tail();
  }
  while (may_cancel_ && !tail().empty() && tail_is_cancelled()) drop_long_directions();
  if (tail().empty()) return false;
  if (std::abs(modes_.theta[resolved_]) < kSmallestTheta) {
    modes_.theta.resize(resolved_);
    modes_.z = modes_.z.leading_columns(resolved_);
    return false;
  }
  const Index first = std::exchange(resolved_, end_of_level(modes_.theta, resolved_, width_));

  if (const Index end = end_of_level(modes_.theta, first, kWideLevel); end > resolved_) {
    resolved_ = std::max(resolved_, turn_to_first_order(first, end));
    return !tail().empty();
  }
  // A few columns at a time, since each needs only those before it.
  constexpr Index kStrip = 512;
  for (Index j = end_of_level(modes_.theta, first, kTopOfLevel); j < resolved_; j += kStrip) {
    const Index end = std::min(resolved_, j + kStrip);
    remove_traces(first, end, j, end);
  }
  return !tail().empty();
}

// Z^H Da Z is diagonal but for rounding, so one step of perturbation theory diagonalises it, at a third of the cost of
// an eigendecomposition. Close eigenvalues would need large angles, and stay coupled. Returns the first column for
// which that matters, or end.
Index Levels::turn_to_first_order(Index first, Index end) {
  const View z = modes_.z.columns(first, end - first);
  const Matrix angles = factor_.signed_gram(z);
  const Reals theta = real_diagonal_of(angles);
  Matrix coupling = mirrored(angles);
  for_entry_pairs(angles, coupling, [&](Scalar& angle, Scalar entry, Index i, Index j) {
    angle = magnitude(entry) < kLargestAngle * std::abs(theta[j] - theta[i]) ? entry / (theta[j] - theta[i]) : 0;
  });
  for_entry_pairs(coupling, angles, [&](Scalar& entry, Scalar angle, Index i, Index j) {
    entry = i == j || angle != Scalar(0) ? 0 : entry / theta[j];
  });
  const Reals left = squared_lengths(std::exchange(coupling, {}));
  pencil_.backend.add_small_product(z, angles);
  const Reals lengths = squared_lengths(z);
  const auto is_resolved = [&](Index j) {
    return left[j] <= squared(kEpsilon / kNarrowLevel) && std::abs(theta[j]) > pencil_.noise.rounding() * lengths[j];
  };
  Index good = 0;
  for (; good < z.cols() && is_resolved(good); ++good) modes_.theta[first + good] = theta[good];
  return first + good;
}

// Rounding leaves in each column a trace of those with larger |theta|, which is all of its excess residual. Removes
// from each column in a range the traces of the sources before it. Returns whether they were small.
bool Levels::remove_traces(Index first_source, Index end_source, Index first, Index end) {
  const Backend& backend = pencil_.backend;
  const View sources = modes_.z.columns(first_source, end_source - first_source);
  const View columns = modes_.z.columns(first, end - first);
  const Matrix work = copy_of(columns);
  factor_.apply_signs(work);
  const Matrix traces = backend.product(Op::kAdjoint, sources, work);
  Reals weights;
  for (Index i = first_source; i < end_source; ++i) weights.push_back(1 / std::sqrt(std::abs(modes_.theta[i])));
  for_entries(traces, [&](Scalar& trace, Index i, Index j) {
    trace *= first_source + i < first + j ? std::copysign(weights[i], modes_.theta[first_source + i]) : 0;
  });
  const Reals removed = squared_lengths(traces);
  scale_rows(traces, weights);
  remap(work.comm(), work, columns);
  backend.multiply(-1, Op::kPlain, sources, Op::kPlain, traces, 1, work);
  remap(work.comm(), columns, work);
  const Reals left = squared_lengths(work);
  constexpr Real kSmallTrace = 1e-10;  // in squared length: what such a pass leaves behind is far below rounding
  return indices_where(length(left), [&](Index j) { return removed[j] > kSmallTrace * left[j]; }).empty();
}

// A pass leaves errors in proportion to what it removed.
void Levels::project_tail() {
  constexpr int kMostPasses = 12;  // each gains some 15 digits, and theta spans 290 at most
  for (int pass = 0; pass < kMostPasses; ++pass) {
    if (remove_traces(0, resolved_, resolved_, modes_.z.cols())) return;
  }
}

void Levels::diagonalise_tail() {
  const Reals theta = diagonalise(pencil_.backend, factor_.signed_gram(tail()), {tail()});
  modes_.theta.resize(resolved_);
  modes_.theta.insert(modes_.theta.end(), theta.begin(), theta.end());
}

bool Levels::tail_is_cancelled() const {
  const Reals lengths = squared_lengths(tail());
  return std::abs(modes_.theta[resolved_]) <=
         pencil_.noise.rounding() * *std::max_element(lengths.begin(), lengths.end());
}

// Long vectors with no theta belong to constraints. Short ones may hide among them, and belong to light masses.
void Levels::drop_long_directions() {
  const Reals lengths = diagonalise(pencil_.backend, pencil_.backend.gram(Op::kAdjoint, tail()), {tail()});
  const Index end = resolved_ + end_of_level(lengths, 0, kNarrowLevel);
  keep_columns(modes_.z, indices_where(modes_.z.cols(), [&](Index j) { return j < resolved_ || j >= end; }));
  project_tail();
  diagonalise_tail();
}

}  // namespace densesi
