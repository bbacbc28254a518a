// From the user's files to Mats.
#pragma once

#include <optional>

#include "files/formats.hpp"
#include "program/support/mats.hpp"

namespace densesi {

// What the files call the unknowns. Each list has them all, or is empty.
struct Unknowns {
  std::vector<std::string> labels;
  std::vector<NodeAndDof> dofs;
};

struct FilePencil {
  Sparse a;
  std::optional<Sparse> b;
  Unknowns unknowns;
  Rounding rounding_a, rounding_b;
  std::vector<std::string> notes;
};

// On one process. Each argument is a file or FILE:NAME. That of B may be empty, or name the file of A again.
FilePencil read_pencil(const std::string& argument_a, const std::string& argument_b);

struct LoadedPencil : MatPair {
  Unknowns unknowns{};      // on the first rank
  Real printing_error = 0;  // relative to the scale of a row; 0 unless a file's digits clearly are rounded
  MatPair entry_errors{};   // if they are, how far each entry may be off
};

// The first rank reads the files and prints the notes. The Mats are sparse.
LoadedPencil load_pencil(MPI_Comm comm, const std::string& argument_a, const std::string& argument_b);

}  // namespace densesi
