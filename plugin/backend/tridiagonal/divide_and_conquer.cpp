#include "backend/tridiagonal/divide_and_conquer.hpp"

#include <cmath>

#include "base/collective.hpp"
#include "base/fortran.hpp"
#include "base/threads.hpp"
#include "matrix/indices.hpp"

namespace densesi {

DENSESI_ROUTINE(dsteqr, dsteqr);

namespace {

constexpr Index kLeaf = 16;

}  // namespace

DivideAndConquer::DivideAndConquer(Layout layout, Reals diagonal, Reals below, Index first_row)
    : layout_(std::move(layout)), first_row_(first_row), order_(length(diagonal)) {
  // Each subproblem gets a scale of its own, so that the small end of a graded matrix keeps its digits.
  Real largest = 0;
  for (const Reals* entries : {&diagonal, &below}) {
    for (Real entry : *entries) largest = std::max(largest, std::abs(entry));
  }
  std::frexp(largest, &exponent_);
  for (Reals* entries : {&diagonal, &below}) {
    for (Real& entry : *entries) entry = std::ldexp(entry, -exponent_);
  }
  const Index n = length(diagonal), split = n / 2;
  if (n <= kLeaf) {
    solve_directly(diagonal, below);
    return;
  }

  // T = diag(T1, T2) + y y^T, where y is zero but for the two entries beside the split.
  const Real link = below[split - 1], root = std::sqrt(std::abs(link));
  diagonal[split - 1] -= std::abs(link);
  diagonal[split] -= std::abs(link);
  std::vector<Column> columns;
  solve_half(0, {diagonal.begin(), diagonal.begin() + split}, {below.begin(), below.begin() + split - 1}, columns,
             root);
  solve_half(1, {diagonal.begin() + split, diagonal.end()}, {below.begin() + split, below.end()}, columns,
             std::copysign(root, link));
  deflate(std::move(columns), std::sqrt(2.0) * root);

  Reals poles, z;
  for (const Column& column : coupled_) {
    poles.push_back(column.value);
    z.push_back(column.coupling);
  }
  secular_ = Secular(layout_.comm, std::move(poles), z);
}

void DivideAndConquer::solve_directly(Reals& diagonal, Reals& below) {
  const Index n = length(diagonal);
  const Array<Real> q(n, n);
  Real work[2 * kLeaf];
  if (call_with_info("DSTEQR", dsteqr, 'I', n, diagonal.data(), below.data(), q.data, q.stride, work) != 0) {
    fail(PETSC_ERR_CONV_FAILED, "The QR iteration did not converge on a tridiagonal matrix of order ", n);
  }
  const Array<Real>& held = halves_[0] = Array<Real>(held_between(0, n), n);
  const Index top = layout_.rows.held_before(first_row_);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < held.rows; ++i) held(i, j) = q(layout_.rows.global(top + i) - first_row_, j);
    deflated_.push_back({diagonal[j], 0, {held.column(j), nullptr}});
  }
}

Index DivideAndConquer::held_between(Index begin, Index end) const {
  return layout_.rows.held_before(first_row_ + end) - layout_.rows.held_before(first_row_ + begin);
}

void DivideAndConquer::solve_half(int half, Reals diagonal, Reals below, std::vector<Column>& columns, Real coupling) {
  const Index n = length(diagonal), begin = half == 0 ? 0 : order_ - n;
  const DivideAndConquer solver(layout_, std::move(diagonal), std::move(below), first_row_ + begin);
  Array<Real>& q = halves_[half];
  agree(layout_.comm, [&] {
    q = Array<Real>(held_between(begin, begin + n), n);
    solver.form_vectors(range(n), q);
  });
  const Index edge = half == 0 ? n - 1 : begin;
  Reals edge_row(n, 0);
  if (held_between(edge, edge + 1) == 1) {
    for (Index j = 0; j < n; ++j) edge_row[j] = q(held_between(begin, edge), j);
  }
  sum_over(layout_.comm, edge_row);
  const Reals values = solver.values();
  for (Index j = 0; j < n; ++j) {
    Column column{values[j], coupling * edge_row[j], {nullptr, nullptr}};
    column.part[half] = q.column(j);
    columns.push_back(column);
  }
}

// A column is an eigenvector already if its coupling is negligible, or can be rotated into a neighbour of nearly the
// same value. strength is the norm of all couplings.
void DivideAndConquer::deflate(std::vector<Column> columns, Real strength) {
  std::stable_sort(columns.begin(), columns.end(), [](const Column& a, const Column& b) { return a.value < b.value; });
  const Real size = std::max({-columns.front().value, columns.back().value, strength * strength});
  const Real tolerance = 2 * kEpsilon * size;
  for (Column& column : columns) {
    if (std::abs(column.coupling) * strength <= tolerance) {
      deflated_.push_back(column);
      continue;
    }
    if (!coupled_.empty()) {
      Column& previous = coupled_.back();
      const Real joint = std::sqrt(previous.coupling * previous.coupling + column.coupling * column.coupling);
      const Real cosine = column.coupling / joint, sine = previous.coupling / joint;
      const Real gap = column.value - previous.value;
      if (std::abs(gap * cosine * sine) <= tolerance) {
        rotate(previous, column, cosine, sine);
        previous.value += gap * sine * sine;
        column.value -= gap * sine * sine;
        column.coupling = joint;
        deflated_.push_back(previous);
        coupled_.pop_back();
      }
    }
    coupled_.push_back(column);
  }
}

void DivideAndConquer::rotate(Column& first, Column& second, Real cosine, Real sine) {
  for (int half = 0; half < 2; ++half) {
    if (first.part[half] == nullptr && second.part[half] == nullptr) continue;
    const Index rows = halves_[half].rows;
    for (Column* column : {&first, &second}) {
      if (column->part[half] == nullptr) column->part[half] = spare_parts_.emplace_back(rows, 0.0).data();
    }
    Real *x = first.part[half], *y = second.part[half];
    for (Index i = 0; i < rows; ++i) {
      const Real turned = cosine * x[i] - sine * y[i];
      y[i] = sine * x[i] + cosine * y[i];
      x[i] = turned;
    }
  }
}

Reals DivideAndConquer::values() const {
  Reals all;
  for (Index j = 0; j < length(coupled_); ++j) all.push_back(std::ldexp(secular_.root(j), exponent_));
  for (const Column& column : deflated_) all.push_back(std::ldexp(column.value, exponent_));
  return all;
}

// The real vectors go to the front of each column, and are then widened where they lie.
Matrix DivideAndConquer::vectors(const Indices& chosen) const {
  Matrix result(layout_, order_, length(chosen));
  const Block<Scalar> u = result.local();
  const Block<Real> real{reinterpret_cast<Real*>(u.data), u.rows, u.cols, u.stride * (kComplex ? 2 : 1)};
  agree(layout_.comm, [&] { form_vectors(chosen, real); });
  if (kComplex) {
    parallel_for(u.cols, u.rows, [&](Index j) {
      for (Index i = u.rows - 1; i >= 0; --i) u(i, j) = Scalar(real(i, j));
    });
  }
  return result;
}

void DivideAndConquer::form_vectors(const Indices& chosen, Block<Real> out) const {
  const Index root_count = length(coupled_);
  const Indices targets = sorted_by(indices_where(length(chosen), [&](Index k) { return chosen[k] < root_count; }),
                                    [&](Index k) { return chosen[k]; });
  const Indices roots = pick(chosen, targets);
  for (int half = 0; half < 2; ++half) {
    const Block<Real> part = out.block(half == 0 ? 0 : halves_[0].rows, 0, halves_[half].rows, out.cols);
    multiply_half(half, roots, targets, part);
    parallel_for(length(chosen), root_count < order_ / 2 ? part.rows : 1, [&](Index k) {
      if (chosen[k] < root_count) return;
      const Real* source = deflated_[chosen[k] - root_count].part[half];
      source != nullptr ? std::copy_n(source, part.rows, part.column(k)) : std::fill_n(part.column(k), part.rows, 0.0);
    });
  }
}

void DivideAndConquer::multiply_half(int half, const Indices& roots, const Indices& targets, Block<Real> out) const {
  if (roots.empty() || out.rows == 0) return;
  const Indices rows = indices_where(length(coupled_), [&](Index i) { return coupled_[i].part[half] != nullptr; });
  const Array<Real> basis(out.rows, length(rows));
  parallel_for(basis.cols, basis.rows,
               [&](Index k) { std::copy_n(coupled_[rows[k]].part[half], basis.rows, basis.column(k)); });
  multiply_by_secular_vectors(basis, secular_, rows, roots, out, targets);
}

}  // namespace densesi
