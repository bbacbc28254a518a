// The text format of Octave's save: variables, each under comment lines that give its name, type and size.

#include <map>

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

struct Variable {
  Index line;
  std::map<std::string, std::string_view> header;
  std::vector<Row> rows;

  std::string_view operator[](const char* key) const { return header.count(key) > 0 ? header.at(key) : ""; }
  bool is(const char* kind) const { return (*this)["type"].find(kind) != std::string_view::npos; }
};

// The two parts of a line such as "# rows: 3". The key is empty for any other line.
std::pair<std::string, std::string_view> key_and_value(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (!(starts_with(line, "# ") || starts_with(line, "% ")) || colon == std::string_view::npos) return {};
  return {std::string(line.substr(2, colon - 2)), trimmed(line.substr(colon + 1))};
}

std::vector<Variable> variables_in(Lines& lines) {
  std::vector<Variable> variables;
  lines.rewind();
  while (const auto line = lines.next()) {
    const auto [key, value] = key_and_value(*line);
    if (key == "name") variables.push_back({lines.number(), {}, {}});
    if (variables.empty()) continue;
    if (!key.empty()) variables.back().header[key] = value;
    if (const std::string_view data = data_in(*line); !data.empty())
      variables.back().rows.push_back({lines.number(), data});
  }
  return variables;
}

// A sparse matrix has a line for each entry, a diagonal one for each value, and a full one for each row.
Sparse read_variable(Lines& lines, const Variable& variable) {
  const bool sparse = variable.is("sparse"), diagonal = variable.is("diagonal");
  lines.point_at(variable.line);
  const Index n = lines.integer(variable["rows"]), count = sparse ? lines.integer(variable["nnz"]) : n;
  EntryList entries(refusal_of(lines), n, n, Symmetry::kGeneral);
  if (length(variable.rows) != count) {
    lines.refuse("the matrix ", excerpt(variable["name"]), " has ", variable.rows.size(), " lines, and should have ",
                 count, ". The file is cut short or damaged");
  }
  const Index indices = sparse ? 2 : 0, values = sparse || diagonal ? 1 : n, parts = variable.is("complex") ? 2 : 1;
  for (Index k = 0; k < count; ++k) {
    lines.point_at(variable.rows[k].number);
    const Fields fields = split(variable.rows[k].text, " \t(),");
    if (length(fields) != indices + values * parts) {
      lines.refuse("expected ", indices + values * parts, " numbers but found ", fields.size());
    }
    for (Index j = 0; j < values; ++j) {
      const std::string_view* value = &fields[indices + j * parts];
      const Index row = sparse ? lines.integer(fields[0]) : k + 1;
      const Index col = sparse ? lines.integer(fields[1]) : diagonal ? row : j + 1;
      entries.add(row, col, lines.value(value[0]), parts > 1 ? lines.value(value[1]) : 0);
    }
  }
  return entries.take();
}

}  // namespace

bool is_octave_text(Lines& lines) {
  lines.rewind();
  std::string before;
  for (auto line = lines.next(); line && data_in(*line).empty(); line = lines.next()) {
    const std::string key = key_and_value(*line).first;
    if (before == "name" && key == "type") return true;
    if (!key.empty()) before = key;
  }
  return false;
}

std::vector<FileMatrix> read_octave_text(Lines& lines) {
  const std::vector<Variable> variables = variables_in(lines);
  std::vector<FileMatrix> matrices;
  for (const Variable& variable : variables) {
    const bool square = !variable["rows"].empty() && variable["rows"] == variable["columns"] && variable["rows"] != "0";
    if (!square || !variable.is("matrix") || variable.is("permutation")) continue;
    matrices.emplace_back(read_variable(lines, variable)).name = excerpt(variable["name"]);
    matrices.back().rounding = lines.take_rounding(matrices.back().matrix);
  }
  if (matrices.empty()) lines.refuse("no variable of this Octave file is a square matrix of floating-point numbers");
  if (matrices.size() == 1 && variables.size() > 1) lines.note("of the variables, only ", matrices[0].name, " is read");
  return matrices;
}

}  // namespace densesi
