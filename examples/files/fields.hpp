// Splits lines of numbers, which blanks, semicolons or commas separate.
#pragma once

#include "files/contents.hpp"

namespace densesi {

using Fields = std::vector<std::string_view>;

Fields split(std::string_view line, std::string_view separators);

class FieldReader {
 public:
  explicit FieldReader(Lines& lines) : lines_(lines) {}

  // The next line with data, which must have count fields; form names them. Nothing at the end of the file.
  std::optional<Fields> next(Index count, const char* form);

  // Refuses a file in which every comma may as well separate thousands.
  void require_clear_commas() const;

 private:
  void note_comma(std::string_view field);

  Lines& lines_;
  bool surely_decimal_ = false;
  Index doubtful_line_ = 0;
  std::string_view doubtful_field_;
};

}  // namespace densesi
