// The keyword lines of Abaqus and CalculiX, such as *NODE, NSET=all.
#pragma once

#include <map>

#include "files/fields.hpp"

namespace densesi {

// Names are in lower case and without blanks, as those programs ignore both.
struct Keyword {
  std::string name;
  std::map<std::string, std::string> parameters;  // with their values as given

  bool has(const char* parameter) const { return parameters.count(parameter) > 0; }
  std::string operator[](const char* parameter) const { return has(parameter) ? parameters.at(parameter) : ""; }
};

// Nothing for a comment or a line of data.
inline std::optional<Keyword> keyword_in(std::string_view line) {
  line = trimmed(line);
  if (!starts_with(line, "*") || starts_with(line, "**")) return std::nullopt;
  const auto plain = [](std::string_view words) {
    std::string name = lower_case(trimmed(words));
    name.erase(std::remove(name.begin(), name.end(), ' '), name.end());
    return name;
  };
  const Fields fields = split(line, ",");
  Keyword keyword{plain(fields[0].substr(1)), {}};
  for (auto field = fields.begin() + 1; field != fields.end(); ++field) {
    const std::size_t equals = std::min(field->find('='), field->size());
    keyword.parameters[plain(field->substr(0, equals))] =
        cells_of(field->substr(std::min(equals + 1, field->size())), ',')[0];
  }
  return keyword;
}

}  // namespace densesi
