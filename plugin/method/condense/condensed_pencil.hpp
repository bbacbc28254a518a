// For a sparse A and a B that touches few unknowns. The massless unknowns follow the others at every frequency, so
// they are eliminated exactly; the method solves the small dense pencil; and the chosen vectors are expanded.
#pragma once

#include <functional>

#include "backend/mumps/mumps.hpp"
#include "backend/team.hpp"
#include "method/condense/sparse_pencil.hpp"
#include "method/pencil/pairs.hpp"

namespace densesi {

// All on the first rank, though every rank knows the shapes.
struct SparseProblem {
  Sparse a, b;
  Matrix deflation;
};

// Gives the team for a dense problem of some order, or refuses it.
using TeamFor = std::function<std::shared_ptr<const Team>(Index)>;

// All of it is collective.
class CondensedPencil {
 public:
  CondensedPencil(Comm comm, SparseProblem problem, const TeamFor& team_for);

  const std::shared_ptr<const Team>& team() const { return team_; }
  bool is_smaller() const { return length(kept_) < order_; }
  DenseProblem dense_problem();  // once only

  // Replaces what was found of the condensed pencil by what holds of the sparse one.
  void amend(Report& report) const;

  // Writes the whole vectors of some pairs of the condensed pencil, and returns their errors in the sparse one.
  std::vector<PairError> expand(const Pairs& pairs, const Indices& chosen, const Report& report,
                                const View& destination);

 private:
  Matrix first_rank_matrix(Index rows, Index cols) const;
  void choose_kept_unknowns();
  void eliminate();
  bool keep_resonant_unknown();
  Matrix expand(const View& known);

  Comm comm_;
  Index order_;
  std::shared_ptr<const Team> team_;
  std::optional<SparsePencil> pencil_;  // on the first rank
  Matrix deflation_;
  Indices kept_;
  Matrix schur_;  // MUMPS keeps its address
  std::unique_ptr<Condensation> condensation_;
};

}  // namespace densesi
