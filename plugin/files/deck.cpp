// The nodes and elements in a deck of Abaqus or CalculiX.

#include <regex>
#include <set>

#include "files/keywords.hpp"
#include "files/mesh.hpp"

namespace densesi {
namespace {

struct ElementKind {
  const char* names;
  CellType type;
  std::size_t listed, drawn;  // nodes
};

const ElementKind* kind_named(const std::string& name) {
  static constexpr ElementKind kKinds[] = {
      {"c3d4.*", CellType::kTetra, 4, 4},
      {"c3d10.*", CellType::kTetra10, 10, 10},
      {"c3d5.*", CellType::kPyramid, 5, 5},
      {"(c3d|sc)6.*", CellType::kWedge, 6, 6},
      {"c3d15.*", CellType::kWedge, 15, 6},
      {"(c3d|sc)8.*", CellType::kHexahedron, 8, 8},
      {"c3d20.*", CellType::kHexahedron20, 20, 20},
      {"(s|stri|cps|cpe|cax|m3d|r3d)3.*", CellType::kTriangle, 3, 3},
      {"(s|stri|cps|cpe|cax|m3d)6.*", CellType::kTriangle6, 6, 6},
      {"(s|cps|cpe|cax|m3d|r3d)4.*", CellType::kQuad, 4, 4},
      {"(s|cps|cpe|cax|m3d)8.*", CellType::kQuad8, 8, 8},
      {"(b|pipe)[23][13].*|t[23]d2.*|spring[a2]|conn[23]d2", CellType::kLine, 2, 2},
      {"(b|pipe)[23]2.*|t[23]d3.*", CellType::kLine3, 3, 3},
      {"mass|rotaryi|spring1", CellType::kVertex, 1, 1}};
  for (const ElementKind& kind : kKinds) {
    if (std::regex_match(lower_case(name.substr(0, 20)), std::regex(kind.names))) return &kind;
  }
  return nullptr;
}

class DeckReader {
 public:
  explicit DeckReader(Mesh& mesh) : mesh_(mesh) {}

  // An included file goes on with the keyword that stands before it.
  void read(Lines& lines, int depth) {
    lines.rewind();
    while (const auto line = lines.next_filled()) {
      const std::optional<Keyword> keyword = keyword_in(*line);
      if (!keyword) {
        if (!starts_with(trimmed(*line), "**")) take_data(lines, cells_of(*line, ','));
        continue;
      }
      if (keyword->name != "include") begin(lines, *keyword);
      if (keyword->has("input") &&
          (keyword->name == "include" || keyword->name == "node" || keyword->name == "element"))
        read_included(lines, (*keyword)["input"], depth, [&](Lines& included) { read(included, depth + 1); });
    }
  }

 private:
  void begin(Lines& lines, const Keyword& keyword) {
    block_ = keyword.name;
    pending_.clear();
    if (block_ == "node" && keyword.has("system") && lower_case(keyword["system"]) != "r")
      doubt(lines, "its nodes are not Cartesian");
    if (block_ == "nmap") doubt(lines, "*NMAP moves nodes");
    if (block_ == "transform")
      mesh_.axes_doubt = text(lines.path(), ":", lines.number(), ": *TRANSFORM turns the degrees of freedom of nodes");
    if (block_ == "instance" && ++instances_ > 1)
      doubt(lines, "the export numbers the nodes of several instances anew");
    if (block_ == "rigidbody" && keyword.has("rotnode"))
      mesh_.rotation_nodes.push_back(lines.integer(keyword["rotnode"]));
    if (block_ == "rigidbody" && !keyword.has("refnode")) mesh_.has_body_without_node = true;
    if (block_ != "element") return;
    kind_ = kind_named(keyword["type"]);
    is_incompatible_ = lower_case(keyword["type"]) == "c3d8i";
    if (kind_ == nullptr && undrawn_.insert(keyword["type"]).second)
      mesh_.notes.push_back(text(lines.path(), ": elements of type ", excerpt(keyword["type"]), " are not drawn"));
  }

  void take_data(Lines& lines, const Fields& cells) {
    if (block_ == "system") doubt(lines, "*SYSTEM moves nodes");
    if (block_ == "instance") doubt(lines, "an instance is moved");
    if (block_ == "node") {
      Node node{text(lines.integer(cells[0]))};
      for (Index axis = 0; axis < std::min<Index>(3, length(cells) - 1); ++axis)
        node.place[axis] = cells[axis + 1].empty() ? 0 : lines.value(cells[axis + 1]);
      mesh_.add(lines, std::move(node));
    }
    if (block_ != "element" || kind_ == nullptr) return;
    for (std::string_view cell : cells) {
      if (!cell.empty()) pending_.push_back(is_digit(cell[0]) ? text(lines.integer(cell)) : std::string(cell));
    }
    if (pending_.size() <= kind_->listed) return;
    Element& element = mesh_.elements.emplace_back(Element{kind_->type, {&pending_[1], &pending_[1] + kind_->drawn}});
    mesh_.incompatible_bricks += is_incompatible_ ? 1 : 0;
    if (kind_->type == CellType::kLine3) std::swap(element.nodes[1], element.nodes[2]);
    pending_.clear();
  }

  void doubt(const Lines& lines, const char* cause) {
    if (mesh_.doubt.empty()) mesh_.doubt = text(lines.path(), ":", lines.number(), ": ", cause);
  }

  Mesh& mesh_;
  std::string block_;
  const ElementKind* kind_ = nullptr;
  bool is_incompatible_ = false;
  std::vector<std::string> pending_;  // the number and the nodes of an element, which may take several lines
  std::set<std::string> undrawn_;
  Index instances_ = 0;
};

}  // namespace

void read_deck(Lines& lines, Mesh& mesh) { DeckReader(mesh).read(lines, 0); }

}  // namespace densesi
