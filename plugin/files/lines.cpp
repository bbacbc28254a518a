#include "files/lines.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace densesi {
namespace {

bool is_line_end(char letter) { return letter == '\n' || letter == '\r'; }
bool is_separator(char letter) { return letter == ' ' || letter == '\t' || letter == ',' || letter == ';'; }

// Numbers and keywords are ASCII, but for a no-break space or a typeset minus. Any other character needs only a
// stand-in.
std::string from_utf16(std::string_view bytes, std::size_t low) {
  std::string narrow;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const int code = static_cast<unsigned char>(bytes[i + low]) + 256 * static_cast<unsigned char>(bytes[i + 1 - low]);
    if (code != 0xFEFF) narrow += code == 0xA0 ? ' ' : code == 0x2212 ? '-' : code > 0xFF ? '?' : bytes[i + low];
  }
  return narrow;
}

std::string from_utf8(std::string bytes) {
  if (starts_with(bytes, "\xEF\xBB\xBF")) bytes.erase(0, 3);
  for (const auto& [wide, narrow] : {std::pair("\xC2\xA0", "  "), std::pair("\xE2\x88\x92", "  -")}) {
    for (std::size_t at = 0; (at = bytes.find(wide, at)) != std::string::npos;) {
      bytes.replace(at, std::string_view(wide).size(), narrow);
    }
  }
  return bytes;
}

std::string as_single_bytes(std::string bytes) {
  const bool marked = starts_with(bytes, "\xFF\xFE") || starts_with(bytes, "\xFE\xFF");
  const bool unmarked = bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0);
  if (!marked && !unmarked) return from_utf8(std::move(bytes));
  return from_utf16(bytes, starts_with(bytes, "\xFE\xFF") || bytes[0] == 0 ? 1 : 0);
}

// #DIV/0!, #NAME?, #N/A and their translations fill a cell, so another cell or the end of the line follows.
bool starts_with_cell_error(std::string_view rest) {
  const std::string_view cell = rest.substr(0, rest.find_first_of(" \t,;")), after = rest.substr(cell.size());
  const bool shouts = cell.size() > 3 && (cell.back() == '!' || cell.back() == '?') &&
                      std::none_of(cell.begin(), cell.end(), [](char c) { return c >= 'a' && c <= 'z'; });
  const bool prose_follows = after.size() > 1 && after[0] == ' ' && after[1] >= 'A';
  return cell[0] == '#' && (shouts || cell == "#N/A" || cell == "#NV") && !prose_follows;
}

// A '#' or '%' inside a field belongs to it, as in 1.#INF or 50%. So does the lone one in '50 %'.
std::size_t start_of_comment(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '!') return at;
    if ((line[at] != '#' && line[at] != '%') || (at > 0 && !is_separator(line[at - 1]))) continue;
    const bool percent = line.substr(at) == "%" && at > 1 && line[at - 1] == ' ' && is_digit(line[at - 2]);
    if (!percent && !starts_with_cell_error(line.substr(at))) return at;
    at = std::min(line.size(), line.find_first_of(" \t,;", at));
  }
  return line.size();
}

}  // namespace

Lines::Lines(std::string path, std::string bytes) : path_(std::move(path)), text_(as_single_bytes(std::move(bytes))) {
  if (!text_.empty() && text_.back() == '\x1A') text_.pop_back();  // the end mark of DOS
  // Excel's way to name the separator, on a first line that is no part of the data.
  if (text_.size() > 5 && lower_case(text_.substr(0, 4)) == "sep=" && !is_line_end(text_[4]) && is_line_end(text_[5])) {
    const char separator = text_[4];
    if (separator != ' ' && separator != ',') std::replace(text_.begin(), text_.end(), separator, ';');
    text_.erase(0, 5);
  }
}

std::optional<std::string_view> Lines::next() {
  if (position_ >= length(text_)) return std::nullopt;
  const auto begin = text_.begin() + position_;
  const Index size = std::find_if(begin, text_.end(), is_line_end) - begin;
  const std::string_view line(&*begin, size);
  position_ += size + (text_.compare(position_ + size, 2, "\r\n") == 0 ? 2 : 1);
  ++number_;
  return line;
}

std::optional<std::string_view> Lines::next_filled() {
  std::optional<std::string_view> line;
  while ((line = next()) && trimmed(*line).empty()) {
  }
  return line;
}

std::optional<Row> Lines::next_row() {
  while (const auto line = next()) {
    if (const std::string_view data = data_in(*line); !data.empty()) return Row{number_, data};
  }
  return std::nullopt;
}

void Lines::note_open_end() {
  const std::string_view last = whole().substr(text_.find_last_of("\r\n") + 1);
  if (last.empty() || !ends_mantissa(last.back()) || data_in(last) != trimmed(last)) return;
  for (rewind(); next();) {
  }
  note("the file has no line end after ", excerpt(last.substr(last.find_last_of(" \t;") + 1)),
       ", so it may be cut short in that number");
}

Index Lines::integer(std::string_view field) const {
  Index whole = 0;
  const auto [end, status] = std::from_chars(field.begin(), field.end(), whole);
  if (status == std::errc() && end == field.end()) return whole;
  if (field.find(',') == std::string_view::npos) {  // MATLAB and NumPy write indices as reals
    const Real number = real(field);
    if (number == std::floor(number) && std::abs(number) < 1e15) return static_cast<Index>(number);
  }
  refuse(excerpt(field), " is not a whole number of usable size");
}

Real Lines::value(std::string_view field) {
  const Real number = real(field);
  digits_.add(field);
  return number;
}

Real Lines::value_in_field(std::string_view field) {
  const Real number = value(field);
  digits_.add_field(field);
  return number;
}

std::complex<Real> Lines::complex_value(std::string_view field) {
  const auto [real_part, imaginary_part] = complex_parts(field);
  return {value(real_part), imaginary_part.empty() ? 0 : value(imaginary_part)};
}

Real Lines::real(std::string_view field) const {
  const std::optional<Real> number = parse_real(field);
  if (!number) refuse(excerpt(field), " is not a number");
  if (!std::isfinite(*number)) refuse(excerpt(field), " is not a finite number");
  return *number;
}

std::string_view without_comment(std::string_view line) { return line.substr(0, start_of_comment(line)); }

std::string_view data_in(std::string_view line) {
  line = trimmed(line);
  const std::string_view data = trimmed(without_comment(line));
  return data.find_first_not_of(",; \t\"") == std::string_view::npos || starts_with(data, "**") ? "" : data;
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
