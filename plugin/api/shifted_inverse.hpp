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

class ShiftedInverse {
 public:
  // If the shift may move, it steps just below an eigenvalue that it lies on, so that a Krylov method finds others too.
  ShiftedInverse(std::shared_ptr<const Team> team, const DenseProblem& problem, Real shift, bool may_move,
                 Asymmetry asymmetry);

  // For one matrix, as it is.
  ShiftedInverse(std::shared_ptr<const Team> team, Matrix matrix, Asymmetry asymmetry = Asymmetry::kAveraged);

  Real shift() const { return facts_.shift; }
  const Inertia& inertia() const { return facts_.inertia; }  // of the Hermitian part
  bool is_exactly_hermitian() const { return facts_.hermitian; }

  // For matrices of any layout. Collective.
  void solve(const View& right_sides, const View& solutions, Op op = Op::kPlain) const;

 private:
  void adopt(const Pencil& pencil, const DenseProblem& problem, Asymmetry asymmetry);
  void correct_for_skew_part(const View& column, Op op) const;

  std::shared_ptr<const Team> team_;
  std::optional<ShiftedFactor> factor_;  // of H, the Hermitian part of S (A - sigma B) S
  std::optional<Matrix> skew_;           // K, the rest, if it is kept and more than rounding
  Reals scales_;                         // S
  struct {
    Real shift = 0;
    Real pencil_scale = 1;
    bool hermitian = true;
    Inertia inertia;
  } facts_;
};

}  // namespace densesi
