// The one exception type. Code that throws it does so on every rank, or inside agree().
#pragma once

#include <petscsys.h>

#include <sstream>
#include <stdexcept>
#include <string>

namespace densesi {

class Failure : public std::runtime_error {
 public:
  Failure(PetscErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  PetscErrorCode code() const { return code_; }

 private:
  PetscErrorCode code_;
};

// Joins its arguments; reals get three digits.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.precision(3);
  (stream << ... << parts);
  return stream.str();
}

template <class... Parts>
[[noreturn]] void fail(PetscErrorCode code, const Parts&... parts) {
  throw Failure(code, text(parts...));
}

// Passes on an error of PETSc's, which has reported it already: hence no message.
inline void check(PetscErrorCode code) {
  if (code != 0) throw Failure(code, "");
}

}  // namespace densesi
