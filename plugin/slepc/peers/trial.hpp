// Runs work that may fail, and times it.
#pragma once

#include <cstdio>
#include <functional>
#include <string>

#include "base/scalar.hpp"

namespace densesi {

// The cause of the error that work raises, on one line; empty if there is none.
std::string failure_of(const std::function<void()>& work);

// The wall time of collective work.
Real seconds_of(const std::function<void()>& work, MPI_Comm comm = PETSC_COMM_WORLD);

template <class... Arguments>
std::string formatted(const char* format, Arguments... arguments) {
  std::string result(std::snprintf(nullptr, 0, format, arguments...), '\0');
  std::snprintf(result.data(), result.size() + 1, format, arguments...);
  return result;
}

}  // namespace densesi
