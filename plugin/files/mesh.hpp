// The nodes of a model with their places, and its elements.
#pragma once

#include <array>
#include <map>

#include "files/lines.hpp"

namespace densesi {

using Point = std::array<Real, 3>;
using Triad = std::array<Point, 3>;
inline constexpr Triad kGlobalAxes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Point operator-(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline Real dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

struct Node {
  std::string name;
  Point place{};
  Triad axes = kGlobalAxes;  // along which its degrees of freedom count
};

// VTK's numbers.
enum class CellType {
  kVertex = 1,
  kLine = 3,
  kTriangle = 5,
  kQuad = 9,
  kTetra = 10,
  kHexahedron = 12,
  kWedge = 13,
  kPyramid = 14,
  kLine3 = 21,
  kTriangle6 = 22,
  kQuad8 = 23,
  kTetra10 = 24,
  kHexahedron20 = 25
};

struct Element {
  CellType type;
  std::vector<std::string> nodes;  // in VTK's order
};

class Mesh {
 public:
  // Refuses a node that has another place already.
  void add(const Lines& lines, Node node);

  const std::vector<Node>& nodes() const { return nodes_; }
  std::optional<Index> find(const std::string& name) const;

  std::vector<Element> elements;
  std::vector<std::string> notes;
  std::string doubt, axes_doubt;  // why the places, or the axes, may not be those of the model

  // What tells the meaning of CalculiX's unknowns.
  Indices rotation_nodes;         // whose translations are the rotations of a rigid body
  Index incompatible_bricks = 0;  // each gets three nodes for its inner modes
  bool has_body_without_node = false;

 private:
  std::vector<Node> nodes_;
  std::map<std::string, Index> indices_;
};

// A table, a deck of Abaqus or CalculiX, or Nastran's bulk data, as the content tells.
Mesh read_mesh(const std::string& path);

void read_node_table(Lines& lines, Mesh& mesh);
void read_deck(Lines& lines, Mesh& mesh);
void read_grid_cards(Lines& lines, Mesh& mesh);

// Hands on the lines of a file that the current line includes, by a name that counts from its own folder.
void read_included(const Lines& lines, const std::string& name, int depth, const std::function<void(Lines&)>& read);

}  // namespace densesi
