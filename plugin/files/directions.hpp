// The vectors of rigid motion, from a file.
#pragma once

#include "files/unknowns.hpp"

namespace densesi {

// A table with a row for each unknown and a column for each direction, or the same in Matrix Market. Rows are
// matched by their labels, where the matrices have the same kind.
std::vector<Scalars> parse_directions(const std::string& path, std::string bytes, Index order, const Unknowns& unknowns,
                                      std::vector<std::string>& notes);

}  // namespace densesi
