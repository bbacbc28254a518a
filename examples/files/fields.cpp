#include "files/fields.hpp"

#include <algorithm>

namespace densesi {

Fields split(std::string_view line, std::string_view separators) {
  Fields fields;
  for (std::size_t begin = 0; (begin = line.find_first_not_of(separators, begin)) != std::string_view::npos;) {
    fields.push_back(line.substr(begin, line.find_first_of(separators, begin) - begin));
    begin += fields.back().size();
  }
  return fields;
}

std::optional<Fields> FieldReader::next(Index count, const char* form) {
  const auto line = lines_.next_with_data();
  if (!line) return std::nullopt;
  // A comma is a decimal one if it lies inside a field and the fields come out right without it.
  Fields fields = split(*line, " \t;");
  const bool at_edge = std::any_of(fields.begin(), fields.end(),
                                   [](std::string_view field) { return field.front() == ',' || field.back() == ','; });
  const bool later_fields_only = fields.size() > 1 && fields[0].find(',') == std::string_view::npos;
  if (at_edge || (length(fields) != count && !later_fields_only)) fields = split(*line, " \t;,");
  if (length(fields) != count) {
    lines_.refuse("expected ", form, " but found ", fields.size(), " field", fields.size() == 1 ? "" : "s", " in ",
                  excerpt(*line));
  }
  for (std::string_view field : fields) note_comma(field);
  return fields;
}

void FieldReader::note_comma(std::string_view field) {
  const std::size_t comma = field.find(',');
  if (comma == std::string_view::npos) return;
  const std::size_t start = field.find_first_not_of("+-");
  const bool like_thousands = field.size() == comma + 4 && comma - start <= 3 && field[start] != '0' &&
                              field.find_first_not_of("0123456789,", start) == std::string_view::npos;
  surely_decimal_ = surely_decimal_ || !like_thousands;
  if (doubtful_line_ > 0) return;
  doubtful_line_ = lines_.number();
  doubtful_field_ = field;
}

void FieldReader::require_clear_commas() const {
  if (doubtful_line_ == 0 || surely_decimal_) return;
  lines_.refuse_line(doubtful_line_, "the comma in ", excerpt(doubtful_field_),
                     " may mark decimals or thousands. Write the numbers with a decimal point");
}

}  // namespace densesi
