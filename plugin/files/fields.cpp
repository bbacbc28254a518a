#include "files/fields.hpp"

#include <algorithm>

namespace densesi {
namespace {

bool contains(std::string_view field, char letter) { return field.find(letter) != std::string_view::npos; }

bool is_quoted(std::string_view field) { return field.size() > 1 && field.front() == '"' && field.back() == '"'; }

std::string_view unquoted(std::string_view field) {
  return is_quoted(field) ? trimmed(field.substr(1, field.size() - 2)) : field;
}

// Calls take(field) for each, trimmed. Nothing separates between double quotes.
template <class Take>
void for_fields(std::string_view line, std::string_view separators, const Take& take) {
  bool quoted = false;
  for (std::size_t begin = 0, end = 0; end <= line.size(); ++end) {
    if (end < line.size()) {
      quoted = quoted != (line[end] == '"');
      if (quoted || std::find(separators.begin(), separators.end(), line[end]) == separators.end()) continue;
    }
    take(trimmed(line.substr(begin, end - begin)));
    begin = end + 1;
  }
}

// A comma is a decimal one if it lies inside a number and the fields come out right without it.
bool commas_separate(std::string_view line, Index expected) {
  if (!contains(line, ',')) return false;
  const Fields kept = split(line, " \t;");
  const auto any = [&](const auto& holds) { return std::any_of(kept.begin(), kept.end(), holds); };
  if (kept.size() > 1 && split(line, ";").size() > 1 && !any([](auto field) { return field.back() == ','; }))
    return false;
  if (any([](auto field) { return field.front() == ',' || field.back() == ','; })) return true;
  if (length(kept) == expected) return false;
  if (kept.size() == 1) return true;
  if (!contains(kept[0], ',') && !is_word(kept[0])) return false;
  return expected > 0 || split(line, " \t,").size() == 3 ||
         any([](auto field) { return contains(field, ',') && split(field, ",").size() > 1 && !parse_real(field); });
}

}  // namespace

Fields split(std::string_view line, std::string_view separators) {
  Fields fields;
  for_fields(line, separators, [&](std::string_view field) {
    if (!field.empty()) fields.push_back(field);
  });
  return fields;
}

Fields cells_of(std::string_view line, char separator) {
  Fields cells;
  for_fields(line, separator == 0 ? " \t" : std::string_view(&separator, 1), [&](std::string_view cell) {
    if (separator != 0 || !cell.empty()) cells.push_back(unquoted(cell));
  });
  return cells;
}

bool is_word(std::string_view field) {
  if (is_quoted(field)) field = field.substr(1, field.size() - 2);
  const std::string lower = lower_case(field);
  return !parse_real(complex_parts(field).first) && !contains(field, '#') && lower != "na" && lower != "n/a";
}

Fields fields_of(std::string_view line, Index expected) {
  const Fields cells = split(line, commas_separate(line, expected) ? "\t;," : "\t;");
  Fields fields;
  for (std::string_view cell : cells) {
    // A label may have blanks in it, and so may a number between semicolons: it is then refused, and not taken for two.
    const bool whole =
        !contains(cell, ' ') ||
        (cells.size() > 1 && (is_word(cell.substr(0, cell.find(' '))) || (cells.size() > 2 && contains(line, ';'))));
    for (std::string_view field : whole ? Fields{cell} : split(cell, " ")) {
      field = unquoted(field);
      if (!field.empty()) fields.push_back(field);
    }
  }
  return fields;
}

Fields FieldReader::read(const Row& row, Index count, const char* form) {
  lines_.point_at(row.number);
  Fields fields = fields_of(row.text, count);
  if (length(fields) != count) {
    lines_.refuse("expected ", form, " but found ", fields.size(), " field", fields.size() == 1 ? "" : "s", " in ",
                  excerpt(row.text));
  }
  accept(row, fields);
  return fields;
}

void FieldReader::accept(const Row& row, const Fields& fields) {
  lines_.point_at(row.number);
  for (std::string_view field : fields) watch(comma_, field), watch(point_, field);
  semicolons_ = semicolons_ || contains(row.text, ';');
}

std::optional<Fields> FieldReader::next(Index count, const char* form) {
  const std::optional<Row> row = lines_.next_row();
  return row ? std::optional(read(*row, count, form)) : std::nullopt;
}

void FieldReader::watch(Mark& mark, std::string_view field) const {
  const std::size_t at = mark.surely_decimal ? std::string_view::npos : field.find(mark.sign);
  if (at == std::string_view::npos || is_word(field)) return;
  const std::size_t start = field.find_first_not_of("+-");
  const bool like_thousands = field.size() == at + 4 && at - start <= 3 && field[start] != '0' &&
                              field.find_first_not_of("0123456789,.", start) == std::string_view::npos;
  mark.surely_decimal = !like_thousands;
  if (mark.first.number == 0) mark.first = {lines_.number(), field};
}

void FieldReader::require_clear_marks() {
  const Row &comma = comma_.first, &point = point_.first;
  if (comma.number > 0) {
    lines_.point_at(comma.number);
    const char* way_out = ". Write all numbers with a decimal point, and no mark for thousands";
    if (point.number > 0) {
      lines_.refuse(excerpt(comma.text), " has a comma, but ", excerpt(point.text), " in line ", point.number,
                    " has a point", way_out);
    }
    if (!comma_.surely_decimal) {
      lines_.refuse("the comma in ", excerpt(comma.text), " may mark decimals or thousands", way_out);
    }
  } else if (point.number > 0 && !point_.surely_decimal && semicolons_) {
    lines_.point_at(point.number);
    lines_.note("the point in ", excerpt(point.text), " is taken to mark decimals, not thousands");
  }
}

}  // namespace densesi
