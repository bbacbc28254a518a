#include "base/stage.hpp"

#include <algorithm>
#include <array>

namespace densesi {
namespace {

struct StageName {
  const char* event;
  const char* description;
};

constexpr std::array<StageName, static_cast<int>(Stage::kStore) + 1> kNames{{
    {"DenseSIRead", "reading the matrices"},
    {"DenseSICheck", "checking the matrices"},
    {"DenseSICondense", "condensing A"},
    {"DenseSIStructure", "settling the structure"},
    {"DenseSIFactorB", "factoring B"},
    {"DenseSIFactorA", "factoring A - sigma B"},
    {"DenseSIGrowth", "judging the shift"},
    {"DenseSISolveX", "solving for X"},
    {"DenseSIFormW", "forming W"},
    {"DenseSITridiag", "reducing W to tridiagonal form"},
    {"DenseSIDivConq", "solving the tridiagonal problem"},
    {"DenseSIBackTrans", "transforming the eigenvectors back"},
    {"DenseSIFormZ", "forming Z"},
    {"DenseSISeparate", "refining the pairs far from the shift"},
    {"DenseSISolveV", "solving for V"},
    {"DenseSILowModes", "refining the small eigenvalues"},
    {"DenseSIErrors", "estimating the errors"},
    {"DenseSICount", "confirming the count"},
    {"DenseSIExpand", "expanding the eigenvectors"},
    {"DenseSIStore", "storing the eigenvectors"},
}};

thread_local int depth = 0;
thread_local const StageListener* listener = nullptr;

}  // namespace

std::vector<const char*> stage_events() {
  std::vector<const char*> names(kNames.size());
  std::transform(kNames.begin(), kNames.end(), names.begin(), [](const StageName& name) { return name.event; });
  return names;
}

void register_stages() { register_events(stage_events()); }

StageScope::StageScope(Stage stage) : stage_(stage) {
  const auto i = static_cast<int>(stage);
  if (depth == 0 && listener != nullptr) listener->announce(kNames[i].description);
  if (depth++ == 0) begin_event(i);
}

StageScope::~StageScope() {
  if (--depth == 0) end_event(static_cast<int>(stage_));
}

StageListener::StageListener(Function function, void* context)
    : function_(function), context_(context), outer_(listener) {
  listener = this;
}

StageListener::~StageListener() { listener = outer_; }

void StageListener::announce(const char* description) const {
  if (function_ != nullptr) function_(description, context_);
}

}  // namespace densesi
