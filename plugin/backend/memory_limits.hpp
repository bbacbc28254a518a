// What bounds the memory of this process, as Linux reports it. Other systems report nothing, and so set no bound.
#pragma once

#include <string>

#include "base/scalar.hpp"

namespace densesi {

// The number after a label in a file of the system's, or at its start if the label is empty.
Real figure_in(const std::string& path, const std::string& label, Real otherwise);

struct MemoryLimit {
  Index holder;  // the same for the processes of a node that share this limit
  Real room;     // the bytes left under it
};

// The limits of the node and of each control group around this process, such as a batch job's or a container's.
// The folders proc and sys are looked for in root.
std::vector<MemoryLimit> shared_memory_limits(const std::string& root = "");

// The bytes left under the limits that this process has to itself.
Real private_room();

// The bytes that this process can still have, if no other takes any.
Real available_memory();

}  // namespace densesi
