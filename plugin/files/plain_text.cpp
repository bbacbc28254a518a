#include "files/plain_text.hpp"

#include <algorithm>
#include <map>

namespace densesi {
namespace {

Index count_words(const Fields& fields) { return std::count_if(fields.begin(), fields.end(), is_word); }

// A vote, so that a title or a damaged line does not set the form for the rest. 0 if no row is one of numbers.
Index usual_width(const std::vector<Row>& rows) {
  constexpr Index kVoters = 20;
  std::map<Index, Index> votes;
  Index voters = 0, width = 0;
  for (auto row = rows.begin(); row != rows.end() && voters < kVoters; ++row) {
    const Fields fields = fields_of(row->text);
    if (fields.empty() || 2 * count_words(fields) > length(fields)) continue;
    ++voters;
    if (++votes[length(fields)] > votes[width] || (votes[length(fields)] == votes[width] && length(fields) > width)) {
      width = length(fields);
    }
  }
  return width;
}

// A damaged first entry must not pass for a title, and so be dropped.
bool is_heading(const Fields& fields, Index width) {
  return fields.empty() || 2 * count_words(fields) > length(fields) || (is_word(fields[0]) && length(fields) != width);
}

// Further columns may hold so many words that an entry would pass for a title.
bool opens_wide_list(const Fields& header, const Fields& fields) {
  return is_header_of_wide_list(header) && length(fields) - count_words(fields) >= kTripletWidth;
}

// FreeFEM writes the sizes above a dense matrix.
bool opens_with_sizes(const Sheet& sheet) {
  const std::string order = std::to_string(sheet.width);
  return length(sheet.rows) == sheet.width + 1 && fields_of(sheet.rows[0].text) == Fields{order, order};
}

Sheet read_sheet(Lines& lines) {
  Sheet sheet;
  lines.rewind();
  while (const auto row = lines.next_row()) sheet.rows.push_back(*row);
  if (sheet.rows.empty()) lines.refuse("the file holds no matrix");
  sheet.width = usual_width(sheet.rows);
  auto body = sheet.rows.begin();
  for (; body != sheet.rows.end() && is_heading(fields_of(body->text), sheet.width); ++body) {
    if (opens_wide_list(sheet.header, fields_of(body->text))) break;
    sheet.header = fields_of(body->text);
    sheet.header_line = body->text;
    lines.point_at(body->number);
    const bool has_numbers = count_words(sheet.header) < length(sheet.header);
    if (has_numbers && sheet.width > 0) lines.note(excerpt(body->text), " is skipped as a title");
  }
  sheet.rows.erase(sheet.rows.begin(), body);
  if (opens_with_sizes(sheet)) sheet.rows.erase(sheet.rows.begin());
  return sheet;
}

[[noreturn]] void refuse_words(Lines& lines) {
  lines.rewind();
  const Row first = lines.next_row().value();
  lines.refuse("expected Matrix Market, Harwell-Boeing, PETSc binary, a table or 'row column value', but found ",
               excerpt(first.text));
}

}  // namespace

FileMatrix read_plain_text(Lines& lines) {
  if (std::optional<FileMatrix> table = read_table_with_blanks(lines)) return std::move(*table);
  const Sheet sheet = read_sheet(lines);
  if (sheet.rows.empty()) refuse_words(lines);
  if (has_header_of_list(sheet)) return read_list(lines, sheet);
  const std::optional<TableShape> table = shape_as_table(sheet);
  if (!table && (sheet.width == kTripletWidth || sheet.width == kAbaqusWidth)) return read_list(lines, sheet);
  if (!table) {
    FieldReader reader(lines);
    for (const Row& row : sheet.rows) reader.read(row, sheet.width, text(sheet.width, " fields").c_str());
    lines.refuse("the file has ", sheet.rows.size(), " rows and ", sheet.width,
                 " columns, so it is neither a square table nor a list of 'row column value'");
  }

  // A small table of whole numbers can be a list too. A table is meant to be symmetric, and a list to have a diagonal.
  const Fit list = fit_as_list(sheet);
  if (list == Fit::kNone) return read_table(lines, sheet, *table);
  const bool symmetric = is_symmetric_table(sheet, *table);
  if (list == Fit::kCertain || (list == Fit::kGood && !symmetric)) return read_list(lines, sheet);
  if (list == Fit::kPoor && symmetric) return read_table(lines, sheet, *table);
  lines.point_at(sheet.rows[0].number);
  lines.refuse("these lines may be a table of order ", table->order,
               " or a list of entries. Put a word as a label before each row of a table, or the line '",
               sheet.width == kTripletWidth ? "row column value" : "node dof node dof value", "' above a list");
}

}  // namespace densesi
