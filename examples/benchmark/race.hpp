// Runs solvers in turn on one problem, and prints how they compare.
#pragma once

#include "support/measure.hpp"

namespace densesi {

// One run, made ready outside the clock.
struct Attempt {
  std::function<void()> solve;
  std::function<Measured()> measure;
};

struct Contender {
  std::string name;
  std::function<Attempt()> prepare;
};

class Race {
 public:
  Race(Index rounds, bool show_stages);

  // Ratios are to the first contender, whose stages are shown too. Memory is counted in arrays of the given order.
  void run(const std::string& title, Index order, const std::vector<Contender>& contenders) const;

 private:
  Index rounds_;
  bool show_stages_;
  Real gemm_rate_;  // flops a second, on all ranks together
};

}  // namespace densesi
