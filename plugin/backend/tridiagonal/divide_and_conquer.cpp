#include "backend/tridiagonal/divide_and_conquer.hpp"

#include <cmath>

#include "base/blas.hpp"
#include "base/communicator.hpp"
#include "base/fortran.hpp"
#include "base/threads.hpp"
#include "matrix/indices.hpp"
#include "matrix/reserve.hpp"

namespace densesi {

DENSESI_ROUTINE(dsteqr, dsteqr, char, BlasInt, Real*, Real*, Real*, BlasInt, Real*, BlasInt*);

namespace {

constexpr Index kLeaf = 16;
constexpr Index kLargestFormedWhole = 128;  // a walk down so small a tree costs more than its vectors

// The first half of the rows goes to the first half of the ranks.
Index first_half(Index order, int ranks) { return ranks == 1 ? order / 2 : order * (ranks / 2) / ranks; }

void append_row_ranges(Index order, int ranks, Indices& starts) {
  if (ranks == 1) return starts.push_back(starts.back() + order);
  append_row_ranges(first_half(order, ranks), ranks / 2, starts);
  append_row_ranges(order - first_half(order, ranks), ranks - ranks / 2, starts);
}

}  // namespace

Layout DivideAndConquer::layout_for(Comm comm, Index order) {
  if (size_of(comm) == 1) return {comm, {}, {}};
  Indices starts{0};
  append_row_ranges(order, size_of(comm), starts);
  return {comm, Axis::ranges(std::move(starts), rank_of(comm)), {}};
}

DivideAndConquer::DivideAndConquer(Layout layout, Reals diagonal, Reals below, bool for_few)
    : layout_(std::move(layout)), order_(length(diagonal)), for_few_(for_few && order_ > kLargestFormedWhole) {
  // Each subproblem gets a scale of its own, so that the small end of a graded matrix keeps its digits.
  Real largest = 0;
  for (const Reals* entries : {&diagonal, &below}) {
    for (Real entry : *entries) largest = std::max(largest, std::abs(entry));
  }
  std::frexp(largest, &exponent_);
  for (Reals* entries : {&diagonal, &below}) {
    for (Real& entry : *entries) entry = std::ldexp(entry, -exponent_);
  }
  if (order_ <= kLeaf) {
    solve_directly(diagonal, below);
    return;
  }

  // T = diag(T1, T2) + y y^T, where y is zero but for the two entries beside the split.
  const Index split = first_half(order_, layout_.rows.parts());
  const Real link = below[split - 1], root = std::sqrt(std::abs(link));
  diagonal[split - 1] -= std::abs(link);
  diagonal[split] -= std::abs(link);
  std::vector<Column> columns = solve_halves(diagonal, below, split);
  for (Index j = 0; j < order_; ++j) columns[j].coupling *= j < split ? root : std::copysign(root, link);
  agree_on_room(layout_.comm, [&] { deflate(std::move(columns), std::sqrt(2.0) * root); });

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
    fail(fault::kNoConvergence, "The QR iteration did not converge on a tridiagonal matrix of order ", n);
  }
  const Array<Real>& held = halves_[0] = Array<Real>(layout_.rows.held_before(n), n);
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < held.rows; ++i) held(i, j) = q(layout_.rows.global(i), j);
    deflated_.push_back({diagonal[j], 0, {held.column(j), nullptr}});
  }
}

// The coupling of each column is as yet its entry beside the split.
std::vector<DivideAndConquer::Column> DivideAndConquer::solve_halves(const Reals& diagonal, const Reals& below,
                                                                     Index split) {
  const Index bounds[3] = {0, split, order_};
  Reals found(2 * order_, 0);  // the eigenvalues, then those entries
  const auto solve_on = [&](Comm comm, int half) {
    const Index begin = bounds[half], end = bounds[half + 1];
    solve_half(comm, half, {diagonal.begin() + begin, diagonal.begin() + end},
               {below.begin() + begin, below.begin() + end - 1}, &found[begin], &found[order_ + begin]);
  };
  if (layout_.single()) {
    for (int half : {0, 1}) solve_on(layout_.comm, half);
  } else {
    const int half = layout_.rows.mine() < layout_.rows.parts() / 2 ? 0 : 1;
    const Communicator team(layout_.comm, half);
    agree(layout_.comm, [&] { solve_on(team, half); });
    sum_over(layout_.comm, found);
  }

  std::vector<Column> columns(order_);
  for (int half : {0, 1}) {
    for (Index j = bounds[half]; j < bounds[half + 1]; ++j) {
      columns[j] = {found[j], found[order_ + j], {nullptr, nullptr}, j};
      if (halves_[half].rows > 0) columns[j].part[half] = halves_[half].column(j - bounds[half]);
    }
  }
  return columns;
}

// Only the rank that holds the row beside the split writes that row and the eigenvalues.
void DivideAndConquer::solve_half(Comm comm, int half, Reals diagonal, Reals below, Real* values, Real* edge_row) {
  const Index n = length(diagonal), edge = half == 0 ? n - 1 : 0;
  auto solver =
      std::make_unique<DivideAndConquer>(layout_for(comm, n), std::move(diagonal), std::move(below), for_few_);
  const Axis& rows = solver->layout_.rows;
  const Array<Real>& q = halves_[half] = Array<Real>(solver->halves_[0].rows + solver->halves_[1].rows, n);
  solver->form_vectors(range(n), q);
  if (rows.owner(edge) != rows.mine()) return;
  std::copy_n(solver->values().begin(), n, values);
  for (Index j = 0; j < n; ++j) edge_row[j] = q(half == 0 ? q.rows - 1 : 0, j);
  if (!for_few_) return;
  Array<Real> ends(2, n);
  for (Index j = 0; j < n; ++j) ends(0, j) = q(0, j), ends(1, j) = q(q.rows - 1, j);
  halves_[half] = std::move(ends);
  children_[half] = std::move(solver);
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
  if (for_few_) rotations_.push_back({first.place, second.place, cosine, sine});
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
  agree(layout_.comm, [&] { for_few_ ? form_few(chosen, real) : form_vectors(chosen, real); });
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

// A large cluster may bring in more vectors than were expected, so they go in strips that take little memory.
void DivideAndConquer::form_few(const Indices& chosen, Block<Real> out) const {
  constexpr Index kStrips = 8;
  const Index widest = std::min(out.cols, order_ / kStrips);
  const Array<Real> identity(widest, widest);
  for (Index j = 0; j < widest; ++j) std::fill_n(identity.column(j), widest, 0.0), identity(j, j) = 1;
  for (Index first = 0; first < out.cols; first += widest) {
    const Index width = std::min(widest, out.cols - first);
    combine({&chosen[first], &chosen[first] + width}, identity.block(0, 0, width, width), out.columns(first, width));
  }
}

void DivideAndConquer::combine(const Indices& chosen, Block<Real> weights, Block<Real> out) const {
  if (!for_few_) {
    const Array<Real> vectors(order_, length(chosen));
    form_vectors(chosen, vectors);
    return blas::real_gemm(vectors, weights, 0, out);
  }
  const Index root_count = length(coupled_);
  const Indices of_roots = indices_where(length(chosen), [&](Index k) { return chosen[k] < root_count; });
  Array<Real> in_halves(order_, out.cols);  // the weights of their eigenvectors
  {
    const Array<Real> picked(length(of_roots), out.cols), in_coupled(root_count, out.cols);
    parallel_for(out.cols, order_, [&](Index j) {
      for (Index k = 0; k < picked.rows; ++k) picked(k, j) = weights(of_roots[k], j);
    });
    combine_secular_vectors(secular_, pick(chosen, of_roots), picked, in_coupled);
    parallel_for(out.cols, 4 * order_, [&](Index j) {
      Real* column = in_halves.column(j);
      std::fill_n(column, order_, 0.0);
      for (Index i = 0; i < root_count; ++i) column[coupled_[i].place] = in_coupled(i, j);
      for (Index k = 0; k < length(chosen); ++k) {
        if (chosen[k] >= root_count) column[deflated_[chosen[k] - root_count].place] = weights(k, j);
      }
      for (auto turn = rotations_.rbegin(); turn != rotations_.rend(); ++turn) {
        const Real x = column[turn->first], y = column[turn->second];
        column[turn->first] = turn->cosine * x + turn->sine * y;
        column[turn->second] = turn->cosine * y - turn->sine * x;
      }
    });
  }
  for (Index half = 0, top = 0; half < 2; top += children_[half++]->order_) {
    const Index n = children_[half]->order_;
    children_[half]->combine(range(n), in_halves.block(top, 0, n, out.cols), out.block(top, 0, n, out.cols));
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
