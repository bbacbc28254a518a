// Whether a dense problem fits, decided before anything is allocated.
#pragma once

#include <string>

#include "backend/team.hpp"

namespace densesi {

// Why so many arrays of this order do not fit, with the bytes that they need; empty if they do. Collective.
std::string why_too_large(MPI_Comm comm, DenseKind kind, Index order, Real arrays);

}  // namespace densesi
