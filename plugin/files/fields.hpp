// Splits lines of numbers, which blanks, semicolons or commas separate.
#pragma once

#include "files/lines.hpp"

namespace densesi {

using Fields = std::vector<std::string_view>;

// Trimmed, and without the empty ones. Nothing separates between double quotes.
Fields split(std::string_view line, std::string_view separators);

// Text, as against a number or what programs write in place of one.
bool is_word(std::string_view field);

// Without their quotes. How many fields are expected, if that is known, helps to tell what a comma means.
Fields fields_of(std::string_view line, Index expected = 0);

// With the blank ones, and without their quotes. A separator of 0 stands for blanks, which leave no cell blank.
Fields cells_of(std::string_view line, char separator);

// Holds the lines of one file to their form, and to one decimal mark.
class FieldReader {
 public:
  explicit FieldReader(Lines& lines) : lines_(lines) {}

  // The row must have count fields; form names them. Refusals then point at this row.
  Fields read(const Row& row, Index count, const char* form);

  // The same for a row that is split already.
  void accept(const Row& row, const Fields& fields);

  // Of the next row, or nothing at the end of the file.
  std::optional<Fields> next(Index count, const char* form);

  // Refuses a file in which a decimal mark may as well separate thousands.
  void require_clear_marks();

 private:
  struct Mark {
    char sign;
    Row first{0, ""};  // the first number that has it
    bool surely_decimal = false;
  };
  void watch(Mark& mark, std::string_view field) const;

  Lines& lines_;
  Mark comma_{','}, point_{'.'};
  bool semicolons_ = false;
};

}  // namespace densesi
