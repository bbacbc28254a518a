#include "program/solve/directions.hpp"

#include "files/bytes.hpp"
#include "files/directions.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {
namespace {

struct Direction {
  Index number;
  Scalars motion;
};
using Directions = std::vector<Direction>;

struct DirectionOptions {
  std::string path = string_option("-directions");
  Reals axes = list_option("-axes"), about = list_option("-about");
  Index each = string_option("-dofs_per_node").empty() ? 0 : count_option("-dofs_per_node", 1);

  // In increasing order.
  Indices chosen_among(Index count) const {
    for (Real axis : axes) {
      if (axis < 1 || axis > static_cast<Real>(count) || axis != std::floor(axis))
        fail(PETSC_ERR_ARG_OUTOFRANGE, "the option -axes takes whole numbers from 1 to ", count, ", but has ", axis);
    }
    Indices chosen;
    for (Index axis = 1; axis <= count; ++axis) {
      if (axes.empty() || std::count(axes.begin(), axes.end(), static_cast<Real>(axis)) > 0) chosen.push_back(axis);
    }
    return chosen;
  }
};

Directions directions_in_file(const LoadedPencil& pencil, Index order, const DirectionOptions& options) {
  if (options.each > 0 && string_option("-coordinates").empty())
    fail(PETSC_ERR_ARG_INCOMP, "both -directions and -dofs_per_node are given. Keep one");
  if (!options.about.empty()) fail(PETSC_ERR_ARG_INCOMP, "both -directions and -about are given. Keep one");
  std::vector<std::string> notes;
  const std::vector<Scalars> motions =
      parse_directions(name_of_input(options.path), read_bytes(options.path), order, pencil.unknowns, notes);
  for (const std::string& note : notes) print_note(note);
  Directions directions;
  for (Index number : options.chosen_among(length(motions))) directions.push_back({number, motions[number - 1]});
  return directions;
}

// Whether there is no doubt. What was asked for is refused, and what was not is left out.
bool is_clear(const std::string& doubt, bool asked, const char* what, const char* way_out) {
  if (doubt.empty()) return true;
  if (asked) fail(PETSC_ERR_ARG_WRONG, what, " cannot be found: ", doubt, ". ", way_out);
  print_note(text(what, " are left out: ", doubt));
  return false;
}

std::string doubt_on_rotations(const Unknowns& unknowns, const Geometry& geometry, Index each) {
  if (!geometry.mesh) return "there are no -coordinates";
  if (each > kTranslations && each != kRigidModes)
    return text("-dofs_per_node ", each, " does not tell which unknowns are rotations");
  return unknowns.rotation_doubt;
}

Directions rigid_motions(const Unknowns& unknowns, const Geometry& geometry, const DirectionOptions& options,
                         bool asked) {
  if (!options.about.empty() && options.about.size() != 3)
    fail(PETSC_ERR_ARG_WRONG, "the option -about takes three numbers. Give it as -about X,Y,Z");
  Indices axes = options.chosen_among(geometry.mesh || !options.axes.empty() || !options.about.empty() ? kRigidModes
                                                                                                       : kTranslations);

  if (!is_clear(unknowns.doubt, asked, "the effective masses", "Mend that, or give -directions FILE")) return {};
  if (axes.back() > kTranslations && !is_clear(doubt_on_rotations(unknowns, geometry, options.each), asked,
                                               "the rotational masses", "Give -axes 1,2,3 for the translations alone"))
    axes.resize(kTranslations);
  Point about{};
  std::copy(options.about.begin(), options.about.end(), about.begin());
  Directions directions;
  for (Index axis : axes) {
    Scalars motion = rigid_motion(geometry.freedoms, axis, geometry.mesh ? &*geometry.mesh : nullptr, about);
    if (!options.axes.empty() || motion != Scalars(motion.size(), 0)) directions.push_back({axis, std::move(motion)});
  }
  if (!unknowns.remark.empty()) print_note(unknowns.remark);
  return geometry.freedoms.empty() ? Directions() : directions;
}

}  // namespace

Geometry requested_geometry(const LoadedPencil& pencil) {
  const std::string path = string_option("-coordinates");
  const Index order = order_of(pencil.a), each = DirectionOptions().each;
  if (each > 0 && order % each != 0) {
    fail(PETSC_ERR_ARG_SIZ, "the order ", order, " is no multiple of -dofs_per_node ", each,
         ". If supports have removed some unknowns of a node, give -directions");
  }
  Geometry geometry;
  on_first_rank(comm_of(Mat(pencil.a)), [&] {
    const Mesh* mesh = path.empty() ? nullptr : &geometry.mesh.emplace(read_mesh(path));
    geometry.freedoms =
        each > 0 ? counted_freedoms(order, each, pencil.unknowns, mesh) : labelled_freedoms(pencil.unknowns);
    if (mesh == nullptr) return;
    for (const std::string& note : mesh->notes) print_note(note);
    const std::string doubt = !mesh->doubt.empty() || pencil.unknowns.has_global_axes ? mesh->doubt : mesh->axes_doubt;
    if (!doubt.empty())
      fail(PETSC_ERR_SUP, doubt, ", which densesi does not follow. Give a table of node, x, y, z, or -directions FILE");
    if (geometry.freedoms.empty())
      fail(PETSC_ERR_ARG_WRONG,
           "-coordinates needs the node of each unknown, and the matrices name none. Give -dofs_per_node N");
    require_places(geometry.freedoms, *mesh, name_of_input(path));
  });
  return geometry;
}

Loads requested_loads(const LoadedPencil& pencil, const Geometry& geometry, bool needed, bool welcome) {
  const MPI_Comm comm = comm_of(Mat(pencil.a));
  const Index order = order_of(pencil.a);
  const DirectionOptions options;
  needed = needed || !options.axes.empty() || !options.about.empty();
  Directions directions;
  on_first_rank(comm, [&] {
    if (!options.path.empty()) {
      directions = directions_in_file(pencil, order, options);
    } else if (needed || welcome || options.each > 0 || geometry.mesh) {
      directions = rigid_motions(pencil.unknowns, geometry, options, needed);
    }
    if (directions.empty() && needed) {
      fail(PETSC_ERR_ARG_WRONG,
           "effective masses need directions, and the matrices name no translations of nodes. Give -dofs_per_node N or "
           "-directions FILE");
    }
  });
  Index count = length(directions);
  broadcast(comm, count);
  directions.resize(count);
  Loads loads;
  for (auto& [number, motion] : directions) {
    broadcast(comm, number), broadcast(comm, motion);
    const Scalars product = pencil.b != nullptr ? times(pencil.b, motion) : motion;
    const Shape force(product.begin(), product.end());
    loads.push_back({number, force, product_of({motion.begin(), motion.end()}, force).real()});
  }
  return loads;
}

}  // namespace densesi
