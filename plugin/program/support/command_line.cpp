#include "program/support/command_line.hpp"

#include <algorithm>
#include <cctype>
#include <regex>

#include "files/lines.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

// PETSc's rule: -5 and -inf are values. Its own test cannot be called before it has started.
bool is_option_name(const std::string& argument) {
  const std::size_t dashes = argument.find_first_not_of('-');
  if (dashes < 1 || dashes > 2 || std::isalpha(static_cast<unsigned char>(argument[dashes])) == 0) return false;
  return !parse_real(argument.substr(0, argument.find(',')));
}

// Letters to add, drop or change, and neighbours to swap.
Index edit_distance(std::string_view from, std::string_view to) {
  std::vector<Indices> cost(from.size() + 1, range(length(to) + 1));
  for (Index i = 1; i <= length(from); ++i) {
    cost[i][0] = i;
    for (Index j = 1; j <= length(to); ++j) {
      const bool swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
      cost[i][j] =
          std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (from[i - 1] != to[j - 1] ? 1 : 0),
                    swapped ? cost[i - 2][j - 2] + 1 : cost[i - 1][j] + 1});
    }
  }
  return cost.back().back();
}

// One slip; more in a long name that starts alike, so that -ksp_type is not -eps_type; or a name without its start or
// end.
bool is_near(std::string name, const std::string& listed) {
  constexpr Index kStem = 4, kLettersPerSlip = 5;
  std::replace(name.begin() + 1, name.end(), '-', '_');
  const bool same_stem = length(name) >= kStem && starts_with(listed, name.substr(0, kStem));
  const Index slips = same_stem ? std::max<Index>(1, length(listed) / kLettersPerSlip) : 1;
  return edit_distance(name, listed) <= slips || "-eps_" + name.substr(1) == listed ||
         (same_stem && starts_with(listed, name));
}

bool is_read_at_the_end(const std::string& name) {
  const auto starts = {"-log",       "-malloc",          "-memory_view", "-options_", "-objects_dump",
                       "-citations", "-get_total_flops", "-mpidump",     "-nox",      "-x_virtual"};
  return std::any_of(starts.begin(), starts.end(), [&](const char* start) { return starts_with(name, start); });
}

}  // namespace

Arguments in_petsc_form(const Arguments& arguments) {
  Arguments result;
  for (const std::string& argument : arguments) {
    if (!is_option_name(argument)) {
      result.push_back(argument);
      continue;
    }
    const std::size_t start = argument[1] == '-' ? 1 : 0, equals = argument.find('=');
    result.push_back(argument.substr(start, equals - start));
    if (equals != std::string::npos) result.push_back(argument.substr(equals + 1));
  }
  return result;
}

std::vector<GivenOption> options_in(const Arguments& arguments) {
  std::vector<GivenOption> options;
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    if (is_option_name(arguments[k])) {
      options.push_back({lower_case(arguments[k]), ""});
    } else if (k > 0 && is_option_name(arguments[k - 1])) {
      options.back().value = arguments[k];
    } else if (!arguments[k].empty()) {
      fail(PETSC_ERR_ARG_WRONG, "'", arguments[k],
           "' belongs to no option. Give matrices as -f1 A -f2 B, and see -help");
    }
  }
  return options;
}

std::vector<GivenOption> unread_options() {
  PetscInt count = 0;
  char **names = nullptr, **values = nullptr;
  check(PetscOptionsLeftGet(nullptr, &count, &names, &values));
  std::vector<GivenOption> unread;
  for (PetscInt k = 0; k < count; ++k) {
    const std::string name = "-" + lower_case(names[k]);
    if (!is_read_at_the_end(name)) unread.push_back({name, values[k] != nullptr ? values[k] : ""});
  }
  check(PetscOptionsLeftRestore(nullptr, &count, &names, &values));
  return unread;
}

ListedOptions::ListedOptions(const std::string& usage) {
  static const std::regex line(R"(\n  (-\S+(?: \S+)*))"),
      option(R"((?:^|, )(-\w+)(?: ([A-Z]+(?:,[A-Z]+)*|[a-z]+\|[a-z|]+))?)");
  for (std::sregex_iterator start(usage.begin(), usage.end(), line), end; start != end; ++start) {
    const std::string options = start->str(1);
    for (std::sregex_iterator match(options.begin(), options.end(), option); match != end; ++match) {
      listed_.push_back({match->str(1), match->str(2)});
    }
  }
  listed_.push_back({"-help", ""});
}

const GivenOption* ListedOptions::find(const std::string& name) const {
  const auto found = std::find_if(listed_.begin(), listed_.end(), [&](const auto& each) { return each.name == name; });
  return found == listed_.end() ? nullptr : &*found;
}

void ListedOptions::require_values(const std::vector<GivenOption>& given) const {
  for (const auto& [name, value] : given) {
    const GivenOption* listed = find(name);
    if (listed == nullptr || listed->value.empty()) continue;
    // PETSc would drop the end of 1,5,20, in which a comma is a decimal one.
    const bool wrong_pair = listed->value == "X,Y" && std::count(value.begin(), value.end(), ',') != 1;
    if (!value.empty() && !wrong_pair) continue;
    fail(PETSC_ERR_ARG_WRONG, "the option ", name, value.empty() ? " has no value" : " takes two numbers",
         ". Give it as ", name, " ", listed->value);
  }
}

void ListedOptions::refuse_near_miss(const std::string& name) const {
  if (find(name) != nullptr) return;
  std::string meant;
  for (const GivenOption& listed : listed_) {
    if (is_near(name, listed.name)) meant += (meant.empty() ? "" : " or ") + listed.name;
  }
  if (!meant.empty()) fail(PETSC_ERR_ARG_WRONG, "there is no option ", name, ". Did you mean ", meant, "?");
}

std::vector<std::string> ListedOptions::overridden(const std::vector<GivenOption>& given) const {
  std::vector<std::string> warnings;
  for (auto option = given.begin(); option != given.end(); ++option) {
    const auto later =
        std::find_if(option + 1, given.end(), [&](const auto& each) { return each.name == option->name; });
    if (later == given.end() || later->value == option->value || find(option->name) == nullptr) continue;
    warnings.push_back(text(option->name, " is given twice, and ", later->value, " replaces ", option->value));
  }
  return warnings;
}

}  // namespace densesi
