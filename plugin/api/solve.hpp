// The first of the two ways into the method: to solve a problem. The other is shifted_inverse.hpp.
#pragma once

#include "api/sentences.hpp"
#include "method/condense/condensed_pencil.hpp"
#include "method/pencil/pairs.hpp"
#include "method/pencil/wanted.hpp"
#include "method/small_pencil.hpp"

namespace densesi {

// At its peak a solve holds this many arrays of the problem's order, beside A and B.
inline constexpr Real kWorkArrays = 6;

// The wanted pairs and perhaps more; for an interval, all that may lie within their error of it. It is the same on
// every rank, and all of it is collective.
class Solution {
 public:
  Solution(std::shared_ptr<const Team> team, const DenseProblem& problem, const Settings& settings,
           const Wanted& wanted);

  // By way of the condensed pencil.
  Solution(Comm comm, SparseProblem problem, const Settings& settings, const Wanted& wanted, const TeamFor& team_for);

  // Writes the chosen B-orthonormal vectors to a matrix of any layout, and returns their errors. If only values were
  // wanted, that matrix must have no rows.
  std::vector<PairError> deliver(const Indices& chosen, const View& destination);

  // On one process, if the chosen vectors are all and fill a square: they themselves, with no gaps between the columns.
  // That spares an array of fresh pages. Nothing but errors can be delivered afterwards.
  std::optional<Matrix> give_up_vectors(const Indices& chosen);

  Reals values;
  Report report;

 private:
  void solve(const DenseProblem& problem, const Settings& settings, const Wanted& wanted);

  std::shared_ptr<const Team> team_;
  std::unique_ptr<CondensedPencil> condensed_;
  Pairs pairs_;
};

}  // namespace densesi
