// Restricts the problem to the vectors that are B-orthogonal to a given space.
#pragma once

#include "method/reduce/step.hpp"

namespace densesi {

// No step if the space has no mass.
std::unique_ptr<Step> deflate(const Pencil& pencil, const View& space);

}  // namespace densesi
