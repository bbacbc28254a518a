// Runs solvers in turn on one problem, and prints how they compare.
#pragma once

#include "slepc/peers/measure.hpp"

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
  struct Rules {
    Index rounds;  // small problems get more
    bool show_stages;
    bool run_peers;
  };

  explicit Race(Rules rules);

  // Ratios are to the first contender, whose stages are shown too. Memory is counted in arrays of the given order.
  void run(const std::string& title, Index order, std::vector<Contender> contenders) const;

 private:
  Rules rules_;
  Real gemm_rate_;  // flops a second, on all ranks together
};

}  // namespace densesi
