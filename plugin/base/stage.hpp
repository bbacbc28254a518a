// The stages of a solve, each a -log_view event.
#pragma once

#include "base/scalar.hpp"

namespace densesi {

enum class Stage {
  kRead,
  kCheck,
  kCondense,
  kStructure,
  kFactorB,
  kFactorShifted,
  kGrowth,
  kSolveX,
  kFormW,
  kTridiagonalize,
  kDivideAndConquer,
  kBackTransform,
  kFormZ,
  kSeparate,
  kSolveV,
  kLowModes,
  kErrors,
  kCount,
  kExpand,
  kStore
};

std::vector<const char*> stage_events();
void register_stages();

// Marks a stage for its lifetime. A stage inside another counts toward the outer one, so that the times add up.
class StageScope {
 public:
  explicit StageScope(Stage stage);
  ~StageScope();
  StageScope(const StageScope&) = delete;
  StageScope& operator=(const StageScope&) = delete;

 private:
  Stage stage_;
};

// Has the stages that begin during its lifetime announced. On one process, the function may throw to end the solve.
class StageListener {
 public:
  using Function = void (*)(const char* description, void* context);
  StageListener(Function function, void* context);
  ~StageListener();
  StageListener(const StageListener&) = delete;
  StageListener& operator=(const StageListener&) = delete;
  void announce(const char* description) const;

 private:
  Function function_;
  void* context_;
  const StageListener* outer_;
};

}  // namespace densesi
