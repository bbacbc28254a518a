// The user element that *SUBSTRUCTURE MATRIX OUTPUT writes, in Abaqus and in CalculiX.

#include "files/formats.hpp"
#include "files/keywords.hpp"

namespace densesi {
namespace {

// A keyword with the lines under it.
struct KeywordBlock {
  Keyword keyword;
  Index line;
  std::vector<Row> comments, data;
};

std::vector<KeywordBlock> blocks_in(Lines& lines) {
  std::vector<KeywordBlock> blocks;
  lines.rewind();
  while (const auto whole = lines.next_filled()) {
    const std::string_view line = trimmed(*whole);
    if (const auto keyword = keyword_in(line)) {
      blocks.push_back({*keyword, lines.number(), {}, {}});
    } else if (!blocks.empty()) {
      const bool comment = starts_with(line, "**");
      (comment ? blocks.back().comments : blocks.back().data).push_back({lines.number(), line.substr(comment ? 2 : 0)});
    }
  }
  return blocks;
}

// The numbers stand in comments. CalculiX repeats a node for each degree of freedom.
Indices element_nodes(Lines& lines, const KeywordBlock& element) {
  const Index count = lines.integer(element.keyword["nodes"]);
  Indices nodes;
  bool listing = false;
  for (const Row& comment : element.comments) {
    lines.point_at(comment.number);
    if (listing && length(nodes) < count) {
      for (std::string_view field : split(comment.text, ", \t")) nodes.push_back(lines.integer(field));
    }
    listing = listing || lower_case(trimmed(comment.text)) == "element nodes";
  }
  if (length(nodes) != count || count == 0)
    lines.refuse("the element has ", count, " nodes, but ", nodes.size(), " stand under '** ELEMENT NODES'");
  return nodes;
}

// The first line has the degrees of freedom of the first node. Each other opens with the place of a node, and has its
// own. They hold for all later nodes until the next line, or to the last node if that line starts again further up.
std::vector<NodeAndDof> element_unknowns(Lines& lines, const KeywordBlock& element) {
  const Indices nodes = element_nodes(lines, element);
  std::vector<NodeAndDof> unknowns;
  Indices dofs;
  Index from = 1;
  const auto add_up_to = [&](Index end) {
    for (Index place = from; place < end; ++place) {
      for (Index dof : dofs) unknowns.emplace_back(nodes[place - 1], dof);
    }
  };
  for (const Row& row : element.data) {
    lines.point_at(row.number);
    Indices numbers;
    for (std::string_view field : split(row.text, ", \t")) numbers.push_back(lines.integer(field));
    if (&row != element.data.data() && !numbers.empty()) {
      if (numbers[0] < 1 || numbers[0] > length(nodes)) lines.refuse("the element has no node in place ", numbers[0]);
      add_up_to(numbers[0] > from ? numbers[0] : length(nodes) + 1);
      from = numbers[0];
      numbers.erase(numbers.begin());
    }
    dofs = numbers;
    if (length(unknowns) + length(nodes) > length(lines.whole()))
      lines.refuse("the element has more unknowns than the file can hold");
  }
  add_up_to(length(nodes) + 1);
  return unknowns;
}

// Column after column, down to the diagonal unless the element is unsymmetric.
FileMatrix element_matrix(Lines& lines, const KeywordBlock& block, const std::vector<NodeAndDof>& unknowns,
                          bool whole) {
  const Index n = length(unknowns), count = whole ? n * n : n * (n + 1) / 2;
  std::vector<NodeAndDof> named;
  std::vector<Triplet> triplets;
  Index i = 0, j = 0;
  lines.point_at(block.line);
  for (const Row& row : block.data) {
    lines.point_at(row.number);
    for (std::string_view field : split(row.text, ", \t")) {
      if (j == n) lines.refuse("there are more values than the ", count, " of a matrix of order ", n);
      named.insert(named.end(), {unknowns[i], unknowns[j]});
      triplets.push_back({0, 0, lines.value(field), 0, row.number});
      if (++i == (whole ? n : j + 1)) i = 0, ++j;
    }
  }
  if (j < n) lines.refuse("the matrix is cut short after ", triplets.size(), " of its ", count, " values");
  FileMatrix matrix;
  matrix.dofs = number_unknowns(named, triplets);
  if (length(matrix.dofs) < n) lines.refuse("the element names a degree of freedom of a node twice");
  matrix.matrix = assemble(lines, triplets, n, whole ? Symmetry::kGeneral : Symmetry::kSymmetric);
  matrix.rounding = lines.take_rounding(matrix.matrix);
  const std::string type = lower_case(block.keyword["type"]);
  matrix.name = excerpt(block.keyword["type"]);
  matrix.role = type == "stiffness" ? Role::kStiffness : type == "mass" ? Role::kMass : Role::kUnknown;
  matrix.exporter = "Abaqus or CalculiX";
  return matrix;
}

}  // namespace

bool is_substructure(Lines& lines) {
  lines.rewind();
  const std::optional<Row> first = lines.next_row();
  const std::optional<Keyword> keyword = first ? keyword_in(first->text) : std::nullopt;
  return keyword && keyword->name == "userelement";
}

std::vector<FileMatrix> read_substructure(Lines& lines) {
  std::vector<FileMatrix> matrices;
  std::vector<NodeAndDof> unknowns;
  bool whole = false;
  for (const KeywordBlock& block : blocks_in(lines)) {
    lines.point_at(block.line);
    if (block.keyword.name == "userelement")
      unknowns = element_unknowns(lines, block), whole = block.keyword.has("unsymm");
    if (block.keyword.name == "matrix") matrices.push_back(element_matrix(lines, block, unknowns, whole));
  }
  if (matrices.empty()) lines.refuse("the element has no *MATRIX. The file may be cut short");
  return matrices;
}

}  // namespace densesi
