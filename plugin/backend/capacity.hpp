// Whether a dense problem fits, decided before anything is allocated.
#pragma once

#include <string>

#include "backend/team.hpp"

namespace densesi {

// The number after a label in a file of the system's, or at its start if the label is empty.
Real figure_in(const char* path, const std::string& label, Real otherwise);

// The bytes that this process can still have, if so many ranks share the node.
Real available_memory(int sharing_ranks = 1);

// Why so many arrays of this order do not fit, with the bytes that they need; empty if they do. Collective.
std::string why_too_large(MPI_Comm comm, DenseKind kind, Index order, Real arrays);

}  // namespace densesi
