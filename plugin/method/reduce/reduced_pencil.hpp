// The first stage: what the pencil is. Its steps lead from the matrices given to a regular pencil with B >= 0.
#pragma once

#include <utility>

#include "method/factor/mass_factor.hpp"
#include "method/reduce/step.hpp"

namespace densesi {

class ReducedPencil {
 public:
  // The ghosts are vectors of the given pencil, to be projected out. Fails if the matrices are not Hermitian, or if the
  // eigenvalues may be complex.
  ReducedPencil(const Backend& backend, const DenseProblem& problem, const Noise& noise,
                std::optional<Real> overlap_tolerance, const View& ghosts);

  // The regular pencil in which the eigenvalues are counted.
  const Pencil& counted() const { return (*this)[counted_]; }

  // A pencil on the way is known by the place of the step that gives it.
  Index simplest() const { return length(steps_) - 1; }
  const Pencil& operator[](Index place) const { return steps_[place]->pencil(); }

  // Whether B is definite beyond doubt, so that there are as many eigenvalues as unknowns.
  bool is_definite() const { return definite_; }

  // Whether a solve may ask for a higher cut, which would take from the null space of B.
  bool may_have_ghosts() const;

  // What must be found in the simplest pencil.
  Wanted ask(Wanted wanted) const;

  // The factor of the simplest pencil's B, if its sign was read from that.
  std::optional<MassFactor> take_mass() { return std::exchange(mass_, std::nullopt); }

  // From the simplest pencil to the given one, with the errors that the pairs have there.
  void lift_to_given(Outcome& outcome) const;

  // And on to the user's matrices.
  void lift_to_user(Outcome& outcome) const { lift(outcome, given_, -1); }

  // An orthonormal basis of the null space of B less the common one, by decreasing |v^H A v|.
  Matrix infinite_eigenvectors() const;

 private:
  Pencil& last() const { return steps_.back()->pencil(); }
  Index unswapped() const { return simplest() - (last().noise.swapped ? 1 : 0); }
  bool add(std::unique_ptr<Step> step);
  void lift(Outcome& outcome, Index from, Index to) const;
  void make_b_semidefinite();
  bool settle_sign_of_b();
  void settle_rank_of_b(const View& ghosts);
  void add_projection(std::unique_ptr<Step> step);
  bool try_swap(bool printed);
  [[noreturn]] void refuse() const;

  std::vector<std::unique_ptr<Step>> steps_;
  Index given_ = 0;    // on the space that the user asked for
  Index regular_ = 0;  // without the shared null space too
  Index counted_ = 0;
  Real pole_ = 0, sign_ = 1;  // of the swap
  std::optional<MassFactor> mass_;
  Real tolerance_;
  bool definite_ = false, sign_in_doubt_ = false;
  bool indefinite_ = false;  // B is, so the simplest pencil has another in its place
};

}  // namespace densesi
