// Tables whose zeros, or one of whose triangles, are left blank.

#include "files/grid.hpp"
#include "files/plain_text.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// Where the matrix lies in a grid, and the row and the column of its labels. Those are -1 if there are none.
struct Box {
  Index top, left, height, width;
  Index header = -1, labels = -1;
};

Fields cells_along(const CellGrid& grid, Index i, Index j, Index down, Index right, Index count) {
  Fields cells;
  for (Index k = 0; k < count; ++k) cells.push_back(grid(i + k * down, j + k * right));
  return cells;
}

Box box_of_numbers(const CellGrid& grid) {
  Index top = grid.height(), left = grid.width, bottom = 0, right = 0;
  for (Index i = 0; i < grid.height(); ++i) {
    Index first = 0, end = length(grid.cells[i]);
    while (first < end && !grid.is_number(i, first)) ++first;
    while (first < end && !grid.is_number(i, end - 1)) --end;
    if (first == end) continue;
    top = std::min(top, i), bottom = i + 1, left = std::min(left, first), right = std::max(right, end);
  }
  return {top, left, bottom - top, right - left};
}

// The first row and column of numbers are labels if they rise as node numbers do, and a square is left without them.
Box without_numbered_labels(const CellGrid& grid, const Box& box) {
  const Index both = box.height == box.width && !grid.is_number(box.top, box.left) ? 1 : 0;
  const Index down = box.height - box.width == 1 ? 1 : both, right = box.width - box.height == 1 ? 1 : both;
  const Box inner{box.top + down,    box.left + right,        box.height - down,
                  box.width - right, down > 0 ? box.top : -1, right > 0 ? box.left : -1};
  const bool labelled =
      (down == 0 || rise_in_whole_numbers(cells_along(grid, box.top, inner.left, 0, 1, inner.width))) &&
      (right == 0 || rise_in_whole_numbers(cells_along(grid, inner.top, box.left, 1, 0, inner.height)));
  return labelled ? inner : box;
}

void find_worded_labels(const CellGrid& grid, Box& box) {
  const auto are_labels = [](const Fields& cells) { return std::all_of(cells.begin(), cells.end(), is_label_text); };
  for (Index i = box.top - 1; box.header < 0 && i >= 0; --i) {
    if (are_labels(cells_along(grid, i, box.left, 0, 1, box.width))) box.header = i;
  }
  for (Index j = box.left - 1; box.labels < 0 && j >= 0; --j) {
    if (are_labels(cells_along(grid, box.top, j, 1, 0, box.height))) box.labels = j;
  }
}

// The first and the last unknowns may have no entry, as those without mass. Their labels tell them from a margin;
// without labels, the table must fill its sheet.
void take_in_empty_unknowns(const CellGrid& grid, Box& box) {
  const bool labelled = box.header >= 0 || box.labels >= 0;
  const bool fills_sheet = grid.height() - (box.top - box.left) == grid.width && (box.top == box.left || box.left == 0);
  const auto is_unknown = [&](Index i, Index j) {
    if (i <= box.header || j <= box.labels || i >= grid.height() || j >= grid.width) return false;
    if (!labelled) return fills_sheet && grid.is_blank(i);
    return (box.header < 0 || grid.is_label(box.header, j)) && (box.labels < 0 || grid.is_label(i, box.labels));
  };
  while (is_unknown(box.top - 1, box.left - 1)) --box.top, --box.left, ++box.height, ++box.width;
  while (is_unknown(box.top + box.height, box.left + box.width)) ++box.height, ++box.width;
}

bool has_blank(const CellGrid& grid, const Box& box) {
  for (Index i = 0; i < box.height; ++i) {
    for (Index j = 0; j < box.width; ++j) {
      if (grid(box.top + i, box.left + j).empty()) return true;
    }
  }
  return false;
}

// Text there may be a damaged last row or column.
bool has_text_after(const CellGrid& grid, const Box& box) {
  for (Index i = box.top; i < grid.height(); ++i) {
    for (Index j = box.left + (i < box.top + box.height ? box.width : 0); j < grid.width; ++j) {
      if (!grid(i, j).empty()) return true;
    }
  }
  return false;
}

// Blanks around a full table are its margin, unless labels say otherwise.
std::optional<Box> box_with_blanks(const CellGrid& grid) {
  Box box = box_of_numbers(grid);
  if (box.height < 1) return std::nullopt;
  box = without_numbered_labels(grid, box);
  if (box.height != box.width || box.height < 1) return std::nullopt;
  find_worded_labels(grid, box);
  if (box.header >= 0 || box.labels >= 0 || has_blank(grid, box)) take_in_empty_unknowns(grid, box);
  return has_blank(grid, box) && !has_text_after(grid, box) ? std::optional(box) : std::nullopt;
}

// What the blanks of a square stand for.
struct Blanks {
  bool above = true, below = true;  // nothing is written on that side of the diagonal
  bool zeros_are_written = false;
  std::optional<std::pair<Index, Index>> unmatched,
      on_diagonal;  // a blank that faces a number; and one that is its own image
};

Blanks blanks_in(const CellGrid& grid, const Box& box) {
  Blanks blanks;
  for (Index i = 0; i < box.height; ++i) {
    for (Index j = 0; j < box.width; ++j) {
      const std::string_view cell = grid(box.top + i, box.left + j), image = grid(box.top + j, box.left + i);
      if (!cell.empty()) {
        blanks.above = blanks.above && j <= i, blanks.below = blanks.below && j >= i;
        blanks.zeros_are_written = blanks.zeros_are_written || parse_real(cell) == 0.0;
      } else if (i == j && !blanks.on_diagonal) {
        blanks.on_diagonal = {i, j};
      } else if (!image.empty() && parse_real(image) != 0.0 && !blanks.unmatched) {
        blanks.unmatched = {i, j};
      }
    }
  }
  return blanks;
}

// Tabs that only align the fields of a list leave each line equally many.
bool rows_are_equally_full(const CellGrid& grid, const Box& box) {
  const auto blanks_of = [&](Index i) {
    const Fields cells = cells_along(grid, box.top + i, box.left, 0, 1, box.width);
    return std::count(cells.begin(), cells.end(), "");
  };
  return indices_where(box.height, [&](Index i) { return blanks_of(i) != blanks_of(0); }).empty();
}

// Spares a long list the search. A table's row has a separator for each column.
bool is_too_long_for_a_table(Lines& lines, char separator) {
  constexpr Index kLinesOfTitle = 20;
  Index height = 0, width = 0;
  for (lines.rewind(); const auto line = lines.next();) {
    height += data_in(*line).empty() ? 0 : 1;
    width = std::max<Index>(width, std::count(line->begin(), line->end(), separator));
  }
  return height > width + kLinesOfTitle;
}

bool is_under_header_of_list(const CellGrid& grid, const Box& box) {
  const auto names = [&](const char* stem) {
    return !indices_where(grid.width, [&](Index j) { return lower_case(grid(box.header, j)) == stem; }).empty();
  };
  return names("value") || (names("row") && (names("col") || names("column")));
}

FileMatrix read_box(Lines& lines, const CellGrid& grid, const Box& box, bool mirrored) {
  FieldReader reader(lines);
  EntryList entries(refusal_of(lines), box.height, box.width, mirrored ? Symmetry::kHermitian : Symmetry::kGeneral);
  for (Index i = 0; i < box.height; ++i) {
    const Fields cells = cells_along(grid, box.top + i, box.left, 0, 1, box.width);
    reader.accept(grid.rows[box.top + i], cells);
    for (Index j = 0; j < box.width; ++j) {
      if (cells[j].empty()) continue;
      const std::complex<Real> value = lines.complex_value(cells[j]);
      entries.add(i + 1, j + 1, value.real(), value.imag());
    }
  }
  reader.require_clear_marks();
  lines.point_at(grid.rows[box.top].number);
  lines.note("the blank cells of this table of order ", box.height, " are taken as zeros",
             mirrored ? ", and its one triangle is mirrored" : "");
  const Fields above = cells_along(grid, box.header, box.left, 0, 1, box.header < 0 ? 0 : box.width);
  return labelled_table(lines, entries.take(), above,
                        box.labels < 0 ? above : cells_along(grid, box.top, box.labels, 1, 0, box.height));
}

}  // namespace

std::optional<FileMatrix> read_table_with_blanks(Lines& lines) {
  const char separator = separator_of(lines);
  if (separator == 0 || is_too_long_for_a_table(lines, separator)) return std::nullopt;
  CellGrid grid = read_grid(lines, separator);
  std::optional<Box> box = box_with_blanks(grid);
  if (!box) {
    grid.drop_blank_rows();
    box = box_with_blanks(grid);
  }
  if (!box || is_under_header_of_list(grid, *box)) return std::nullopt;

  const Blanks blanks = blanks_in(grid, *box);
  const bool mirrored = blanks.above != blanks.below && blanks.unmatched;
  const auto lost = blanks.unmatched && !mirrored ? blanks.unmatched
                    : blanks.zeros_are_written    ? blanks.on_diagonal
                                                  : std::nullopt;
  if (!lost) return read_box(lines, grid, *box, mirrored);
  if (rows_are_equally_full(grid, *box)) return std::nullopt;
  lines.point_at(grid.rows[box->top + lost->first].number);
  lines.refuse("the entry (", lost->first + 1, ", ", lost->second + 1, ") is blank, but ",
               lost->first == lost->second ? "other zeros are written out" : "its mirror image is not", ". Fill it in");
}

}  // namespace densesi
