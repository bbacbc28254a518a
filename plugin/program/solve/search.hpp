// Asks the solver for pairs until there are enough. All of it is collective.
#pragma once

#include "densesi.h"
#include "program/solve/iteration.hpp"
#include "program/solve/listed.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {

class Search {
 public:
  Search(const MatPair& pencil, EPS eps) : pencil_(pencil), eps_(eps) {}

  // From now on it looks for the pairs nearest the point, and not for those that the options name.
  void aim_at(std::optional<Real> point);
  std::optional<Real> point() const { return point_; }

  // 0 stands for all.
  void ask_for(Index count);
  void ask_for_no_more_than(Index count);
  Index asked() const { return asked_; }

  // These return whether they have asked for something else, which takes another solve.
  bool ask_for_more(bool all_at_once = false);
  bool move_shift_clear_of(const Reals& values);

  // The same if an eigenvalue is missing within reach of the point, or from a lower bound up to there.
  bool ask_for_missed(const Measured& found, Real reach, Real from, Listed& listed);

 private:
  const MatPair& pencil_;
  EPS eps_;
  bool is_direct_ = has_type(eps_, EPSDENSESI);
  Index most_ = is_direct_ ? order_of(pencil_.a) : most_finite(pencil_);
  Index asked_ = 0;
  std::optional<Real> point_;
  Index misses_ = 0, moves_left_ = 2;  // of an iteration, and of its shift
};

}  // namespace densesi
