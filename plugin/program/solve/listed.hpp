// The solver's pairs that may be listed. All of it is collective.
#pragma once

#include "program/solve/shapes.hpp"

namespace densesi {

struct Listed {
  Indices indices;  // in the EPS
  Measured pairs;
  std::vector<std::string> notes;

  void keep(const Indices& places);

  // Widens the value errors by the printed digits, and leaves out what is then noise.
  void leave_out_noise(const LoadedPencil& pencil, EPS eps);

  // Keeps those that exceed the bound by more than their errors. Returns the indices of the others.
  Indices keep_above(Real bound);

  // Of the lowest, unless their errors mark them as zeros anyway.
  void note_rigid_looking();

  // Turns the shapes of each cluster to the loads, and measures them again.
  void align(const MatPair& pencil, const std::vector<Indices>& clusters, const Loads& loads, Shapes& shapes);
};

}  // namespace densesi
