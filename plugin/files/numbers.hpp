// Numbers as programs and people write them, and what their digits tell.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "matrix/sparse.hpp"

namespace densesi {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool ends_mantissa(char letter) { return is_digit(letter) || letter == '.'; }

// With a decimal point or comma, and any of Fortran's exponents. A number that overflows is infinite.
std::optional<Real> parse_real(std::string_view field);

// The two parts of 1.5-2i or (1.5-2j), as MATLAB and NumPy write them. The second is empty for a real number.
std::pair<std::string_view, std::string_view> complex_parts(std::string_view field);

// How the entries of a matrix were printed.
struct Rounding {
  Real relative = 0;  // the error that this left, against the scale of each row; 0 unless they clearly were rounded
  Index digits = 0;   // significant ones; 0 if the entries are short, or have all that a double holds
  Real least = 0;     // half a unit of the last place, if all have the same decimals

  bool is_single = false;  // they were stored in single precision

  // In fields of one width, a sign or an exponent takes the room of digits. These are the values, without their signs,
  // that have fewer than the most.
  std::unordered_map<Real, Index> fewer_digits{};

  static Rounding of_single_precision();
  bool is_exact() const { return digits == 0 && !is_single; }

  // The most by which an entry may differ from the value that was printed.
  Real error_of(Scalar entry) const;
};

// Tells values that were rounded to be printed from those that are as long as they need to be.
class PrintedDigits {
 public:
  void add(std::string_view number);

  // Of those that were added, this one was printed to fill a field.
  void add_field(std::string_view number);

  Rounding rounding_of(const Sparse& matrix) const;

 private:
  bool is_clearly_rounded() const;
  void allow_for_fields(Rounding& rounding, const Sparse& matrix) const;

  struct Field {
    Real size;
    Index digits, letters;
    bool negative, looks_rounded;
  };
  std::vector<Field> fields_;
  Index count_ = 0;                       // of the values that are not 0
  Index most_ = 0, most_with_zeros_ = 0;  // significant digits, without and with trailing zeros
  Index rounded_ = 0;                     // how many values have the most, and look rounded
  std::string first_rounded_;
  bool varied_ = false;            // not all of those have the same digits
  std::optional<Index> decimals_;  // if all values have so many, and no exponent; else 0
};

}  // namespace densesi
