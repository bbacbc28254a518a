// From the user's files to two sparse matrices on the same unknowns.
#pragma once

#include <optional>

#include "files/formats.hpp"

namespace densesi {

struct FilePencil {
  Sparse a;
  std::optional<Sparse> b;
  Unknowns unknowns;
  Rounding rounding_a, rounding_b;
  std::vector<std::string> notes;
};

// On one process. Each argument is a file or FILE:NAME. That of B may be empty, or name the file of A again.
FilePencil read_pencil(const std::string& argument_a, const std::string& argument_b);

}  // namespace densesi
