// The contents of a file, whatever its compression, encoding and line ends.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/failure.hpp"
#include "base/scalar.hpp"

namespace densesi {

// Unpacked, if the file is gzipped.
std::string read_bytes(const std::string& path);

class Lines {
 public:
  Lines(std::string path, std::string bytes);
  Lines(const Lines&) = delete;
  Lines& operator=(const Lines&) = delete;

  // The next line without its end; and the next that is neither blank nor a comment, trimmed.
  std::optional<std::string_view> next();
  std::optional<std::string_view> next_with_data();
  void rewind() { position_ = number_ = 0; }
  Index number() const { return number_; }

  template <class... Parts>
  [[noreturn]] void refuse_line(Index line, const Parts&... cause) const {
    fail(PETSC_ERR_FILE_UNEXPECTED, path_, ":", std::max<Index>(line, 1), ": ", cause...);
  }
  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... cause) const {
    refuse_line(number_, cause...);
  }

  // These refuse what is not a number. A real may have a decimal comma, or any of Fortran's exponents.
  Index integer(std::string_view field) const;
  Real real(std::string_view field) const;

 private:
  std::string path_, text_;
  Index position_ = 0, number_ = 0;
};

std::string_view trimmed(std::string_view field);
std::string lower_case(std::string_view field);

// Fit for a message of one line.
std::string excerpt(std::string_view field);

}  // namespace densesi
