// What all attempts on one pencil share. It is regular, and its B is positive semidefinite.
#pragma once

#include "method/measure/error_estimate.hpp"
#include "method/pencil/pairs.hpp"

namespace densesi {

class Task {
 public:
  // mass is the factor of B, if there is one already.
  Task(const Pencil& pencil, const Settings& settings, std::optional<MassFactor> mass);
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  const ErrorEstimator& estimator() const { return *estimator_; }

  bool has_full_rank() const { return has_full_rank_; }

  // An attempt uses the factor up, and to compute it again takes less memory than to keep it.
  MassFactor take_mass();

  const Pencil& pencil;
  const Settings settings;

 private:
  std::optional<MassFactor> mass_;
  bool has_full_rank_;
  std::optional<ErrorEstimator> estimator_;
};

}  // namespace densesi
