#include "slepc/eps_progress.hpp"

#include <cstdio>

#include "slepc/backend_choice.hpp"
#include "slepc/forecast.hpp"

namespace densesi {
namespace {

constexpr Real kLongestSilence = 60;  // seconds
constexpr Index kAlwaysBrief = 2000;  // an order that takes less on any machine, and is spared the forecast

bool has_warned = false;

}  // namespace

Progress::Progress(EPS eps, Index wanted_pairs)
    : eps_(eps), listener_(rank_of(comm_of(eps)) == 0 ? begin_stage : nullptr, this) {
  const EpsData& data = data_of(eps);
  if (!data.prints_progress && eps->n <= kAlwaysBrief) return;
  Mat a = nullptr, b = nullptr;
  check(EPSGetOperators(eps, &a, &b));
  const Forecast forecast(a, b,
                          data.may_condense() ? data.backend : backend_of(kind_for(comm_of(eps), data.backend, eps->n)),
                          wanted_pairs);
  if (data.prints_progress || (forecast.suits_krylov() && forecast.exceeds(kLongestSilence)))
    forecast_ = forecast.sentence();
}

Progress::~Progress() {
  if (!last_stage_.empty()) print(std::uncaught_exceptions() > 0 ? "failed" : "done");
}

void Progress::begin_stage(const char* stage, void* progress) {
  Progress& self = *static_cast<Progress*>(progress);
  const EpsData& data = data_of(self.eps_);
  const std::string forecast = std::exchange(self.forecast_, "");
  if (data.stage_monitor != nullptr) data.stage_monitor(stage, data.stage_context);
  if (data.prints_progress) {
    if (!forecast.empty()) self.print(forecast.c_str());
    if (std::exchange(self.last_stage_, stage) != stage) self.print(stage);
  } else if (!forecast.empty() && data.stage_monitor == nullptr && !std::exchange(has_warned, true)) {
    (void)std::fprintf(stderr,
                       "densesi: %s. For a few pairs of a sparse problem, -eps_type krylovschur -st_type sinvert is "
                       "far faster. -eps_densesi_monitor shows the progress\n",
                       forecast.c_str());
  }
}

void Progress::print(const char* news) const {
  const Real seconds = std::chrono::duration<Real>(std::chrono::steady_clock::now() - start_).count();
  (void)PetscPrintf(PETSC_COMM_SELF, "densesi %8.1f s  %s\n", seconds, news);
}

}  // namespace densesi
