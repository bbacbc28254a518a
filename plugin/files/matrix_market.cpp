#include <map>

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

struct Banner {
  bool coordinate;
  Index numbers;  // in each value
  Symmetry symmetry;
};

// The words after the tag, if the tag stands among the comments at the top.
std::optional<std::string> find_banner(Lines& lines) {
  constexpr std::string_view kTag = "matrixmarket";
  lines.rewind();
  while (const auto line = lines.next()) {
    const std::string words = lower_case(trimmed(*line));
    const std::size_t start = words.find_first_not_of("% \t");
    if (start == std::string::npos) continue;
    const bool tagged = words.compare(start, kTag.size(), kTag) == 0;
    if (tagged) return words.substr(start + kTag.size());
    if (start == 0 && words[0] != '#') break;
  }
  return std::nullopt;
}

Banner read_banner(Lines& lines) {
  const std::string banner = find_banner(lines).value_or("");
  const Fields words = split(banner, " \t,;");
  if (words.size() < 4 || words[0] != "matrix") {
    lines.refuse("the banner must go on with 'matrix', the format, the field and the symmetry, not ", excerpt(banner));
  }
  const auto meaning = [&](int k, const auto& choices) {
    const auto found = choices.find(words[k]);
    if (found == choices.end()) lines.refuse("the word ", excerpt(words[k]), " in the banner is not Matrix Market's");
    return found->second;
  };
  const std::map<std::string_view, bool> formats{{"coordinate", true}, {"array", false}};
  const std::map<std::string_view, Index> fields{{"pattern", 0}, {"integer", 1}, {"unsigned-integer", 1},
                                                 {"real", 1},    {"double", 1},  {"complex", 2}};
  const std::map<std::string_view, Symmetry> symmetries{{"general", Symmetry::kGeneral},
                                                        {"symmetric", Symmetry::kSymmetric},
                                                        {"hermitian", Symmetry::kHermitian},
                                                        {"skew-symmetric", Symmetry::kSkew}};
  const Banner result{meaning(1, formats), meaning(2, fields), meaning(3, symmetries)};
  if (!result.coordinate && result.numbers == 0) lines.refuse("an array cannot be a pattern");
  return result;
}

}  // namespace

bool is_matrix_market(Lines& lines) { return find_banner(lines).has_value(); }

Sparse read_matrix_market(Lines& lines, Index* columns) {
  const Banner banner = read_banner(lines);
  FieldReader reader(lines);
  const Index indices = banner.coordinate ? 2 : 0;
  const auto sizes = banner.coordinate ? reader.next(3, "'rows columns entries'") : reader.next(2, "'rows columns'");
  if (!sizes) lines.refuse("the file is cut short before its sizes");
  const Index n = lines.integer((*sizes)[0]), width = lines.integer((*sizes)[1]);
  const bool may_be_tall = columns != nullptr && banner.symmetry == Symmetry::kGeneral && width > 0 && width < n;
  EntryList entries(refusal_of(lines), n, may_be_tall ? n : width, banner.symmetry);
  if (columns != nullptr) *columns = width;

  // An array goes down the columns: whole, or from the diagonal, or from below it.
  const bool whole = banner.symmetry == Symmetry::kGeneral;
  const Index skip = banner.symmetry == Symmetry::kSkew ? 1 : 0;
  const Index count = banner.coordinate ? lines.integer((*sizes)[2]) : whole ? n * width : n * (n + 1) / 2 - skip * n;
  if (count < 0) lines.refuse("the number of entries, ", count, ", is negative");
  const char* forms[] = {"", "one value", banner.coordinate ? "'row column'" : "'real imaginary'", "'row column value'",
                         "'row column real imaginary'"};
  for (Index k = 0, i = 1 + skip, j = 1; k < count; ++k) {
    const auto fields = reader.next(indices + banner.numbers, forms[indices + banner.numbers]);
    if (!fields) lines.refuse("the file is cut short after ", k, " of its ", count, " entries");
    if (banner.coordinate) i = lines.integer((*fields)[0]), j = lines.integer((*fields)[1]);
    if (may_be_tall && j > width) lines.refuse("column ", j, " is out of range: there are ", width);
    entries.add(i, j, banner.numbers > 0 ? lines.value((*fields)[indices]) : 1,
                banner.numbers > 1 ? lines.value(fields->back()) : 0);
    if (++i > n) ++j, i = whole ? 1 : j + skip;
  }
  if (lines.next_row()) lines.refuse("there are more entries than the ", count, " that the sizes call for");
  reader.require_clear_marks();
  return entries.take();
}

}  // namespace densesi
