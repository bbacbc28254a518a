// The eigenproblem of diag(poles) + z z^T, for strictly increasing poles and nonzero z.
#pragma once

#include "base/local.hpp"

namespace densesi {

// Eigenvector j has the entries weights[i] * scales[j] / (poles[i] - root j). The weights are recomputed from the
// roots, after Gu and Eisenstat (SIAM J. Matrix Anal. Appl. 16, 1995), which makes the vectors orthogonal.
struct Secular {
  Secular() = default;
  Secular(Comm comm, Reals increasing_poles, const Reals& z);  // the ranks share the work

  // A root is held as an offset from the nearer pole, so that its distance to every pole has full precision.
  Real root(Index j) const { return origins[j] + offsets[j]; }

  Reals poles, weights;
  Reals origins, offsets, scales;
};

// out(:, k) = basis * (the rows of eigenvector roots[k] that are listed in rows). Both lists increase.
// Column k of the result goes to out.column(targets[k]).
void multiply_by_secular_vectors(Block<Real> basis, const Secular& secular, const Indices& rows, const Indices& roots,
                                 Block<Real> out, const Indices& targets);

// out = (the eigenvectors of these roots) * weights
void combine_secular_vectors(const Secular& secular, const Indices& roots, Block<Real> weights, Block<Real> out);

}  // namespace densesi
