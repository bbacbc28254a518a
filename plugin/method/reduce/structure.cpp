#include "method/reduce/structure.hpp"

#include "base/failure.hpp"
#include "base/stage.hpp"
#include "method/factor/signs.hpp"
#include "method/reduce/constraints.hpp"
#include "method/reduce/deflation.hpp"
#include "method/reduce/projection.hpp"
#include "method/reduce/shared_null.hpp"
#include "method/reduce/supports.hpp"
#include "method/reduce/turning.hpp"

namespace densesi {
namespace {

// The negative part that is let pass as noise, or 0 if B has more.
Real slack_of_b(const Pencil& pencil, const Operand& b) {
  const Real slack = printed_slack(pencil, b);
  return is_semidefinite(pencil, b, pencil.sizes().typical(), slack) ? slack : 0;
}

}  // namespace

Structure::Structure(const Backend& backend, DenseProblem problem, const Noise& noise) {
  steps_.push_back(
      std::make_unique<Supports>(backend, std::move(problem.a), std::move(problem.b), noise, problem.uncancelled));
  if (problem.deflation.cols() > 0) steps_.push_back(std::make_unique<Deflation>(last(), problem.deflation));
  hermitian_ = regular_ = simplest();
  if (is_plain()) return;

  const StageScope stage(Stage::kStructure);
  take_out_shared_null_space();
  regular_ = simplest();
  while (true) {
    if (last().order == 0 || settle_sign_of_b()) return;
    indefinite_ = true;
    if (try_swap(false)) return;
    const Indices rows = last().b.rows_where(false);
    if (rows.empty()) break;
    add(std::make_unique<Constraints>(last(), rows));
    if (last().order > 0) take_out_shared_null_space();
  }
  for (const Real sign : {1, -1}) {
    if (const auto pole = definite_point(last(), sign)) {
      add(std::make_unique<Swap>(last(), *pole, sign));
      return;
    }
  }
  // What is noise in a mass matrix may be physics in a stiffness matrix, so this comes last.
  if (!try_swap(true)) refuse();
}

void Structure::add(std::unique_ptr<Step> step) {
  if (!step) return;
  steps_.push_back(std::move(step));
  mass_.reset();
  changes_errors_ = true;
}

// A B that is definite beyond doubt leaves nothing to settle, and its factor is needed anyway.
bool Structure::is_plain() {
  if (last().b.is_identity() && !last().noise.rank_tolerance) return true;
  mass_ = factor_if_definite(last());
  return mass_ && mass_->rank() == last().order;
}

void Structure::take_out_shared_null_space() {
  add(leave_out_idle_unknowns(last()));
  definite_ = mass_.has_value();
  if (definite_) return;
  if (last().noise.is_declared() && last().noise.heeded && !indefinite_ && last().order > 0) {
    Projection projection = project_out_noise(last());
    projects_ = projection.step != nullptr;
    add(std::move(projection.step));
    last().noise.settled = definite_ = projection.complete;
    if (definite_) return last().noise.rank_tolerance.reset();
  }
  if (last().order == 0) return;
  Reals floor = last().b.diagonal();
  for (Real& entry : floor) entry = last().noise.level() * std::abs(entry);
  definite_ = exceeds(last(), last().b, floor, last().b.rows_where(true));
  if (!definite_) add(leave_out_dependent_unknowns(last()));
}

bool Structure::settle_sign_of_b() {
  Pencil& pencil = last();
  pencil.noise.slack = definite_ ? pencil.noise.level() : slack_of_b(pencil, pencil.b);
  if (pencil.noise.slack > 0) return true;
  pencil.noise.slack = slack_of_b(pencil, pencil.b.negated());
  if (pencil.noise.slack > 0) {
    steps_.push_back(std::make_unique<Negation>(pencil));
  }
  return pencil.noise.slack > 0;
}

bool Structure::try_swap(bool printed) {
  Pencil& pencil = last();
  for (const Real sign : {1, -1}) {
    const Operand a = sign > 0 ? pencil.a : pencil.a.negated();
    const Real slack = printed ? printed_slack(pencil, a) : pencil.noise.level();
    if (!is_semidefinite(pencil, a, 1, slack)) continue;
    pencil.noise.slack = slack;
    add(std::make_unique<Swap>(pencil, 0, sign));
    return true;
  }
  return false;
}

void Structure::refuse() const {
  constexpr Real kMostNoise = 0.3;  // more would leave no digit, and excuse any matrix
  std::string cure;
  Pencil noisy = pencil(hermitian_);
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
  throw Failure(fault::kWrongInput,
                text("Neither A nor B is semidefinite, nor is any combination definite, so the eigenvalues may be ",
                     "complex (B is not positive semidefinite, nor negative). ", cure.empty() ? "Use" : cure,
                     " -eps_type lapack -eps_gen_non_hermitian, or for a few pairs -eps_type krylovschur ",
                     "-eps_gen_non_hermitian -st_type densesi -eps_target X"),
                Blame::kB);
}

Wanted Structure::ask(Wanted wanted, Level level) const {
  for (Level k = 0; k < level; ++k) wanted = steps_[k]->ask(wanted);
  return wanted;
}

bool Structure::lift(Outcome& outcome, Level from, Level to) const {
  for (Level k = from; k > to; --k) {
    if (!steps_[k - 1]->lift(outcome)) return false;
  }
  return true;
}

}  // namespace densesi
