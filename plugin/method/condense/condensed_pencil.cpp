#include "method/condense/condensed_pencil.hpp"

#include "base/collective.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/lanczos.hpp"
#include "matrix/remap.hpp"

namespace densesi {

CondensedPencil::CondensedPencil(Comm comm, SparseProblem problem, const TeamFor& team_for)
    : comm_(comm), order_(problem.a.order), deflation_(std::move(problem.deflation)) {
  {
    const StageScope stage(Stage::kCheck);
    on_first_rank(comm_, [&] {
      pencil_.emplace(std::move(problem.a), std::move(problem.b));
      pencil_->deflate(deflation_.local());
    });
  }
  constexpr int kMostResonances = 16;  // each costs a factorization; what remains shows in the errors
  int resonances = 0;
  do {
    choose_kept_unknowns();
    team_ = team_for(length(kept_));
    eliminate();
  } while (resonances++ < kMostResonances && keep_resonant_unknown());
}

void CondensedPencil::amend(Report& report) const {
  on_first_rank(comm_, [&] { pencil_->amend(report); });
  broadcast(comm_, report);
}

std::vector<PairError> CondensedPencil::expand(const Pairs& pairs, const Indices& chosen, const Report& report,
                                               const View& destination) {
  constexpr Index kBatch = 64;
  std::vector<PairError> errors;
  for (Index first = 0; first < length(chosen); first += kBatch) {
    const Indices batch(chosen.begin() + first, chosen.begin() + std::min(first + kBatch, length(chosen)));
    const Matrix known = first_rank_matrix(length(kept_), length(batch));
    remap(comm_, known, pairs.vectors, nullptr, &batch);
    Pairs whole{pick(pairs.values, batch), expand(known), pick(pairs.errors, batch)};
    remap(comm_, destination.columns(first, length(batch)), whole.vectors);
    on_first_rank(comm_, [&] { pencil_->measure(report, whole); });
    errors.insert(errors.end(), whole.errors.begin(), whole.errors.end());
  }
  broadcast(comm_, errors);
  return errors;
}

// With no gap between its columns, as MUMPS wants.
Matrix CondensedPencil::first_rank_matrix(Index rows, Index cols) const {
  const auto entries = std::make_shared<Scalars>();
  on_first_rank(comm_, [&] { entries->resize(rows * cols); });
  return {View(Layout::first_rank(comm_), rows, cols, entries->data(), rows), entries};
}

// Unknowns that would make the eliminated block singular are kept too.
void CondensedPencil::choose_kept_unknowns() {
  const StageScope stage(Stage::kCondense);
  for (Index before = -1; true; before = length(kept_)) {
    Sparse block;
    on_first_rank(comm_, [&] {
      kept_ = pencil_->kept();
      block = pencil_->eliminated_block();
    });
    broadcast(comm_, kept_);
    if (length(kept_) == before || length(kept_) == order_) return;
    const Indices singular = singular_unknowns(comm_, block);
    on_first_rank(comm_, [&] { pencil_->keep(pick(pencil_->eliminated(), singular)); });
  }
}

void CondensedPencil::eliminate() {
  const StageScope stage(Stage::kCondense);
  const Index size = length(kept_);
  condensation_.reset();
  schur_ = first_rank_matrix(size, size);
  const Block<Scalar> local = schur_.local();
  if (size > 0 && size < order_) {
    const Sparse none;
    condensation_ = condense(comm_, pencil_ ? pencil_->equilibrated() : none, kept_, local);
  } else {
    on_first_rank(comm_, [&] { pencil_->write_kept_a(local); });
  }
}

// An indefinite eliminated block may be near singular with no small pivot. Its inverse then swamps the Schur
// complement. To keep the unknown that moves most detunes it. Returns whether that was needed.
bool CondensedPencil::keep_resonant_unknown() {
  constexpr Real kMostGrowth = 16;  // of the norm, and so of the backward errors
  if (!condensation_) return false;
  const StageScope stage(Stage::kCondense);
  Reals sizes;
  on_first_rank(comm_, [&] {
    const Sparse& whole = pencil_->equilibrated();
    const Real before = estimate_extremes(order_, [&](const Scalars& x) { return whole.times(x.data()); }).norm();
    const Real after =
        estimate_extremes(schur_.rows(), [&](const Scalars& x) { return times_vector(Op::kPlain, schur_, x); }).norm();
    if (after > kMostGrowth * before) sizes = column_maxima(schur_, Reals(kept_.size(), 1));
  });
  broadcast(comm_, sizes);
  if (sizes.empty()) return false;
  const Index worst = by_decreasing_magnitude(sizes).front();
  const Matrix push = first_rank_matrix(length(kept_), 1);
  on_first_rank(comm_, [&] { push.local()(worst, 0) = 1; });
  const Matrix response = expand(push);
  on_first_rank(comm_, [&] {
    const auto calm = [&](Index i) { return -magnitude(response.local()(i, 0)) / pencil_->scales()[i]; };
    pencil_->keep({sorted_by(pencil_->eliminated(), calm).front()});
  });
  return true;
}

DenseProblem CondensedPencil::dense_problem() {
  const StageScope stage(Stage::kCondense);
  const Block<Scalar> local = schur_.local();
  on_first_rank(comm_, [&] { pencil_->unscale(local); });
  DenseProblem problem{team_->receive(schur_), {}, team_->matrix(length(kept_), deflation_.cols())};
  on_first_rank(comm_, [&] {
    pencil_->write_kept_b(local);
    problem.uncancelled = pencil_->kept_diagonal();
  });
  broadcast(comm_, problem.uncancelled);
  problem.b = team_->receive(schur_);
  remap(comm_, problem.deflation, deflation_, &kept_);
  return problem;
}

// The eliminated unknowns x2 solve A22 x2 = -A21 x1.
Matrix CondensedPencil::expand(const View& known) {
  Matrix vectors = first_rank_matrix(order_, known.cols());
  const Block<Scalar> x1 = known.local(), x = vectors.local();
  if (condensation_) {
    on_first_rank(comm_, [&] {
      Scalars padded(order_, 0);
      for (Index j = 0; j < x.cols; ++j) {
        for (Index k = 0; k < x1.rows; ++k) padded[kept_[k]] = -x1(k, j) / pencil_->scales()[kept_[k]];
        std::copy_n(pencil_->equilibrated().times(padded.data()).begin(), order_, x.column(j));
      }
    });
    condensation_->solve_eliminated({x.data, x.rows, known.cols(), x.stride});
  }
  on_first_rank(comm_, [&] {
    scale_rows(vectors, pencil_->scales());
    for (Index j = 0; j < x.cols; ++j) {
      for (Index k = 0; k < x1.rows; ++k) x(kept_[k], j) = x1(k, j);
    }
  });
  return vectors;
}

}  // namespace densesi
