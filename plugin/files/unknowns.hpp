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
  Indices axes{};  // 1 to 3 for a translation, 4 to 6 for a rotation, and 0 for anything else

  // Why the labels do not tell how the unknowns move in any rigid motion, or in a rotation. Empty if they do.
  std::string doubt{}, rotation_doubt{};
  std::string remark{};  // for those who take rigid motions from them
  bool has_global_axes = false;
};

// The internal nodes of Abaqus have negative numbers, and Nastran's scalar points the component 0.
inline Unknowns unknowns_at(const std::vector<NodeAndDof>& dofs) {
  Unknowns unknowns{{}, dofs};
  for (const auto& [node, dof] : dofs) unknowns.axes.push_back(node > 0 && dof > 0 && dof <= 6 ? dof : 0);
  return unknowns;
}

}  // namespace densesi
