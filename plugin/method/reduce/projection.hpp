// Canonical orthogonalisation: the directions in which both A and B are noise are projected out of both. Its error is
// of second order, where a truncated B would leave the noise of A as a Schur complement. B must be semidefinite.
#pragma once

#include "method/reduce/restriction.hpp"

namespace densesi {

struct Projection {
  std::unique_ptr<Restriction> step;  // none if nothing was cut
  bool complete = false;              // what is left of B is positive definite, on the unknowns that it touches
};

// Up to the noise that the user declared. Or, given the nullity that its factor found on the unknowns that B touches,
// up to what that has shown. The step restricts outer: the same pencil, or the one it was swapped from.
Projection project_out_noise(const Pencil& pencil, const Pencil& outer, std::optional<Index> nullity = {});

// The vectors of ghosts, which have shown in an earlier solve.
std::unique_ptr<Restriction> project_out_ghosts(const Pencil& pencil, const Pencil& outer, Matrix ghosts);

// Whether project_out_noise() could find anything, at a tenth of its cost.
bool may_share_noise(const Pencil& pencil, Real level);

}  // namespace densesi
