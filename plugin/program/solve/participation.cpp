#include "program/solve/participation.hpp"

#include "files/bytes.hpp"
#include "files/directions.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

constexpr Index kTranslations = 3;
constexpr Real kRoundingOfSum = 1e-10;  // so that a fraction of 1 can be reached

// make() runs on the first rank.
std::vector<Direction> on_all_ranks(MPI_Comm comm, const std::function<void(std::vector<Direction>&)>& make) {
  std::vector<Direction> directions;
  on_first_rank(comm, [&] { make(directions); });
  Index count = length(directions);
  broadcast(comm, count);
  directions.resize(count);
  for (Direction& direction : directions) broadcast(comm, direction.number), broadcast(comm, direction.motion);
  return directions;
}

// dof_of(i) is the degree of freedom of unknown i, from 1.
std::vector<Direction> translations(Index order, const std::function<Index(Index)>& dof_of) {
  std::vector<Direction> directions;
  for (Index dof = 1; dof <= kTranslations; ++dof) {
    Scalars motion(order);
    for (Index i = 0; i < order; ++i) motion[i] = dof_of(i) == dof ? 1 : 0;
    if (motion != Scalars(order, 0)) directions.push_back({dof, std::move(motion)});
  }
  return directions;
}

}  // namespace

std::vector<Direction> requested_directions(const LoadedPencil& pencil) {
  const std::string path = string_option("-directions");
  const Index order = order_of(pencil.a);
  if (!string_option("-dofs_per_node").empty()) {
    if (!path.empty()) fail(PETSC_ERR_ARG_INCOMP, "both -directions and -dofs_per_node are given. Keep one");
    const Index each = count_option("-dofs_per_node", 1);
    if (order % each != 0) {
      fail(PETSC_ERR_ARG_SIZ, "the order ", order, " is no multiple of -dofs_per_node ", each,
           ". If supports have removed some unknowns of a node, give -directions");
    }
    return translations(order, [&](Index i) { return i % each + 1; });
  }
  return on_all_ranks(comm_of(Mat(pencil.a)), [&](std::vector<Direction>& directions) {
    if (path.empty()) return;
    std::vector<std::string> notes;
    for (Scalars& motion : parse_directions(name_of_input(path), read_bytes(path), order, pencil.unknowns, notes)) {
      directions.push_back({length(directions) + 1, std::move(motion)});
    }
    for (const std::string& note : notes) print_note(note);
  });
}

// The internal nodes of Abaqus, which have negative numbers, hold no displacements.
std::vector<Direction> labelled_directions(const LoadedPencil& pencil) {
  const std::vector<NodeAndDof>& dofs = pencil.unknowns.dofs;
  return on_all_ranks(comm_of(Mat(pencil.a)), [&](std::vector<Direction>& directions) {
    directions = translations(length(dofs), [&](Index i) { return dofs[i].first > 0 ? dofs[i].second : 0; });
  });
}

Loads loads_of(const MatPair& pencil, const std::vector<Direction>& directions) {
  Loads loads;
  for (const auto& [number, motion] : directions) {
    const Scalars product = pencil.b != nullptr ? times(pencil.b, motion) : motion;
    const Shape force(product.begin(), product.end());
    loads.push_back({number, force, product_of({motion.begin(), motion.end()}, force).real()});
  }
  return loads;
}

Participations participations_of(const Shapes& shapes, const Loads& loads) {
  return participations_of([&](Index k) { return shapes[k]; }, loads.empty() ? Reals() : shapes.masses(), loads);
}

bool fall_short_of(Real fraction, const Participations& participations) {
  return std::any_of(participations.begin(), participations.end(), [&](const Participation& each) {
    return each.total != 0 && (each.fractions.empty() || each.fractions.back() < fraction - kRoundingOfSum);
  });
}

Index modes_to_reach(Real fraction, const Participations& participations) {
  Index count = 0;
  std::string short_of_it;
  for (const Participation& each : participations) {
    if (each.total == 0 || each.fractions.empty()) continue;
    const auto reached = std::find_if(each.fractions.begin(), each.fractions.end(),
                                      [&](Real sum) { return sum >= fraction - kRoundingOfSum; });
    count = std::max(count, std::min<Index>(reached - each.fractions.begin() + 1, length(each.fractions)));
    if (reached != each.fractions.end()) continue;
    short_of_it +=
        text(short_of_it.empty() ? "" : ", ", formatted("%.6g", each.fractions.back()), " in direction ", each.number);
  }
  if (count == 0 && !participations.front().fractions.empty())
    fail(PETSC_ERR_ARG_WRONG,
         "-mass_fraction needs mass, but r'Br is 0 in every direction. Check the directions and B");
  if (!short_of_it.empty()) {
    print_note(text("the mass fraction ", formatted("%.6g", fraction), " is not reached: all ", count,
                    " modes carry only ", short_of_it,
                    ". The rest is held by supports and constraints, or lies in modes that are not selected"));
  }
  return count;
}

}  // namespace densesi
