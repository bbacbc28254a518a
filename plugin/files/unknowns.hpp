// What the files call the unknowns.
#pragma once

#include <string>

#include "base/scalar.hpp"

namespace densesi {

using NodeAndDof = std::pair<Index, Index>;

// Each list has them all, or is empty.
struct Unknowns {
  std::vector<std::string> labels;
  std::vector<NodeAndDof> dofs;
};

}  // namespace densesi
