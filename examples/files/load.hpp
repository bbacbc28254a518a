// From the user's files to Mats.
#pragma once

#include <optional>

#include "support/mats.hpp"

namespace densesi {

struct FilePencil {
  Sparse a;
  std::optional<Sparse> b;
  std::vector<std::string> notes;
  Real printing_error = 0;  // relative to the scale of a row; 0 unless a file's digits clearly are rounded
};

// On one process. path_b may be empty, or the same as path_a if that file holds both matrices.
FilePencil read_pencil(const std::string& path_a, const std::string& path_b);

struct LoadedPencil : MatPair {
  Real printing_error = 0;
};

// The first rank reads the files and prints the notes. The Mats are sparse.
LoadedPencil load_pencil(MPI_Comm comm, const std::string& path_a, const std::string& path_b);

}  // namespace densesi
