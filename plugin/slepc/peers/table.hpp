// A comparison, for people and as CSV.
#pragma once

#include "slepc/peers/comparison.hpp"

namespace densesi {

std::vector<std::string> table_of(const Comparison& comparison);

// The first empties the file and writes the header, and the second adds a row for each solver. Collective.
void begin_csv(MPI_Comm comm, const std::string& path);
void add_to_csv(MPI_Comm comm, const std::string& path, const Comparison& comparison);

}  // namespace densesi
