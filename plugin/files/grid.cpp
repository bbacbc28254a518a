#include "files/grid.hpp"

#include <regex>

#include "matrix/indices.hpp"

namespace densesi {

bool is_label_text(std::string_view cell) {
  constexpr std::size_t kLongestNumber = 60;
  static const std::regex thousands(R"([-+ ]*\d{1,3}([ ,.']+\d{3})+([.,]\d*)?)");
  return !cell.empty() && is_word(cell) && !std::regex_match(std::string(cell.substr(0, kLongestNumber)), thousands);
}

void CellGrid::drop_blank_rows() {
  const Indices filled = indices_where(height(), [&](Index i) { return !is_blank(i); });
  rows = pick(rows, filled);
  cells = pick(cells, filled);
}

char separator_of(Lines& lines) {
  std::string_view last;
  lines.rewind();
  while (const auto line = lines.next()) last = data_in(*line).empty() ? last : without_comment(*line);
  const auto is_several = [](std::string_view cell) {
    const Fields fields = split(cell, " ");
    return fields.size() > 1 && parse_real(fields[0]) && parse_real(fields[1]);
  };
  for (char separator : {';', '\t', ','}) {
    const Fields cells = cells_of(last, separator);
    if (cells.size() < 2 || (!cells[0].empty() && cells[0].back() == ',')) continue;
    return separator == ';' || std::none_of(cells.begin(), cells.end(), is_several) ? separator : '\0';
  }
  return 0;
}

CellGrid read_grid(Lines& lines, char separator) {
  CellGrid grid;
  lines.rewind();
  while (const auto line = lines.next()) {
    const bool only_separators = separator != 0 && line->find(separator) != std::string_view::npos &&
                                 line->find_first_not_of(",; \t\"") == std::string_view::npos;
    if (data_in(*line).empty() && !only_separators) continue;
    grid.rows.push_back({lines.number(), without_comment(*line)});
    grid.cells.push_back(cells_of(grid.rows.back().text, separator));
    grid.width = std::max(grid.width, length(grid.cells.back()));
  }
  return grid;
}

}  // namespace densesi
