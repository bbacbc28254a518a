// Lists of entries: "row column value", perhaps after a line of sizes, or Abaqus's "node, dof, node, dof, value".

#include <algorithm>
#include <cmath>

#include "files/plain_text.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

Triplet triplet_of(Lines& lines, Index row, Index col, std::string_view field) {
  const std::complex<Real> value = lines.complex_value(field);
  return {row, col, value.real(), value.imag(), lines.number()};
}

// The fields of a line that hold an entry.
struct ListColumns {
  Index row = 0, col = 1, value = 2;
  std::optional<Index> imaginary{};
};

Indices fields_named(const Fields& header, std::initializer_list<const char*> stems,
                     std::initializer_list<const char*> words) {
  return indices_where(length(header), [&](Index k) {
    const std::string name = lower_case(header[k]);
    return std::count(words.begin(), words.end(), name) > 0 ||
           std::any_of(stems.begin(), stems.end(), [&](const char* stem) { return starts_with(name, stem); });
  });
}

// With the indices alone.
std::optional<ListColumns> indices_in(const Fields& header) {
  const Indices row = fields_named(header, {"row"}, {"i"}), col = fields_named(header, {"col"}, {"j"});
  return row.size() == 1 && col.size() == 1 ? std::optional(ListColumns{row[0], col[0]}) : std::nullopt;
}

Indices values_in(const Fields& header) {
  return fields_named(header, {"val", "real", "coef"}, {"data", "entry", "re"});
}

// If the header names the three. A table of pandas or R has one more field in front.
std::optional<ListColumns> named_fields(const Sheet& sheet) {
  const Index leading = sheet.width - kTripletWidth;
  const std::optional<ListColumns> named = indices_in(sheet.header);
  if (length(sheet.header) != kTripletWidth || leading < 0 || leading > 1 || !named) return std::nullopt;
  return ListColumns{leading + named->row, leading + named->col, leading + (0 + 1 + 2) - named->row - named->col};
}

// Among further columns, the value is the one that is called so, or the only other one with a number.
ListColumns columns_of_wide_list(const Lines& lines, const Fields& header, const Fields& first) {
  ListColumns columns = indices_in(header).value();
  const Indices imaginary = fields_named(header, {"imag"}, {"im"}),
                counters = fields_named(header, {}, {"", "id", "index", "no"});
  Indices values = values_in(header);
  if (values.empty()) {
    values = indices_where(std::min(length(header), length(first)), [&](Index k) {
      return k != columns.row && k != columns.col && std::count(counters.begin(), counters.end(), k) == 0 &&
             !first[k].empty() && !is_word(first[k]);
    });
  }
  if (values.size() != 1 || imaginary.size() > 1)
    lines.refuse("it is not clear which column holds the entries. Name one of them 'value' in the header");
  columns.value = values[0];
  if (!imaginary.empty()) columns.imaginary = imaginary[0];
  return columns;
}

std::vector<Triplet> wide_triplets(Lines& lines, const Sheet& sheet, FieldReader& reader) {
  char separator = 0;
  for (char each : {',', '\t', ';'})
    separator = length(cells_of(sheet.header_line, each)) > kTripletWidth ? each : separator;
  Fields header = cells_of(sheet.header_line, separator);
  const Fields first = cells_of(sheet.rows[0].text, separator);
  if (first.size() == header.size() + 1 && separator != ',' && separator != ';')
    header.insert(header.begin(), "");  // R's and pandas' index
  lines.point_at(sheet.rows[0].number);
  const ListColumns columns = columns_of_wide_list(lines, header, first);
  const Index used = columns.imaginary ? 4 : 3,
              reach = 1 + std::max({columns.row, columns.col, columns.value, columns.imaginary.value_or(0)});
  const Index fewest =
      separator != 0 || reach == used ? reach : length(header);  // a gap between blanks shifts the rest
  std::vector<Triplet> triplets;
  for (const Row& line : sheet.rows) {
    const Fields cells = cells_of(line.text, separator);
    lines.point_at(line.number);
    if (length(cells) < fewest || cells.size() > header.size()) {
      lines.refuse("the header has ", header.size(), " fields, but there are ", cells.size(), " in ",
                   excerpt(line.text));
    }
    reader.accept(line, {cells[columns.value], cells[columns.imaginary.value_or(columns.value)]});
    triplets.push_back(
        triplet_of(lines, lines.integer(cells[columns.row]), lines.integer(cells[columns.col]), cells[columns.value]));
    if (columns.imaginary) triplets.back().imaginary = lines.value(cells[*columns.imaginary]);
  }
  return triplets;
}

std::vector<Triplet> plain_triplets(Lines& lines, const Sheet& sheet, FieldReader& reader) {
  const ListColumns columns = named_fields(sheet).value_or(ListColumns{});
  std::vector<Triplet> triplets;
  for (const Row& line : sheet.rows) {
    const Fields fields = reader.read(line, sheet.width, "'row column value'");
    const Index i = lines.integer(fields[columns.row]), j = lines.integer(fields[columns.col]);
    triplets.push_back(triplet_of(lines, i, j, fields[columns.value]));
  }
  return triplets;
}

// A table too may have i and j among its labels.
bool is_wide_list(const Sheet& sheet) {
  if (!is_header_of_wide_list(sheet.header)) return false;
  const Fields first = fields_of(sheet.rows[0].text);
  return !values_in(sheet.header).empty() || !shape_as_table(sheet) ||
         (first.size() > 1 && std::any_of(first.begin() + 1, first.end(), is_word));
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

bool has_mirrored_pair(const std::vector<Triplet>& triplets) {
  std::vector<std::pair<Index, Index>> above;
  for (const Triplet& t : triplets) {
    if (t.row < t.col) above.emplace_back(t.col, t.row);
  }
  std::sort(above.begin(), above.end());
  return std::any_of(triplets.begin(), triplets.end(), [&](const Triplet& t) {
    return std::binary_search(above.begin(), above.end(), std::pair(t.row, t.col));
  });
}

// One triangle is mirrored. So is an export that gives each pair of unknowns once, in either triangle; a plain list of
// that kind may well be meant as it stands. sizes has the line that the order comes from.
Sparse assemble_list(Lines& lines, const std::vector<Triplet>& triplets, const Triplet& sizes, bool is_export) {
  lines.point_at(sizes.line);
  require_square(refusal_of(lines), sizes.row, sizes.col);
  const bool both = has_both_triangles(triplets), once = both && !has_mirrored_pair(triplets);
  if (once) {
    lines.note("each pair of unknowns is given once, in either triangle",
               is_export ? ", and is mirrored" : ". If the matrix is symmetric, say so in a Matrix Market banner");
  }
  return assemble(lines, triplets, sizes.row, both && !(once && is_export) ? Symmetry::kGeneral : Symmetry::kHermitian);
}

FileMatrix read_triplets(Lines& lines, const Sheet& sheet) {
  const bool wide = is_wide_list(sheet);
  FieldReader reader(lines);
  std::vector<Triplet> triplets = wide ? wide_triplets(lines, sheet, reader) : plain_triplets(lines, sheet, reader);
  const std::string_view count = fields_of(sheet.rows[0].text, sheet.width).back();
  const bool may_have_sizes = !wide && !named_fields(sheet) && std::all_of(count.begin(), count.end(), is_digit);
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
  list.matrix = assemble_list(lines, triplets, sizes, false);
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
  list.exporter = "Abaqus";
  list.dofs = number_unknowns(named, triplets);
  list.matrix =
      assemble_list(lines, triplets, {length(list.dofs), length(list.dofs), 0, 0, triplets.back().line}, true);
  return list;
}

}  // namespace

bool is_header_of_wide_list(const Fields& header) {
  const bool as_abaqus = length(header) == kAbaqusWidth && fields_named(header, {"dof", "comp"}, {}).size() == 2;
  return length(header) > kTripletWidth && indices_in(header) && !as_abaqus;
}

bool has_header_of_list(const Sheet& sheet) {
  const bool names_nodes = sheet.width == kAbaqusWidth && length(sheet.header) == kAbaqusWidth &&
                           lower_case(sheet.header[0]).find("node") != std::string::npos &&
                           lower_case(sheet.header[1]).find("dof") != std::string::npos &&
                           lower_case(sheet.header[2]).find("node") != std::string::npos;
  return names_nodes || named_fields(sheet) || is_wide_list(sheet);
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
  return sheet.width == kAbaqusWidth && !is_wide_list(sheet) ? read_abaqus(lines, sheet) : read_triplets(lines, sheet);
}

}  // namespace densesi
