// Catches slips of the hand, which PETSc's options would pass over in silence.
#pragma once

#include <string>
#include <vector>

namespace densesi {

using Arguments = std::vector<std::string>;

// "--name" and "-name=value" become "-name" and "-name", "value". The program's name is not among the arguments.
Arguments in_petsc_form(const Arguments& arguments);

struct GivenOption {
  std::string name, value;  // the name has its dash, and is in lower case
};

// Refuses an argument that belongs to no option.
std::vector<GivenOption> options_in(const Arguments& arguments);

// Those in PETSc's database that nothing has read so far, and that SlepcFinalize() will not read either.
std::vector<GivenOption> unread_options();

// The options that a program's help lists at the start of a line: "  -name VALUE, -other VALUE   what they do".
class ListedOptions {
 public:
  explicit ListedOptions(const std::string& usage);

  void require_values(const std::vector<GivenOption>& given) const;

  // Refuses a name that is nearly a listed one. PETSc has such names too, so give only options that it has passed over.
  void refuse_near_miss(const std::string& name) const;

  // One warning for each listed option whose value a later one replaces.
  std::vector<std::string> overridden(const std::vector<GivenOption>& given) const;

 private:
  const GivenOption* find(const std::string& name) const;

  std::vector<GivenOption> listed_;  // with the help's word for the value
};

}  // namespace densesi
