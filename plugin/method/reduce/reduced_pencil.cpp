#include "method/reduce/reduced_pencil.hpp"

#include "base/failure.hpp"
#include "base/stage.hpp"
#include "method/factor/signs.hpp"
#include "method/measure/error_estimate.hpp"
#include "method/reduce/canonical.hpp"
#include "method/reduce/constraints.hpp"
#include "method/reduce/deflation.hpp"
#include "method/reduce/projection.hpp"
#include "method/reduce/shared_null.hpp"
#include "method/reduce/supports.hpp"
#include "method/reduce/truncation.hpp"
#include "method/reduce/turning.hpp"

namespace densesi {
namespace {

// The negative part that is let pass as noise, or 0 if B has more.
Real slack_of_b(const Pencil& pencil, const Operand& b) {
  const Real slack = printed_slack(pencil, b);
  return is_semidefinite(pencil, b, pencil.sizes().typical(), slack) ? slack : 0;
}

// A lattice sum that has cancelled keeps the noise of its terms. No decision may rest on the units given, but advice
// may.
bool looks_like_noisy_overlap(const Pencil& pencil) {
  const Reals& diagonal = pencil.b.diagonal();
  return *std::min_element(diagonal.begin(), diagonal.end()) > 0 &&
         exceeds(pencil, pencil.b, Reals(pencil.order, -kUsualOverlapTolerance * pencil.sizes().heaviest()),
                 range(pencil.order));
}

}  // namespace

ReducedPencil::ReducedPencil(const Backend& backend, const DenseProblem& problem, const Noise& noise,
                             std::optional<Real> overlap_tolerance, const View& ghosts)
    : tolerance_(noise.rank_tolerance.value_or(0)) {
  add(std::make_unique<Supports>(backend, problem, noise));
  std::unique_ptr<Canonical> canonical = overlap_tolerance ? Canonical::of(last(), *overlap_tolerance) : nullptr;
  const Matrix deflation = canonical ? canonical->coordinates(problem.deflation) : problem.deflation.shared();
  add(std::move(canonical));
  add(deflate(last(), deflation));
  given_ = simplest();

  // A B that is definite beyond doubt leaves nothing to settle, and its factor is needed anyway.
  definite_ = last().order == 0 || (last().b.is_identity() && !noise.rank_tolerance);
  if (!definite_) mass_ = factor_if_definite(last());
  definite_ = definite_ || (mass_ && mass_->rank() == last().order);
  definite_ = definite_ && ghosts.empty();
  if (definite_) return;

  const StageScope stage(Stage::kStructure);
  add(truncate_light_rows(last()));
  make_b_semidefinite();
  if (last().order > 0) settle_rank_of_b(ghosts);
}

// Returns whether there was a step.
bool ReducedPencil::add(std::unique_ptr<Step> step) {
  if (!step) return false;
  steps_.push_back(std::move(step));
  if (!indefinite_) regular_ = counted_ = simplest();
  mass_.reset();
  return true;
}

void ReducedPencil::make_b_semidefinite() {
  const auto is_definite = [&] {
    Reals floor = last().b.diagonal();
    for (Real& entry : floor) entry = last().noise.level() * std::abs(entry);
    return last().order == 0 || last().noise.settled || exceeds(last(), last().b, floor, last().b.rows_where(true));
  };
  while (true) {
    add(leave_out_idle_unknowns(last()));
    last().noise.slack = last().noise.level();
    if (mass_ || last().order == 0) return;
    bool definite = is_definite();
    const bool semidefinite = definite || settle_sign_of_b();
    if (!semidefinite && last().noise.rank_tolerance) {
      if (add(leave_out_light_null_vectors(last())) || add(truncate_by_eigenvalues(last()))) continue;
      last().noise.rank_tolerance.reset();  // it speaks of the user's B alone
    }
    if (semidefinite && last().noise.is_declared() && last().noise.heeded && !indefinite_) {
      Projection projection = project_out_noise(last(), last());
      add(std::move(projection.step));
      if (projection.complete) {
        last().noise.settled = true;
        last().noise.rank_tolerance.reset();
      }
      definite = definite || is_definite();
    }
    if (!definite) add(leave_out_dependent_unknowns(last()));
    if (semidefinite || last().order == 0) return;
    indefinite_ = true;
    if (try_swap(false)) return;
    const Indices rows = last().b.rows_where(false);
    if (rows.empty()) break;
    add(std::make_unique<Constraints>(last(), rows));
  }
  for (const Real sign : {1, -1}) {
    if (const auto pole = definite_point(last(), sign)) {
      sign_in_doubt_ = looks_like_noisy_overlap((*this)[given_]);
      add(std::make_unique<Swap>(last(), pole_ = *pole, sign_ = sign));
      return;
    }
  }
  // What is noise in a mass matrix may be physics in a stiffness matrix, so this comes last.
  if (!try_swap(true)) refuse();
}

// The step goes before any swap, so that the count is that of the projected pencil.
void ReducedPencil::add_projection(std::unique_ptr<Step> step) {
  if (!step) return;
  const bool swapped = last().noise.swapped;
  const Index outer = unswapped();
  steps_.resize(outer + 1);
  add(std::move(step));
  counted_ = simplest();
  if (regular_ == outer) regular_ = simplest();
  if (swapped) add(std::make_unique<Swap>(last(), pole_, sign_));
}

void ReducedPencil::settle_rank_of_b(const View& ghosts) {
  if (!mass_) mass_ = factor_mass(last());
  const Index nullity = last().b.is_diagonal() ? 0 : length(last().b.rows_where(true)) - mass_->rank();
  if (last().noise.heeded && nullity > 0 && may_share_noise(last(), mass_->discarded)) {
    mass_.reset();
    add_projection(project_out_noise(last(), (*this)[unswapped()], nullity).step);
  }
  if (!ghosts.empty()) {
    Matrix vectors = copy_of(ghosts);
    for (Index k = given_ + 1; k <= simplest(); ++k) vectors = steps_[k]->coordinates(vectors);
    add_projection(project_out_ghosts(last(), (*this)[unswapped()], std::move(vectors)));
  }
  if (last().order == 0) return;
  if (!mass_) mass_ = factor_mass(last());
  if (!mass_->cuts) return;
  const Index before = counted_;
  const bool is_meant = last().noise.rank_tolerance.has_value();
  add(truncate_to_factor(last(), *take_mass()));
  if (!is_meant) counted_ = before;  // so that the count would notice if more than noise was cut
}

bool ReducedPencil::settle_sign_of_b() {
  Real& slack = last().noise.slack = slack_of_b(last(), last().b);
  if (slack > 0) return true;
  slack = slack_of_b(last(), last().b.negated());
  if (slack > 0) add(std::make_unique<Negation>(last()));
  return slack > 0;
}

bool ReducedPencil::try_swap(bool printed) {
  Pencil& pencil = last();
  for (const Real sign : {1, -1}) {
    const Operand a = sign > 0 ? pencil.a : pencil.a.negated();
    const Real slack = printed ? printed_slack(pencil, a) : pencil.noise.level();
    if (!is_semidefinite(pencil, a, 1, slack)) continue;
    pencil.noise.slack = slack;
    add(std::make_unique<Swap>(pencil, 0, sign_ = sign));
    return true;
  }
  return false;
}

void ReducedPencil::refuse() const {
  constexpr Real kMostNoise = 0.3;  // more would leave no digit, and excuse any matrix
  std::string cure;
  Pencil noisy = (*this)[given_];
  const auto would_pass = [&](Real error) {
    noisy.noise.input_error = error;
    return slack_of_b(noisy, noisy.b) > 0 || slack_of_b(noisy, noisy.b.negated()) > 0;
  };
  for (Real error = 1; error > last().noise.input_error; error /= 10) {
    noisy.noise.input_error = error;
    if (noisy.noise.level() > kMostNoise) continue;
    if (!would_pass(error)) break;
    cure = text("If the negative part of B is noise, set -eps_densesi_input_error ", error, ". If not, use");
  }
  if (cure.empty() && looks_like_noisy_overlap(noisy))
    cure =
        text("If B is an overlap with noise, set -eps_densesi_overlap_tol ", kUsualOverlapTolerance, ". If not, use");
  throw NotDefinite(fault::kWrongInput,
                    text("Neither A nor B is semidefinite, nor is any combination definite, so the eigenvalues may be ",
                         "complex (B is not positive semidefinite, nor negative). ", cure.empty() ? "Use" : cure,
                         " -eps_type lapack -eps_gen_non_hermitian, or for a few pairs -eps_type krylovschur ",
                         "-eps_gen_non_hermitian -st_type densesi -eps_target X"),
                    Blame::kB);
}

bool ReducedPencil::may_have_ghosts() const {
  return last().order > 0 && !last().b.is_diagonal() && may_share_noise(last(), 0);
}

Wanted ReducedPencil::ask(Wanted wanted) const {
  for (const auto& step : steps_) wanted = step->ask(wanted);
  return wanted;
}

void ReducedPencil::lift(Outcome& outcome, Index from, Index to) const {
  for (Index k = from; k > to; --k) {
    for (const auto& step : steps_) step->pencil().release();
    steps_[k]->lift(outcome);
  }
}

void ReducedPencil::lift_to_given(Outcome& outcome) const {
  const Pencil& pencil = (*this)[given_];
  lift(outcome, simplest(), given_);
  const Real allowed = std::max(last().noise.slack, tolerance_ * static_cast<Real>(pencil.order));
  outcome.report.sign_in_doubt = sign_in_doubt_;
  outcome.report.input_error = pencil.noise.input_error;
  outcome.report.excused = kErrorMargin * std::min(outcome.discarded, allowed) + outcome.left_out +
                           kNormMargin * (pencil.a.asymmetry() + pencil.b.asymmetry());
  if (simplest() > given_) measure_again(pencil, outcome.noise_level > 0, outcome);
}

Matrix ReducedPencil::infinite_eigenvectors() const {
  const Index place = indefinite_ ? regular_ : simplest();
  const Pencil& pencil = (*this)[place];
  const Backend& backend = pencil.backend;
  if (pencil.order == 0) return {};
  Outcome outcome;
  outcome.massless = indefinite_ ? null_space_of_any_b(pencil) : null_space_of_b(pencil);
  lift(outcome, place, -1);
  const View basis = outcome.massless, shared = outcome.shared;
  if (basis.empty()) return {};
  orthonormalise(backend, {shared});
  for (int pass = 0; pass < (shared.empty() ? 1 : 2); ++pass) {
    if (!shared.empty())
      backend.multiply(-1, Op::kPlain, shared, Op::kPlain, backend.product(Op::kAdjoint, shared, basis), 1, basis);
    orthonormalise(backend, {basis});
  }
  diagonalise(backend, backend.product(Op::kAdjoint, basis, (*this)[given_].a.times(basis)), {basis});
  return std::move(outcome.massless);
}

}  // namespace densesi
