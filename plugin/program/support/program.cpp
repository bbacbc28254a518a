#include "program/support/program.hpp"

#include <dlfcn.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <iostream>

#include "base/collective.hpp"
#include "densesi.h"
#include "files/lines.hpp"
#include "program/support/command_line.hpp"

namespace densesi {
namespace {

void print_aside(const std::string& line) {
  if (rank_of(PETSC_COMM_WORLD) == 0) std::cerr << line + "\n";
}

int error_of_stdout = 0;
bool stdout_is_taken = false;

void write_to_stdout(const std::string& bytes) {
  if (std::fputs(bytes.c_str(), stdout) < 0 || std::fflush(stdout) != 0) error_of_stdout = errno;
}

// As when the output goes to head. That is no error.
bool reader_has_left() {
  pollfd output{STDOUT_FILENO, 0, 0};
  return std::ferror(stdout) != 0 && poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

// The exit status. The output is checked here, since the first rank must not fail alone while the others work.
int conclude(std::string cause) {
  write_to_stdout("");
  if (std::ferror(stdout) != 0 && !reader_has_left()) {
    cause = text("cannot write to standard output",
                 error_of_stdout != 0 ? text(" (", std::strerror(error_of_stdout), ")") : "");
  }
  if (!cause.empty()) std::cerr << "error: " + cause + "\n";
  return cause.empty() ? 0 : 1;
}

std::string version() {
  const std::string library = loaded_library(), before_version = ".so.";
  return text("densesi ", library.substr(library.rfind(before_version) + before_version.size()), ", for SLEPc ",
              SLEPC_VERSION_MAJOR, ".", SLEPC_VERSION_MINOR, ".", SLEPC_VERSION_SUBMINOR, " with ",
              kComplex ? "complex" : "real", " scalars and ", 8 * sizeof(PetscInt), "-bit indices\n");
}

void run_checked(const Arguments& arguments, const char* usage, const std::function<void()>& body) {
  const ListedOptions listed(usage);
  const std::vector<GivenOption> given = options_in(arguments);
  listed.require_values(unread_options());
  // SLEPc's own names, such as -eps_ncv, can be told from slips only once an EPS has read them.
  for (const GivenOption& option : unread_options()) {
    if (option.name.rfind("-eps_", 0) != 0) listed.refuse_near_miss(option.name);
  }
  for (const std::string& warning : listed.overridden(given)) print_aside("warning: " + warning);
  check(DenseSIRegister());
  body();
  for (const GivenOption& option : unread_options())
    print_aside("warning: the option " + option.name + " was not used");
}

}  // namespace

int run_program(int argc, char** argv, const char* usage, const std::function<void()>& body) {
  Arguments arguments = in_petsc_form({argv + 1, argv + argc});
  std::vector<char*> pointers{argv[0]};
  for (std::string& argument : arguments) {
    if (argument == "-help" || argument == "-h" || argument == "-version") {
      write_to_stdout(argument == "-version" ? version() : usage);
      return conclude("");
    }
    if (argument == "-help_slepc") argument = "-help";
    pointers.push_back(argument.data());
  }
  argc = static_cast<int>(pointers.size());
  pointers.push_back(nullptr);
  argv = pointers.data();
  if (SlepcInitialize(&argc, &argv, nullptr, nullptr) != 0) return 1;
  // A write is to fail with its cause, and not to end in PETSc's report of a crash.
  for (int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
  std::string cause = failure_of([&] { run_checked(arguments, usage, body); });
  if (reader_has_left() && cause.find("fflush") != std::string::npos) cause.clear();  // PETSc's viewers complain
  const int status = rank_of(PETSC_COMM_WORLD) == 0 ? conclude(cause) : cause.empty() ? 0 : 1;
  return SlepcFinalize() != 0 ? 1 : status;
}

bool flag_option(const char* name) {
  PetscBool value = PETSC_FALSE;
  const std::string cause = failure_of([&] { check(PetscOptionsGetBool(nullptr, nullptr, name, &value, nullptr)); });
  if (!cause.empty())
    fail(PETSC_ERR_ARG_WRONG, "the option ", name, " takes no value, but has '", string_option(name), "'. See -help");
  return value != PETSC_FALSE;
}

std::string string_option(const char* name, const char* otherwise) {
  char value[PETSC_MAX_PATH_LEN] = "";
  PetscBool given = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name, &given));
  check(PetscOptionsGetString(nullptr, nullptr, name, value, sizeof value, nullptr));
  if (given && *value == '\0') fail(PETSC_ERR_ARG_WRONG, "the option ", name, " has no value. See -help");
  return given ? value : otherwise;
}

Index count_option(const char* name, Index otherwise) {
  auto value = static_cast<PetscInt>(otherwise);
  check(PetscOptionsGetInt(nullptr, nullptr, name, &value, nullptr));
  if (value < 1) fail(PETSC_ERR_ARG_OUTOFRANGE, "the option ", name, " must be at least 1, and is ", value);
  return value;
}

Reals list_option(const char* name) {
  std::istringstream items(string_option(name));
  Reals values;
  for (std::string item; std::getline(items, item, ',');) {
    const std::optional<Real> value = parse_real(item);
    if (!value || !std::isfinite(*value))
      fail(PETSC_ERR_ARG_WRONG, "the option ", name, " takes numbers with commas between them, but has ",
           excerpt(item));
    values.push_back(*value);
  }
  return values;
}

void leave_stdout_to_file() {
  stdout_is_taken = true;
  PETSC_STDOUT = stderr;
}

void print_line(const std::string& line) {
  if (stdout_is_taken) return print_aside(line);
  if (rank_of(PETSC_COMM_WORLD) == 0) write_to_stdout(line + "\n");
}

void print_note(const std::string& note) { print_aside("note: " + note); }

std::string loaded_library() {
  Dl_info library{};
  dladdr(reinterpret_cast<void*>(&DenseSIRegister), &library);
  return std::filesystem::canonical(library.dli_fname);
}

}  // namespace densesi
