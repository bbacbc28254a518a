// The one exception type. Code that throws it does so on every rank, or inside agree().
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

#include "base/host.hpp"

namespace densesi {

// The matrix whose entries are at fault.
enum class Blame { kNeither = -1, kA, kB };

class Failure : public std::runtime_error {
 public:
  Failure(ErrorCode code, const std::string& message, Blame blame = Blame::kNeither)
      : std::runtime_error(message), code_(code), blame_(blame) {}
  ErrorCode code() const { return code_; }
  Blame blame() const { return blame_; }

 private:
  ErrorCode code_;
  Blame blame_;
};

// The refusal of a pencil that has no definite combination.
class NotDefinite : public Failure {
 public:
  using Failure::Failure;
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
[[noreturn]] void fail(ErrorCode code, const Parts&... parts) {
  throw Failure(code, text(parts...));
}

// Runs work, and lays what fails in it on a matrix.
template <class Work>
auto blaming(Blame blame, const Work& work) {
  try {
    return work();
  } catch (const Failure& failure) {
    throw Failure(failure.code(), failure.what(), blame);
  }
}

}  // namespace densesi
