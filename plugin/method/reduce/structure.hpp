// The first stage: what the pencil is. Its steps lead from the matrices given to a regular pencil with B >= 0.
#pragma once

#include <utility>

#include "method/factor/mass_factor.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

// Matrices of one back end.
struct DenseProblem {
  Matrix a;
  std::optional<Matrix> b;
  Matrix deflation;
  Reals uncancelled{};  // if A was computed, the sizes that its diagonal came from
};

class Structure {
 public:
  // A pencil on the way, by the number of steps that lead to it.
  using Level = Index;

  // Fails if the matrices are not Hermitian, or if the eigenvalues may be complex.
  Structure(const Backend& backend, DenseProblem problem, const Noise& noise);

  Level hermitian() const { return hermitian_; }  // with supports cleared and a space deflated
  Level regular() const { return regular_; }      // without the shared null space too
  Level simplest() const { return length(steps_); }
  const Pencil& pencil(Level level) const { return steps_[level - 1]->pencil(); }

  Wanted ask(Wanted wanted, Level level) const;
  bool lift(Outcome& outcome, Level from, Level to) const;

  // The factor of the simplest pencil's B, if its sign was read from that.
  std::optional<MassFactor> take_mass() { return std::exchange(mass_, std::nullopt); }

  // Whether B is indefinite, so that the simplest pencil has another in its place.
  bool has_indefinite_b() const { return indefinite_; }

  // Whether the pairs of the simplest pencil have other errors than they have in the Hermitian one.
  bool changes_errors() const { return changes_errors_; }

  // Whether a subspace was projected out, whose residuals then say nothing of the eigenvalues.
  bool projects() const { return projects_; }

 private:
  Pencil& last() const { return steps_.back()->pencil(); }
  void add(std::unique_ptr<Step> step);
  bool is_plain();
  void take_out_shared_null_space();
  bool settle_sign_of_b();
  bool try_swap(bool printed);
  [[noreturn]] void refuse() const;

  std::vector<std::unique_ptr<Step>> steps_;
  Level hermitian_ = 0, regular_ = 0;
  std::optional<MassFactor> mass_;
  bool definite_ = false;  // B is, on the unknowns that it touches
  bool indefinite_ = false, changes_errors_ = false, projects_ = false;
};

}  // namespace densesi
