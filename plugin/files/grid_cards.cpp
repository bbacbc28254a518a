// The nodes and elements in Nastran's bulk data.

#include <cmath>

#include "files/bulk_data.hpp"
#include "files/fields.hpp"
#include "files/mesh.hpp"

namespace densesi {
namespace {

constexpr Real kRadiansPerDegree = 3.14159265358979323846 / 180;

// The fields count from the one after the keyword.
std::string field_of(const Card& card, std::size_t k) { return k / 4 < card.size() ? card[k / 4].fields[k % 4] : ""; }

Index integer_in(const Lines& lines, const Card& card, std::size_t k, Index otherwise = 0) {
  return field_of(card, k).empty() ? otherwise : lines.integer(field_of(card, k));
}

Point point_in(Lines& lines, const Card& card, std::size_t first) {
  Point point{};
  for (std::size_t k = 0; k < 3; ++k)
    point[k] = field_of(card, first + k).empty() ? 0 : lines.value(field_of(card, first + k));
  return point;
}

Point combination(const Triad& axes, const Point& parts) {
  Point sum{};
  for (std::size_t k = 0; k < 3; ++k) sum[k] = dot({axes[0][k], axes[1][k], axes[2][k]}, parts);
  return sum;
}

// Rectangular, cylindrical or spherical.
struct System {
  char kind = 'r';
  Point origin{};
  Triad axes = kGlobalAxes;

  Point place_of(const Point& given) const {
    const Real polar = given[1] * kRadiansPerDegree, around = given[kind == 's' ? 2 : 1] * kRadiansPerDegree;
    const Real radius = kind == 's' ? given[0] * std::sin(polar) : given[0];
    const Point local = kind == 'r' ? given
                                    : Point{radius * std::cos(around), radius * std::sin(around),
                                            kind == 's' ? given[0] * std::cos(polar) : given[2]};
    return combination(axes, local) - (Point{} - origin);
  }

  Triad axes_at(const Point& place) const {
    if (kind == 'r') return axes;
    const Real x = dot(place - origin, axes[0]), y = dot(place - origin, axes[1]), z = dot(place - origin, axes[2]);
    const Real around = std::atan2(y, x), polar = std::atan2(std::hypot(x, y), z);
    const Point outward = combination(axes, {std::cos(around), std::sin(around), 0}), along = cross(axes[2], outward);
    if (kind == 'c') return {outward, along, axes[2]};
    const Point radial = combination({outward, along, axes[2]}, {std::sin(polar), 0, std::cos(polar)});
    return {radial, cross(along, radial), along};
  }
};

// VTK has the edges at the top of a brick before the upright ones.
void add_element(const Lines& lines, const std::string& keyword, const Card& card, Mesh& mesh) {
  struct Kind {
    CellType linear, quadratic;
    std::size_t corners, all;
  };
  static const std::map<std::string, Kind> kinds{{"ctria", {CellType::kTriangle, CellType::kTriangle6, 3, 6}},
                                                 {"cquad", {CellType::kQuad, CellType::kQuad8, 4, 8}},
                                                 {"cshea", {CellType::kQuad, CellType::kQuad, 4, 4}},
                                                 {"ctetr", {CellType::kTetra, CellType::kTetra10, 4, 10}},
                                                 {"cpyra", {CellType::kPyramid, CellType::kPyramid, 5, 5}},
                                                 {"cpent", {CellType::kWedge, CellType::kWedge, 6, 6}},
                                                 {"chexa", {CellType::kHexahedron, CellType::kHexahedron20, 8, 20}}};
  const auto found = kinds.find(keyword.substr(0, 5));
  const Kind kind = found != kinds.end() ? found->second : Kind{CellType::kLine, CellType::kLine, 2, 2};
  const bool has_only_corners = std::string("34r").find(keyword.back()) != std::string::npos;
  Element element{kind.quadratic, {}};
  for (std::size_t k = 0; k < (has_only_corners ? kind.corners : kind.all); ++k) {
    const Index node = integer_in(lines, card, k + (keyword == "conrod" ? 1 : 2));
    if (node == 0) break;
    element.nodes.push_back(text(node));
  }
  if (element.nodes.size() < kind.corners) return;  // a spring to the ground
  if (element.nodes.size() < kind.all) element.type = kind.linear, element.nodes.resize(kind.corners);
  if (element.type == CellType::kHexahedron20)
    std::rotate(&element.nodes[12], &element.nodes[16], &element.nodes[16] + 4);
  mesh.elements.push_back(std::move(element));
}

class BulkReader {
 public:
  explicit BulkReader(Mesh& mesh) : mesh_(mesh) {}

  void read(Lines& lines, int depth) {
    lines.rewind();
    while (const auto line = lines.next_filled()) {
      const std::string lower = lower_case(trimmed(*line));
      if (starts_with(lower, "enddata")) break;
      if (!starts_with(lower, "include ")) continue;
      const Fields parts = split(*line, "'");
      if (parts.size() < 2) lines.refuse("INCLUDE needs a name in single quotes");
      read_included(lines, std::string(parts[1]), depth, [&](Lines& included) { read(included, depth + 1); });
    }
    for_cards(lines, {"grid",   "grdset", "cord2r", "cord2c", "cord2s", "crod",   "conrod", "ctube",
                      "cbar",   "cbeam",  "cbeam3", "cbush",  "ctria3", "ctria6", "ctriar", "cquad4",
                      "cquad8", "cquadr", "cshear", "ctetra", "cpyram", "cpenta", "chexa"},
              [&](const std::string& keyword, Card& card) { take(lines, keyword, card); });
  }

  // A system may be defined after the nodes that use it.
  void place_nodes(const Lines& lines) {
    for (const Grid& grid : grids_) {
      const std::string user = text("the node ", grid.number);
      const Point place = system(lines, grid.placed_in.value_or(placed_in_), user).place_of(grid.given);
      mesh_.add(lines,
                {text(grid.number), place, system(lines, grid.moves_in.value_or(moves_in_), user).axes_at(place)});
    }
  }

 private:
  struct Grid {
    Index number;
    Point given;
    std::optional<Index> placed_in, moves_in;
  };
  struct Definition {
    char kind;
    Index reference;
    Triad points;  // the origin, one on the z axis, and one in the plane of x and z
  };

  void take(Lines& lines, const std::string& keyword, const Card& card) {
    const auto given = [&](std::size_t k) {
      return field_of(card, k).empty() ? std::nullopt : std::optional(integer_in(lines, card, k));
    };
    if (keyword == "grid") {
      grids_.push_back({lines.integer(field_of(card, 0)), point_in(lines, card, 2), given(1), given(5)});
    } else if (keyword == "grdset") {
      placed_in_ = integer_in(lines, card, 1), moves_in_ = integer_in(lines, card, 5);
    } else if (starts_with(keyword, "cord")) {
      definitions_[integer_in(lines, card, 0)] = {
          keyword.back(),
          integer_in(lines, card, 1),
          {point_in(lines, card, 2), point_in(lines, card, 5), point_in(lines, card, 8)}};
    } else {
      add_element(lines, keyword, card, mesh_);
    }
  }

  // A definition is used up as it is resolved, so a circle of them ends as one that is missing.
  const System& system(const Lines& lines, Index number, const std::string& user) {
    if (systems_.count(number) > 0) return systems_[number];
    const auto entry = definitions_.extract(number);
    if (entry.empty()) {
      fail(fault::kWrongInput, lines.path(), ": ", user, " needs the coordinate system ", number,
           ", which no CORD2R, CORD2C or CORD2S defines");
    }
    const Definition& definition = entry.mapped();
    const System& reference = system(lines, definition.reference, text("the system ", number));
    const Point origin = reference.place_of(definition.points[0]),
                z = reference.place_of(definition.points[1]) - origin,
                y = cross(z, reference.place_of(definition.points[2]) - origin);
    if (!(dot(y, y) > 0))
      fail(fault::kWrongInput, lines.path(), ": the points of the system ", number, " lie in a line");
    Triad axes{cross(y, z), y, z};
    for (Point& axis : axes) {
      const Real size = std::sqrt(dot(axis, axis));
      for (Real& part : axis) part /= size;
    }
    return systems_[number] = {definition.kind, origin, axes};
  }

  Mesh& mesh_;
  std::vector<Grid> grids_;
  Index placed_in_ = 0, moves_in_ = 0;  // unless a node says otherwise
  std::map<Index, Definition> definitions_;
  std::map<Index, System> systems_{{0, System{}}};
};

}  // namespace

void read_grid_cards(Lines& lines, Mesh& mesh) {
  BulkReader reader(mesh);
  reader.read(lines, 0);
  reader.place_nodes(lines);
}

}  // namespace densesi
