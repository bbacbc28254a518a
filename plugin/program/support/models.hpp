// Model problems from mechanics.
#pragma once

#include "program/support/mats.hpp"

namespace densesi {

struct Model {
  Sparse stiffness, mass;
};

// A steel cantilever of Euler-Bernoulli elements. Its masses are lumped, which leaves the rotations without inertia.
Model cantilever(Index elements);

// The eigenvalue omega^2 of the continuous cantilever, for mode 0, 1, 2, ...
Real cantilever_eigenvalue(Index mode);

// The five-point Neumann Laplacian on a square grid, with a unit mass on each node of the boundary.
Model steklov(Index side);

// Bilinear elements with consistent masses on a square grid of side x side free nodes, clamped all round.
Model membrane(Index side);

// The same model with its unknowns in a seeded random order, which leaves its matrices no band.
Model numbered_at_random(Model model);

MatPair mats_of(MPI_Comm comm, const Model& model);

// The paper's experiment, as dense Mats: B + ||B|| diag(exp(-0.02 n), ..., exp(-0.02)), which is definite but very
// ill conditioned.
MatPair with_graded_masses(const MatPair& pencil);

}  // namespace densesi
