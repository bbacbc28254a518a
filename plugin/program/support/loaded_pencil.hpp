// From the user's files to Mats.
#pragma once

#include "files/load.hpp"
#include "program/support/mats.hpp"

namespace densesi {

struct LoadedPencil : MatPair {
  Unknowns unknowns{};      // on the first rank
  Real printing_error = 0;  // relative to the scale of a row; 0 unless a file's digits clearly are rounded
  MatPair entry_errors{};   // if they are, how far each entry may be off
};

// The first rank reads the files and prints the notes. The Mats are sparse.
LoadedPencil load_pencil(MPI_Comm comm, const std::string& argument_a, const std::string& argument_b);

}  // namespace densesi
