// (A - sigma B)^-1 as a linear solver. A and B are Hermitian; neither need be definite.
#pragma once

#include <optional>

#include "backend/team.hpp"
#include "method/factor/shifted_factor.hpp"

namespace densesi {

struct Inertia {
  Index negative = 0, zero = 0, positive = 0;
};

// What becomes of the little by which the matrices may fail to be Hermitian. To keep it takes a second array.
enum class Asymmetry { kAveraged, kKept };

// A shift on an eigenvalue would hide all others from a Krylov method.
enum class OnEigenvalue { kStay, kMove, kTell };

// The way off that eigenvalue: a step that passes no other, and the sign of a step away from it. The sign is 0 if
// rounding leaves open on which side it lies.
struct WayOff {
  Real step = 0, sign = 0;
};

class ShiftedInverse {
 public:
  // With E for the unknowns on which the pencil is regular, this is E (E^H (A - sigma B) E)^-1 E^H. They are found
  // unless they are given, as they must be for the inertias at two shifts to be comparable.
  ShiftedInverse(std::shared_ptr<const Team> team, const DenseProblem& problem, Real shift, OnEigenvalue policy,
                 Asymmetry asymmetry, const std::optional<Indices>& unknowns);

  // For one matrix, as it is.
  ShiftedInverse(std::shared_ptr<const Team> team, Matrix matrix, Asymmetry asymmetry = Asymmetry::kAveraged);

  Real shift() const { return facts_.shift; }
  const Indices& unknowns() const { return unknowns_; }
  const WayOff& way_off() const { return facts_.way_off; }   // under kTell
  const Inertia& inertia() const { return facts_.inertia; }  // of the Hermitian part
  bool is_exactly_hermitian() const { return facts_.hermitian; }

  // For matrices of any layout. Collective.
  void solve(const View& right_sides, const View& solutions, Op op = Op::kPlain) const;

 private:
  void factor_near(const Pencil& pencil, Real shift, OnEigenvalue policy);
  void adopt(const Pencil& pencil, const DenseProblem& problem, Asymmetry asymmetry);
  void correct_for_skew_part(const View& column, Op op) const;

  std::shared_ptr<const Team> team_;
  std::optional<ShiftedFactor> factor_;  // of H, the Hermitian part of S (A - sigma B) S
  std::optional<Matrix> skew_;           // K, the rest, if it is kept and more than rounding
  Reals scales_;                         // S, for all unknowns
  Indices unknowns_;
  struct {
    Real shift = 0;
    Real pencil_scale = 1;
    bool hermitian = true;
    Inertia inertia;
    WayOff way_off;
  } facts_;
};

}  // namespace densesi
