// What the programs share: start-up, options, printing, and errors of one line.
#pragma once

#include <functional>
#include <string>

#include "base/failure.hpp"
#include "slepc/peers/trial.hpp"

namespace densesi {

// Runs body between SlepcInitialize() and SlepcFinalize(), with densesi registered. -help prints usage alone, and
// the options that usage lists are checked for slips.
int run_program(int argc, char** argv, const char* usage, const std::function<void()>& body);

bool flag_option(const char* name);
std::string string_option(const char* name, const char* otherwise = "");
Index count_option(const char* name, Index otherwise);  // at least 1
Reals list_option(const char* name);                    // finite numbers, with commas between them

// On the first rank. A note goes to standard error.
void print_line(const std::string& line);
void print_note(const std::string& note);

// From now on those lines, and PETSc's own, go to standard error too.
void leave_stdout_to_file();

// The file of the libdensesi that this program runs with, all links followed.
std::string loaded_library();

}  // namespace densesi
