// The boundary of the C interface: no exception passes it, and its messages name the ways out that C has.
#pragma once

#include <densesi_core.h>

#include <functional>
#include <string>

#include "base/failure.hpp"

namespace densesi {

// Not a Failure, since the driver answers some of those by trying again.
struct Stop {
  int status;
  std::string message;
};

template <class... Parts>
void require_argument(bool holds, const Parts&... parts) {
  if (!holds) throw Stop{DENSESI_BAD_ARGUMENT, text(parts...)};
}

template <std::size_t kSize>
void set_text(char (&field)[kSize], const std::string& words) {
  field[words.copy(field, kSize - 1)] = '\0';
}

// Turns what work throws into a status and a message, but for std::bad_alloc.
void run_or_explain(densesi_result& result, const std::function<void(densesi_result&)>& work);

// Has work fill an empty result, and hands the caller as much of it as its structure holds. Returns the status.
int reply(densesi_result* result, const std::function<void(densesi_result&)>& work) noexcept;

}  // namespace densesi
