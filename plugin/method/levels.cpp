#include "method/levels.hpp"

#include <utility>

#include "backend/entrywise.hpp"
#include "backend/indices.hpp"
#include "backend/remap.hpp"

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

Reals diagonalise(const Backend& backend, Matrix gram, const std::vector<View>& bases) {
  const std::unique_ptr<Spectrum> spectrum = backend.decompose(std::move(gram));
  const Indices order = by_decreasing_magnitude(spectrum->values());
  const Matrix rotation = spectrum->vectors(order);
  for (const View& basis : bases) remap(basis.comm(), basis, backend.product(Op::kPlain, basis, rotation));
  return pick(spectrum->values(), order);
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

  // A few columns at a time, since each needs only those before it.
  constexpr Index kStrip = 512;
  for (Index j = end_of_level(modes_.theta, first, kTopOfLevel); j < resolved_; j += kStrip) {
    const Index end = std::min(resolved_, j + kStrip);
    remove_traces(first, end, j, end);
  }
  return !tail().empty();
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
  return indices_where(length(left), [&](Index j) { return removed[j] > 1e-10 * left[j]; }).empty();
}

// A pass leaves errors in proportion to what it removed.
void Levels::project_tail() {
  constexpr int kMostPasses = 12;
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
  return std::abs(modes_.theta[resolved_]) <= pencil_.rounding() * *std::max_element(lengths.begin(), lengths.end());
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
