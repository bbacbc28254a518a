// The text that Nastran's OUTPUT4 writes: dense columns, or sparse ones in strings, with or without BIGMAT.

#include <regex>

#include "files/fields.hpp"
#include "files/op4.hpp"

namespace densesi {
namespace {

struct TextHeader : Op4Header {
  std::size_t width;  // of a number
};

// Four integers, the name, and a format such as 1P,3E23.16, which old versions leave out. Integers of 16
// columns add |I16 to it.
std::optional<TextHeader> op4_header(std::string_view line) {
  constexpr std::size_t kDefaultWidth = 16, kLongestHeader = 100;
  static const std::regex pattern(
      R"(\s*(\d{1,10})\s*([\s-]\d{1,10})\s+(\d\d?)\s+([1-4])(?:(\w{1,8}?)\s*\(?(?:1P,?)?\d\d?[ED]([1-9]\d?)\.\d+\)?(?:\|I16)?|([A-Z]\w{0,7}))\s*)",
      std::regex::icase);
  const std::string start(line.substr(0, kLongestHeader));
  std::smatch match;
  if (!std::regex_match(start, match, pattern)) return std::nullopt;
  const auto number = [&](int k) { return std::abs(std::stol(match.str(k))); };
  return TextHeader{
      {number(1), number(2), number(3), number(4) > 2 ? 2 : 1, number(4) % 2 == 0 ? 2 : 1, match.str(5) + match.str(7)},
      match[6].matched ? static_cast<std::size_t>(number(6)) : kDefaultWidth};
}

class Op4Columns {
 public:
  Op4Columns(Lines& lines, TextHeader header) : lines_(lines), header_(std::move(header)) {}

  // A column beyond the last, with one value of no meaning, ends the matrix.
  std::vector<Triplet> read() {
    for (Indices record = integers(); true; record = integers()) {
      if (record.size() != 3) lines_.refuse("expected 'column row words' but found ", record.size(), " numbers");
      if (record[0] == header_.cols + 1) break;
      record[1] > 0 ? read_values(record[1], record[0], record[2]) : read_strings(record[0], record[2]);
    }
    lines_.next_filled();
    return std::move(entries_);
  }

 private:
  std::string_view next_line() {
    const auto line = lines_.next_filled();
    if (!line) lines_.refuse("the file is cut short in the matrix ", excerpt(header_.name));
    return *line;
  }

  Indices integers() {
    Indices numbers;
    const std::string_view line = next_line();
    if (line.find('.') != std::string_view::npos)
      lines_.refuse("there are more values than the column's length calls for");
    constexpr std::size_t kWidth = 8;  // so the first row touches the number before it if it has 8 digits
    const bool touch = (line.size() == 2 * kWidth || line.size() == 3 * kWidth) && is_digit(line[kWidth - 1]) &&
                       is_digit(line[kWidth]);
    const std::string spaced = touch ? text(line.substr(0, kWidth), " ", line.substr(kWidth)) : std::string(line);
    for (std::string_view field : split(spaced, " \t")) numbers.push_back(lines_.integer(field));
    return numbers;
  }

  // Each string opens with its length in words, plus one, and its first row. Without BIGMAT one word holds both.
  void read_strings(Index col, Index words) {
    while (words > 0) {
      const Indices start = integers();
      const bool packed = start.size() == 1;
      const Index size = (packed ? start[0] / kOp4Packing : start[0]) - 1;
      if (start.size() > 2 || size < 1 || size > words - length(start))
        lines_.refuse("this is not the start of a string of the ", words, " words that column ", col, " has left");
      read_values(packed ? start[0] % kOp4Packing : start[1], col, size / header_.words);
      words -= size + length(start);
    }
  }

  // Numbers touch where they are negative.
  Fields numbers_in(std::string_view line) const {
    Fields fields = split(line, " \t");
    if (std::all_of(fields.begin(), fields.end(), [](auto field) { return parse_real(field).has_value(); }))
      return fields;
    fields.clear();
    for (std::size_t end = line.find_last_not_of(" \t") + 1; end > 0; end -= std::min(end, header_.width)) {
      const std::size_t size = std::min(end, header_.width);
      if (const std::string_view field = trimmed(line.substr(end - size, size)); !field.empty())
        fields.insert(fields.begin(), field);
    }
    return fields;
  }

  void read_values(Index row, Index col, Index count) {
    if (const std::string misfit = header_.misfit(row, col, count); !misfit.empty()) lines_.refuse(misfit);
    for (Index k = 0; k < count;) {
      for (std::string_view field : numbers_in(next_line())) {
        if (k == count || field.find('.') == std::string_view::npos)
          lines_.refuse("expected ", count, " values for column ", col, ", but found ", excerpt(field), " after ", k);
        if (k++ % header_.parts == 0) {
          entries_.push_back({row++, col, lines_.value(field), 0, lines_.number()});
        } else {
          entries_.back().imaginary = lines_.value(field);
        }
      }
    }
  }

  Lines& lines_;
  TextHeader header_;
  std::vector<Triplet> entries_;
};

}  // namespace

bool is_op4_text(Lines& lines) {
  lines.rewind();
  return op4_header(lines.next_filled().value_or("")).has_value();
}

std::vector<FileMatrix> read_op4_text(Lines& lines) {
  std::vector<FileMatrix> matrices;
  lines.rewind();
  while (const auto line = lines.next_filled()) {
    const std::optional<TextHeader> header = op4_header(*line);
    if (!header) lines.refuse("expected the header of an OP4 matrix, but found ", excerpt(*line));
    std::vector<Triplet> entries = Op4Columns(lines, *header).read();
    const Index last = lines.number();
    add_op4_matrix(matrices, *header, std::move(entries), lines.take_rounding({}), last,
                   [&](Index line, const std::string& cause) {
                     lines.point_at(line);
                     lines.refuse(cause);
                   });
    lines.point_at(last);
  }
  if (matrices.empty()) lines.refuse("no matrix of this OP4 file is square");
  return matrices;
}

}  // namespace densesi
