// Text that names no format: rows of numbers, perhaps under a title and a header.
#pragma once

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {

struct Sheet {
  Fields header;  // the last line of text above the rows, if there is one
  std::string_view header_line;
  std::vector<Row> rows;
  Index width = 0;  // the number of fields that most rows have
};

// Where the numbers of a square table lie in a sheet.
struct TableShape {
  Index order;
  bool first_row_is_header, first_column_is_labels;
};

std::optional<TableShape> shape_as_table(const Sheet& sheet);
bool is_symmetric_table(const Sheet& sheet, const TableShape& shape);
FileMatrix read_table(Lines& lines, const Sheet& sheet, const TableShape& shape);

// Nothing if the file is no square table with blank cells.
std::optional<FileMatrix> read_table_with_blanks(Lines& lines);

// Refuses labels that the rows and the columns have in different orders.
FileMatrix labelled_table(const Lines& lines, Sparse matrix, const Fields& above, const Fields& beside);

// Two kinds of numbers that may be labels: 0, 1, 2, ... or 1, 2, 3, ...; and node numbers.
bool counts_up(const Fields& labels);
bool rise_in_whole_numbers(const Fields& labels);

// How well a sheet passes for a list of entries.
enum class Fit { kNone, kPoor, kGood, kCertain };

inline constexpr Index kTripletWidth = 3, kAbaqusWidth = 5;

// Whether it names a row, a column, and more than the value.
bool is_header_of_wide_list(const Fields& header);

bool has_header_of_list(const Sheet& sheet);
Fit fit_as_list(const Sheet& sheet);
FileMatrix read_list(Lines& lines, const Sheet& sheet);

}  // namespace densesi
