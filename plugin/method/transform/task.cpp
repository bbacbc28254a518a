#include "method/transform/task.hpp"

#include <utility>

namespace densesi {

Task::Task(const Pencil& pencil, const Settings& settings, std::optional<MassFactor> mass)
    : pencil(pencil), settings(settings), mass_(std::move(mass)) {
  // A standard problem may never need the factor.
  if (!mass_ && !pencil.b.is_identity()) mass_ = factor_mass(pencil);
  has_full_rank_ = !mass_ || mass_->rank() == pencil.order;
  const MassFactor exact;
  estimator_.emplace(pencil, pencil.balance(), mass_ ? *mass_ : exact);
}

MassFactor Task::take_mass() { return mass_ ? *std::exchange(mass_, std::nullopt) : factor_mass(pencil); }

}  // namespace densesi
