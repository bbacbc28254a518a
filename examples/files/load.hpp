// From the user's files to Mats.
#pragma once

#include "support/mats.hpp"

namespace densesi {

// The first rank reads them. The Mats are sparse, and b is null if its path is empty.
MatPair load_pencil(MPI_Comm comm, const std::string& path_a, const std::string& path_b);

}  // namespace densesi
