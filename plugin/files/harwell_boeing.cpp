// Assembled Harwell-Boeing and Rutherford-Boeing files.
//
// SuiteSparse's RBio splits at blanks, and so refuses the legal files whose fixed-width fields touch. It also cannot
// say in which line a file is broken.

#include <cmath>
#include <regex>

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

// A Fortran format such as (16I5) or (1P,4D20.12).
struct Format {
  Index per_line, width;
  Index scale;  // applies to numbers without an exponent
};

std::vector<Format> read_formats(Lines& lines) {
  static const std::regex pattern(R"(\((?:(\d{1,2})p,?)?(\d{0,3})\(?(?:i|e|d|f|g|es|en)([1-9]\d{0,2}))");
  std::string line = lower_case(lines.next().value_or("").substr(0, 200));
  line.erase(std::remove(line.begin(), line.end(), ' '), line.end());
  std::vector<Format> formats;
  for (std::sregex_iterator match(line.begin(), line.end(), pattern), end; match != end; ++match) {
    const auto number = [&](int k) { return (*match)[k].length() > 0 ? lines.integer((*match).str(k)) : 0; };
    formats.push_back({std::max<Index>(number(2), 1), number(3), number(1)});
  }
  return formats;
}

// The numbers of one section, which starts on a line of its own.
class Section {
 public:
  Section(Lines& lines, Format format, Index count, const char* name)
      : lines_(lines), format_(format), left_(count), name_(name) {}

  Index integer() { return lines_.integer(next()); }

  Real real() {
    std::string field(next());
    std::replace(field.begin(), field.end(), ' ', '0');  // as in 1.0E 05
    const bool has_exponent = field.find_first_of("eEdD+-", 1) != std::string::npos;
    return lines_.value(field) / (has_exponent ? 1 : std::pow(10.0, format_.scale));
  }

 private:
  std::string_view next() {
    if (position_ == length(fields_)) read_line();
    --left_;
    return fields_[position_++];
  }

  // Many writers ignore their own widths, but then they leave blanks between the fields.
  void read_line() {
    const auto line = lines_.next_filled();
    if (!line) lines_.refuse("the file is cut short: ", left_, " ", name_, " are missing");
    const Index count = std::min(format_.per_line, left_);
    position_ = 0;
    fields_ = split(*line, " \t");
    if (length(fields_) == count) return;
    fields_.clear();
    for (Index k = 0; k < count; ++k) {
      if (length(*line) < (k + 1) * format_.width)
        lines_.refuse("the line is cut short: it should hold ", count, " ", name_);
      fields_.push_back(trimmed(line->substr(k * format_.width, format_.width)));
    }
  }

  Lines& lines_;
  Format format_;
  Index left_;
  const char* name_;
  Fields fields_;
  Index position_ = 0;
};

struct Header {
  Fields line_counts;
  std::string type;
  Fields sizes;
};

// The title may be blank, and blank lines may stand before it.
std::optional<Header> find_header(Lines& lines) {
  static const std::regex type("[rcpi][surhz][ae]");
  lines.rewind();
  Fields before;
  for (int filled = 0; filled < 3;) {
    const auto line = lines.next();
    if (!line) break;
    const Fields fields = split(*line, " \t");
    if (fields.empty()) continue;
    if (filled++ > 0 && fields.size() >= 4 && std::regex_match(lower_case(fields[0].substr(0, 4)), type)) {
      return Header{before, lower_case(fields[0]), {fields.begin() + 1, fields.end()}};
    }
    before = fields;
  }
  return std::nullopt;
}

}  // namespace

bool is_harwell_boeing(Lines& lines) { return find_header(lines).has_value(); }

Sparse read_harwell_boeing(Lines& lines) {
  const auto [line_counts, type, sizes] = find_header(lines).value();
  if (type[2] == 'e') lines.refuse("the matrix is in elemental form. Assemble it first");
  const Symmetry symmetry = type[1] == 's'   ? Symmetry::kSymmetric
                            : type[1] == 'h' ? Symmetry::kHermitian
                            : type[1] == 'z' ? Symmetry::kSkew
                                             : Symmetry::kGeneral;
  const Index n = lines.integer(sizes[0]), count = lines.integer(sizes[2]);
  const Index numbers = type[0] == 'p' ? 0 : type[0] == 'c' ? 2 : 1;
  EntryList entries(refusal_of(lines), n, lines.integer(sizes[1]), symmetry);
  const bool has_right_sides = line_counts.size() > 4 && lines.integer(line_counts[4]) > 0;
  const std::vector<Format> formats = read_formats(lines);
  if (length(formats) < (numbers > 0 ? 3 : 2)) lines.refuse("expected Fortran formats such as (16I5) (16I5) (4E20.12)");
  if (has_right_sides) lines.next();

  Indices starts, rows;
  Section pointers(lines, formats[0], n + 1, "column pointers");
  for (Index j = 0; j <= n; ++j) {
    const Index start = pointers.integer();
    if ((j == 0 ? start != 1 : start < starts.back() + 1) || (j == n && start - 1 != count)) {
      lines.refuse("the column pointer ", start, " is out of range: they must rise from 1 to one more than ", count);
    }
    starts.push_back(start - 1);
  }
  Section indices(lines, formats[1], count, "row indices");
  for (Index k = 0; k < count; ++k) {
    rows.push_back(indices.integer());
    entries.add(rows.back(), 1, 0);  // checks the index in its own line
  }
  Section values(lines, formats[numbers > 0 ? 2 : 0], numbers * count, "values");
  for (Index j = 0; j < n; ++j) {
    for (Index k = starts[j]; k < starts[j + 1]; ++k) {
      const Real real = numbers > 0 ? values.real() : 1;
      entries.add(rows[k], j + 1, real, numbers > 1 ? values.real() : 0);
    }
  }
  return entries.take();
}

}  // namespace densesi
