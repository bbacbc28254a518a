// What the programs share: start-up, options, printing, and errors of one line.
#pragma once

#include <functional>
#include <string>

#include "base/failure.hpp"
#include "base/scalar.hpp"

namespace densesi {

// Runs body between SlepcInitialize() and SlepcFinalize(), with densesi registered. -help prints usage alone, and
// the options that usage lists are checked for slips.
int run_program(int argc, char** argv, const char* usage, const std::function<void()>& body);

// The cause of the error that work raises, on one line; empty if there is none.
std::string failure_of(const std::function<void()>& work);

bool flag_option(const char* name);
std::string string_option(const char* name, const char* otherwise = "");
Index count_option(const char* name, Index otherwise);  // at least 1

template <class... Arguments>
std::string formatted(const char* format, Arguments... arguments) {
  std::string result(std::snprintf(nullptr, 0, format, arguments...), '\0');
  std::snprintf(result.data(), result.size() + 1, format, arguments...);
  return result;
}

// On the first rank. A note goes to standard error.
void print_line(const std::string& line);
void print_note(const std::string& note);

// The file of the libdensesi that this program runs with, all links followed.
std::string loaded_library();

// The wall time of collective work.
Real seconds_of(const std::function<void()>& work);

}  // namespace densesi
