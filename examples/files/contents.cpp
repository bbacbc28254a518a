#include "files/contents.hpp"

#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <memory>

namespace densesi {
namespace {

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

// Numbers and keywords are ASCII, so any other character needs only a stand-in.
std::string as_single_bytes(std::string bytes) {
  const auto starts_with = [&](const char* mark) { return bytes.rfind(mark, 0) == 0; };
  if (starts_with("\xEF\xBB\xBF")) return bytes.erase(0, 3);
  const bool marked = starts_with("\xFF\xFE") || starts_with("\xFE\xFF");
  const bool unmarked = bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0);
  if (!marked && !unmarked) return bytes;
  const std::size_t low = starts_with("\xFE\xFF") || bytes[0] == 0 ? 1 : 0;
  std::string narrow;
  for (std::size_t i = marked ? 2 : 0; i + 1 < bytes.size(); i += 2) {
    const char letter = bytes[i + low];
    narrow += bytes[i + 1 - low] != 0 ? '?' : letter == '\xA0' ? ' ' : letter;
  }
  return narrow;
}

std::string_view without_plus(std::string_view field) {
  return field.size() > 1 && field[0] == '+' && field[1] != '-' ? field.substr(1) : field;
}

}  // namespace

std::string read_bytes(const std::string& path) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) fail(PETSC_ERR_FILE_OPEN, path, ": cannot open the file (", std::strerror(errno), ")");
  std::string bytes, chunk(1 << 16, '\0');
  for (int count = 0; (count = gzread(file.get(), chunk.data(), chunk.size())) > 0;) bytes.append(chunk, 0, count);
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) fail(PETSC_ERR_FILE_READ, path, ": cannot read the file (", std::strerror(errno), ")");
  if (status != Z_OK) {
    fail(PETSC_ERR_FILE_READ, path, ": the gzip data is ", status == Z_BUF_ERROR ? "cut short" : "damaged", " after ",
         bytes.size(), " bytes. Copy the file again");
  }
  return bytes;
}

Lines::Lines(std::string path, std::string bytes) : path_(std::move(path)), text_(as_single_bytes(std::move(bytes))) {
  for (std::size_t at = 0; (at = text_.find("\xC2\xA0", at)) != std::string::npos;)
    text_.replace(at, 2, "  ");                                    // no-break spaces
  if (!text_.empty() && text_.back() == '\x1A') text_.pop_back();  // the end mark of DOS
}

std::optional<std::string_view> Lines::next() {
  if (position_ >= length(text_)) return std::nullopt;
  const auto begin = text_.begin() + position_;
  const Index size = std::find_if(begin, text_.end(), [](char c) { return c == '\n' || c == '\r'; }) - begin;
  const std::string_view line(&*begin, size);
  position_ += size + (text_.compare(position_ + size, 2, "\r\n") == 0 ? 2 : 1);
  ++number_;
  return line;
}

std::optional<std::string_view> Lines::next_with_data() {
  while (const auto line = next()) {
    const std::string_view data = trimmed(line->substr(0, line->find_first_of("%#!")));
    if (data.find_first_not_of(",; \t") != std::string_view::npos && data.substr(0, 2) != "**") return data;
  }
  return std::nullopt;
}

Index Lines::integer(std::string_view field) const {
  const std::string_view digits = without_plus(field);
  Index value = 0;
  const auto [end, status] = std::from_chars(digits.begin(), digits.end(), value);
  if (status == std::errc() && end == digits.end()) return value;
  if (field.find(',') == std::string_view::npos) {  // MATLAB and NumPy write indices as reals
    const Real number = real(field);
    if (number == std::floor(number) && std::abs(number) < 1e15) return static_cast<Index>(number);
  }
  refuse(excerpt(field), " is not a whole number of usable size");
}

Real Lines::real(std::string_view field) const {
  std::string plain;
  for (char letter : without_plus(field)) {
    const bool after_mantissa = !plain.empty() && (is_digit(plain.back()) || plain.back() == '.');
    // Fortran drops the letter of an exponent of three digits.
    if (after_mantissa && (letter == '+' || letter == '-') && plain.find('.') != std::string::npos) plain += 'e';
    plain += letter == ',' ? '.' : letter == 'd' || letter == 'D' ? 'e' : letter;
  }
  Real value = 0;
  const char* last = plain.data() + plain.size();
  const auto [end, status] = std::from_chars(plain.data(), last, value);
  if (status == std::errc::invalid_argument || end != last) refuse(excerpt(field), " is not a number");
  const bool underflows = status != std::errc() && lower_case(plain).find("e-") != std::string::npos;
  if (!underflows && (status != std::errc() || !std::isfinite(value)))
    refuse(excerpt(field), " is not a finite number");
  return value;
}

std::string_view trimmed(std::string_view field) {
  const std::size_t begin = field.find_first_not_of(" \t\f");
  return begin == std::string_view::npos ? "" : field.substr(begin, field.find_last_not_of(" \t\f") + 1 - begin);
}

std::string lower_case(std::string_view field) {
  std::string lower(field);
  for (char& letter : lower) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
  return lower;
}

std::string excerpt(std::string_view field) {
  std::string shown(field.substr(0, 40));
  std::replace_if(
      shown.begin(), shown.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return "'" + shown + (field.size() > shown.size() ? "...'" : "'");
}

}  // namespace densesi
