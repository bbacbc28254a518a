// The vectors of rigid motion, from a file.
#pragma once

#include <string>

#include "base/scalar.hpp"

namespace densesi {

// A table with a row for each unknown and a column for each direction, or the same in Matrix Market. labels are those
// of the unknowns, if the matrices have any.
std::vector<Scalars> parse_directions(const std::string& path, std::string bytes, Index order,
                                      const std::vector<std::string>& labels);

}  // namespace densesi
