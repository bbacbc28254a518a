// Lists of entries: "row column value", perhaps after a line of sizes, or Abaqus's "node, dof, node, dof, value".

#include <algorithm>
#include <array>
#include <cmath>

#include "files/plain_text.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

struct Triplet {
  Index row, col;
  Real value, imaginary;
  Index line;
  Index reach() const { return std::max(row, col); }
  bool is_zero() const { return value == 0 && imaginary == 0; }
};

Triplet triplet_of(Lines& lines, Index row, Index col, std::string_view value) {
  const auto [real, imaginary] = complex_parts(value);
  return {row, col, lines.value(real), imaginary.empty() ? 0 : lines.value(imaginary), lines.number()};
}

// The fields that hold row, column and value, if the header names them. A table of pandas or R has one more in front.
std::optional<std::array<Index, 3>> named_fields(const Sheet& sheet) {
  const Index leading = sheet.width - kTripletWidth;
  if (length(sheet.header) != kTripletWidth || leading < 0 || leading > 1) return std::nullopt;
  const auto named = [&](const char* stem, const char* letter) {
    return indices_where(kTripletWidth, [&](Index k) {
      const std::string name = lower_case(sheet.header[k]);
      return starts_with(name, stem) || name == letter;
    });
  };
  const Indices row = named("row", "i"), col = named("col", "j");
  if (row.size() != 1 || col.size() != 1) return std::nullopt;
  return std::array{leading + row[0], leading + col[0], leading + (0 + 1 + 2) - row[0] - col[0]};
}

// The first line may be "rows columns entries". It is, if it holds the others in and counts them.
bool starts_with_sizes(Lines& lines, const std::vector<Triplet>& triplets, Index base) {
  const Triplet& head = triplets.front();
  const auto rest = triplets.begin() + 1;
  const auto is_inside = [&](const Triplet& t) { return t.row <= head.row && t.col <= head.col; };
  if (head.reach() <= 1 || triplets.size() == 1 || !std::all_of(rest, triplets.end(), is_inside)) return false;
  const bool counts = head.value == static_cast<Real>(triplets.size() - 1);
  const bool repeated = std::any_of(rest, triplets.end(), [&](const Triplet& t) {
    return t.row == head.row + base - 1 && t.col == head.col + base - 1;
  });
  if (counts && (repeated || head.row != head.col)) return true;
  if (head.row != head.col) return false;
  lines.point_at(head.line);
  lines.refuse("this line may be an entry, or the sizes of a file with ", triplets.size() - 1, " entries",
               counts ? "" : " that should have more or fewer",
               ". Put 'row column value' above a list, or a Matrix Market banner above the sizes");
}

// One triangle is mirrored. sizes has the line that the order comes from.
Sparse assemble(Lines& lines, const std::vector<Triplet>& triplets, const Triplet& sizes) {
  const auto any = [&](const auto& holds) { return std::any_of(triplets.begin(), triplets.end(), holds); };
  const bool both_triangles = any([](const Triplet& t) { return t.row < t.col && !t.is_zero(); }) &&
                              any([](const Triplet& t) { return t.row > t.col && !t.is_zero(); });
  lines.point_at(sizes.line);
  EntryList entries(refusal_of(lines), sizes.row, sizes.col,
                    both_triangles ? Symmetry::kGeneral : Symmetry::kHermitian);
  for (const Triplet& triplet : triplets) {
    lines.point_at(triplet.line);
    entries.add(triplet.row, triplet.col, triplet.value, triplet.imaginary);
  }
  return entries.take();
}

FileMatrix read_triplets(Lines& lines, const Sheet& sheet) {
  const auto named = named_fields(sheet);
  const auto [row, col, value] = named.value_or(std::array<Index, 3>{0, 1, 2});
  FieldReader reader(lines);
  std::vector<Triplet> triplets;
  bool may_have_sizes = !named;
  for (const Row& line : sheet.rows) {
    const Fields fields = reader.read(line, sheet.width, "'row column value'");
    if (triplets.empty() && !std::all_of(fields[value].begin(), fields[value].end(), is_digit)) may_have_sizes = false;
    const Index i = lines.integer(fields[row]), j = lines.integer(fields[col]);
    triplets.push_back(triplet_of(lines, i, j, fields[value]));
  }
  reader.require_clear_marks();

  // Some programs end a list with "0 0 0", which is no entry.
  const auto zero = std::find_if(triplets.begin(), triplets.end(), [&](const Triplet& t) {
    return std::min(t.row, t.col) == 0 && !(&t == &triplets.back() && t.reach() == 0 && t.is_zero());
  });
  FileMatrix list;
  list.counts_from_zero = zero != triplets.end();
  if (list.counts_from_zero) {
    lines.point_at(zero->line);
    lines.note("this line has the index 0, so rows and columns are counted from 0");
  }
  list.declares_size = may_have_sizes && starts_with_sizes(lines, triplets, list.counts_from_zero ? 0 : 1);
  Triplet sizes = triplets.front();
  if (list.declares_size) triplets.erase(triplets.begin());
  const auto from_one = [](Index index) { return index < 0 ? index : std::min(index, Index{1} << 62) + 1; };
  if (list.counts_from_zero) {
    for (Triplet& t : triplets) t.row = from_one(t.row), t.col = from_one(t.col);
  }
  const Triplet& last = *std::max_element(triplets.begin(), triplets.end(),
                                          [](const Triplet& a, const Triplet& b) { return a.reach() < b.reach(); });
  const Index last_index = std::max<Index>(last.reach(), 0);
  if (!list.declares_size) sizes = {last_index, last_index, 0, 0, last.line};
  if (!list.counts_from_zero) list.last_index_if_from_one = last_index;
  list.matrix = assemble(lines, triplets, sizes);
  return list;
}

// Abaqus gives its internal nodes negative numbers.
bool is_abaqus_unknown(Real node, Real dof) { return node < 0 ? dof >= 0 : node > 0 && dof > 0; }

FileMatrix read_abaqus(Lines& lines, const Sheet& sheet) {
  FieldReader reader(lines);
  std::vector<NodeAndDof> named;  // the row and the column of each entry
  std::vector<Triplet> triplets;
  for (const Row& line : sheet.rows) {
    const Fields fields = reader.read(line, kAbaqusWidth, "Abaqus's 'node, dof, node, dof, value'");
    for (Index k : {0, 2}) {
      const auto [node, dof] = named.emplace_back(lines.integer(fields[k]), lines.integer(fields[k + 1]));
      if (is_abaqus_unknown(static_cast<Real>(node), static_cast<Real>(dof))) continue;
      lines.refuse("these ", sheet.rows.size(), " rows are no square table, and node ", node, " with dof ", dof,
                   " is no unknown of Abaqus's");
    }
    triplets.push_back(triplet_of(lines, 0, 0, fields.back()));
  }
  reader.require_clear_marks();

  FileMatrix list;
  list.dofs = named;
  std::sort(list.dofs.begin(), list.dofs.end());
  list.dofs.erase(std::unique(list.dofs.begin(), list.dofs.end()), list.dofs.end());
  for (std::size_t k = 0; k < triplets.size(); ++k) {
    triplets[k].row = position_of(named[2 * k], list.dofs) + 1;
    triplets[k].col = position_of(named[2 * k + 1], list.dofs) + 1;
  }
  list.matrix = assemble(lines, triplets, {length(list.dofs), length(list.dofs), 0, 0, triplets.back().line});
  return list;
}

}  // namespace

bool has_header_of_list(const Sheet& sheet) {
  const bool names_nodes = sheet.width == kAbaqusWidth && length(sheet.header) == kAbaqusWidth &&
                           lower_case(sheet.header[0]).find("node") != std::string::npos &&
                           lower_case(sheet.header[1]).find("dof") != std::string::npos &&
                           lower_case(sheet.header[2]).find("node") != std::string::npos;
  return names_nodes || named_fields(sheet);
}

Fit fit_as_list(const Sheet& sheet) {
  if (sheet.width != kTripletWidth && sheet.width != kAbaqusWidth) return Fit::kNone;
  const Index half = sheet.width / 2;
  const auto is_plain_integer = [](std::string_view field) {
    return field.find_first_of(".,eEdD") == std::string_view::npos;
  };
  bool formats_differ = true;  // between the indices and the values
  Index on_diagonal = 0;
  for (const Row& row : sheet.rows) {
    const Fields fields = fields_of(row.text, sheet.width);
    if (length(fields) != sheet.width) return Fit::kNone;
    Reals indices;
    for (Index k = 0; k < 2 * half; ++k) {
      indices.push_back(parse_real(fields[k]).value_or(0.5));
      if (indices[k] != std::floor(indices[k]) || (half == 1 && indices[k] < 0)) return Fit::kNone;
      if (k % 2 == 1 && half == 2 && !is_abaqus_unknown(indices[k - 1], indices[k])) return Fit::kNone;
    }
    formats_differ = formats_differ && std::all_of(fields.begin(), fields.end() - 1, is_plain_integer) &&
                     !is_plain_integer(fields.back());
    const bool diagonal = std::equal(indices.begin(), indices.begin() + half, indices.begin() + half);
    on_diagonal += !diagonal ? 0 : &row == &sheet.rows.front() ? 2 : 1;  // a list in order opens on the diagonal
  }
  return formats_differ ? Fit::kCertain : on_diagonal >= 2 ? Fit::kGood : Fit::kPoor;
}

FileMatrix read_list(Lines& lines, const Sheet& sheet) {
  return sheet.width == kAbaqusWidth ? read_abaqus(lines, sheet) : read_triplets(lines, sheet);
}

}  // namespace densesi
