#include "method/reduce/regular_unknowns.hpp"

#include "base/stage.hpp"
#include "method/factor/signs.hpp"
#include "method/reduce/projection.hpp"
#include "method/reduce/shared_null.hpp"

namespace densesi {

Indices regular_unknowns(const Pencil& pencil) {
  const StageScope stage(Stage::kStructure);
  Indices kept = range(pencil.order);
  const auto apply = [&](const auto& find_step) {
    if (kept.empty()) return;
    const Pencil part(pencil.a.part(kept), pencil.b.part(kept), pencil.noise);
    if (const std::unique_ptr<Restriction> step = find_step(part)) kept = pick(kept, step->independent());
  };
  apply(leave_out_idle_unknowns);
  apply([](const Pencil& part) {
    const bool semidefinite = is_semidefinite(part, part.b, part.sizes().typical(), printed_slack(part, part.b));
    return semidefinite ? project_out_noise(part, part).step : nullptr;
  });
  apply(leave_out_dependent_unknowns);
  return kept;
}

}  // namespace densesi
