// The cells of a spreadsheet in their places, with the blank ones.
#pragma once

#include "files/fields.hpp"

namespace densesi {

// A word, but not a number with marks for thousands: that is to be refused, and not skipped.
bool is_label_text(std::string_view cell);

struct CellGrid {
  std::vector<Row> rows;  // with those that hold nothing but separators
  std::vector<Fields> cells;
  Index width = 0;

  Index height() const { return length(rows); }

  // Blank beyond the edges.
  std::string_view operator()(Index i, Index j) const {
    return i >= 0 && i < height() && j >= 0 && j < length(cells[i]) ? cells[i][j] : "";
  }
  bool is_number(Index i, Index j) const { return !(*this)(i, j).empty() && !is_label_text((*this)(i, j)); }
  bool is_label(Index i, Index j) const { return is_label_text((*this)(i, j)); }
  bool is_blank(Index i) const { return data_in(rows[i].text).empty(); }
  void drop_blank_rows();
};

// A semicolon, a tab or a comma, as the last line of data has it; or 0 if blanks separate its fields.
char separator_of(Lines& lines);

CellGrid read_grid(Lines& lines, char separator);

}  // namespace densesi
