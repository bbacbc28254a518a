// The lines of a text file, whatever its encoding and line ends.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/failure.hpp"
#include "files/numbers.hpp"

namespace densesi {

// A line that is neither blank nor a comment, without any comment at its end.
struct Row {
  Index number;
  std::string_view text;
};

class Lines {
 public:
  Lines(std::string path, std::string bytes);
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  std::optional<std::string_view> next();  // without its end
  std::optional<std::string_view> next_filled();
  std::optional<Row> next_row();
  void rewind() { position_ = number_ = 0; }
  const std::string& path() const { return path_; }
  std::string_view whole() const { return text_; }

  // The line that refusals and notes name: the last one read, unless another is pointed at.
  Index number() const { return number_; }
  void point_at(Index number) { number_ = number; }

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... cause) const {
    fail(fault::kWrongInput, place(), cause...);
  }
  template <class... Parts>
  void note(const Parts&... remark) {
    notes_.push_back(text(place(), remark...));
  }
  const std::vector<std::string>& notes() const { return notes_; }

  // Nothing but a line end shows that the last number is whole.
  void note_open_end();

  // These refuse what is not a finite number. The digits of each value() are counted.
  Index integer(std::string_view field) const;
  Real value(std::string_view field);
  std::complex<Real> complex_value(std::string_view field);
  Real value_in_field(std::string_view field);  // as value(), for one that has as many digits as its field holds

  // Of the values since the last call, which are those of this matrix.
  Rounding take_rounding(const Sparse& matrix) { return std::exchange(digits_, {}).rounding_of(matrix); }

 private:
  std::string place() const { return text(path_, ":", std::max<Index>(number_, 1), ": "); }
  Real real(std::string_view field) const;

  std::string path_, text_;
  Index position_ = 0, number_ = 0;
  std::vector<std::string> notes_;
  PrintedDigits digits_;
};

std::string_view without_comment(std::string_view line);

// The line without its comment, trimmed. Empty if only separators are left.
std::string_view data_in(std::string_view line);

std::string_view trimmed(std::string_view field);
std::string lower_case(std::string_view field);
inline bool starts_with(std::string_view whole, std::string_view start) {
  return whole.substr(0, start.size()) == start;
}

// Fit for a message of one line.
std::string excerpt(std::string_view field);

}  // namespace densesi
