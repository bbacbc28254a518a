// Which matrices of which files are A and B.
#pragma once

#include "files/formats.hpp"

namespace densesi {

// What -f1 or -f2 gives: a file, or FILE:NAME for one of its matrices. A file whose own name has a colon comes first.
struct Source {
  explicit Source(const std::string& argument);
  std::string path, matrix;
};

// A, and B if there is one. b has no path if it is not given.
MatrixFile read_sources(const Source& a, const Source& b);

}  // namespace densesi
