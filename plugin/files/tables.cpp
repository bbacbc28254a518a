// Dense tables, as NumPy, MATLAB, R and spreadsheets write them, with or without labels.

#include <algorithm>

#include "files/plain_text.hpp"

namespace densesi {
namespace {

Fields last_fields(const Fields& fields, Index count) {
  return {fields.end() - std::min(count, length(fields)), fields.end()};
}

Fields first_column(const Sheet& sheet, Index first_row) {
  Fields column;
  for (Index i = first_row; i < length(sheet.rows); ++i) {
    const Fields fields = fields_of(sheet.rows[i].text, sheet.width);
    column.push_back(fields.empty() ? "" : fields[0]);
  }
  return column;
}

// Labels that are numbers must be told from a first row whose first cell is damaged. That they are also those of the
// rows is not enough, since a symmetric matrix repeats its first row in its first column.
std::optional<TableShape> shape_under_numbers(const Sheet& sheet) {
  const Index order = length(sheet.rows) - 1;
  const Fields top = fields_of(sheet.rows[0].text), labels = last_fields(top, order);
  if (order < 2 || length(labels) < order) return std::nullopt;
  if (sheet.width == order && length(top) == order && counts_up(labels)) return TableShape{order, true, false};
  const bool has_corner = length(top) == order || (length(top) == order + 1 && is_word(top[0]));
  const bool like_rows = rise_in_whole_numbers(labels) && labels == first_column(sheet, 1);
  if (sheet.width == order + 1 && has_corner && (counts_up(labels) || like_rows)) {
    return TableShape{order, true, true};
  }
  return std::nullopt;
}

Fields column_labels(const Sheet& sheet, const TableShape& shape) {
  const Fields header = shape.first_row_is_header ? fields_of(sheet.rows[0].text) : sheet.header;
  return length(header) == shape.order || length(header) == sheet.width ? last_fields(header, shape.order) : Fields{};
}

}  // namespace

bool counts_up(const Fields& labels) {
  const Index first = labels[0] == "0" ? 0 : 1;
  for (Index k = 0; k < length(labels); ++k) {
    if (labels[k] != std::to_string(first + k)) return false;
  }
  return true;
}

bool rise_in_whole_numbers(const Fields& labels) {
  const auto is_whole = [](std::string_view label) {
    return !label.empty() && std::all_of(label.begin(), label.end(), is_digit);
  };
  const auto falls = [](std::string_view a, std::string_view b) {
    return std::pair(a.size(), a) >= std::pair(b.size(), b);
  };
  return std::all_of(labels.begin(), labels.end(), is_whole) &&
         std::adjacent_find(labels.begin(), labels.end(), falls) == labels.end();
}

FileMatrix labelled_table(const Lines& lines, Sparse matrix, const Fields& above, const Fields& beside) {
  if (are_in_other_order(above, beside)) {
    lines.refuse("the rows and the columns have the same labels in different orders. Sort them alike");
  }
  FileMatrix table(std::move(matrix));
  table.labels.assign(beside.begin(), beside.end());
  return table;
}

std::optional<TableShape> shape_as_table(const Sheet& sheet) {
  const Index height = length(sheet.rows);
  if (std::abs(height - sheet.width) > 1) return std::nullopt;
  if (const auto shape = shape_under_numbers(sheet)) return shape;
  if (height == sheet.width) return TableShape{height, false, false};
  if (height > sheet.width || height < 2) return std::nullopt;
  const TableShape labelled{height, false, true};
  const Fields labels = first_column(sheet, 0);
  const bool has_labels = std::all_of(labels.begin(), labels.end(), is_word) || !column_labels(sheet, labelled).empty();
  return has_labels ? std::optional(labelled) : std::nullopt;
}

bool is_symmetric_table(const Sheet& sheet, const TableShape& shape) {
  std::vector<Fields> rows;
  for (auto row = sheet.rows.end() - shape.order; row != sheet.rows.end(); ++row) {
    rows.push_back(last_fields(fields_of(row->text, sheet.width), shape.order));
    if (length(rows.back()) < shape.order) return false;
  }
  for (Index i = 0; i < shape.order; ++i) {
    for (Index j = 0; j < i; ++j) {
      if (parse_real(rows[i][j]) != parse_real(rows[j][i])) return false;
    }
  }
  return true;
}

FileMatrix read_table(Lines& lines, const Sheet& sheet, const TableShape& shape) {
  const Index first_row = shape.first_row_is_header ? 1 : 0, first_col = shape.first_column_is_labels ? 1 : 0;
  const std::string form = text(first_col > 0 ? "a label and " : "", shape.order, " numbers");
  FieldReader reader(lines);
  EntryList entries(refusal_of(lines), shape.order, shape.order, Symmetry::kGeneral);
  for (Index i = 0; i < shape.order; ++i) {
    const Fields fields = reader.read(sheet.rows[first_row + i], sheet.width, form.c_str());
    for (Index j = 0; j < shape.order; ++j) {
      const std::complex<Real> value = lines.complex_value(fields[first_col + j]);
      entries.add(i + 1, j + 1, value.real(), value.imag());
    }
  }
  reader.require_clear_marks();

  lines.point_at(sheet.rows[0].number);
  if (shape.first_row_is_header)
    lines.note("these numbers are taken as labels, which leaves a table of order ", shape.order);
  const Fields above = column_labels(sheet, shape), beside = first_col > 0 ? first_column(sheet, first_row) : above;
  return labelled_table(lines, entries.take(), above, beside);
}

}  // namespace densesi
