// Reduction of a Hermitian matrix to real tridiagonal form, and the way back. The storage is xHETRD's.
#pragma once

#include "base/local.hpp"

namespace densesi {

struct Tridiagonal {
  Reals diagonal;
  Reals below;
  Scalars tau;  // reflector k is I - tau[k] v v^H
};

// Returns tau. Overwrites x[0] with what remains of x, and the rest with the reflector but for its leading 1.
Scalar make_reflector(Scalar* x, Index count);

// a = Q T Q^H. Leaves the reflectors in the lower triangle of a.
Tridiagonal tridiagonalize(Block<Scalar> a);

// u = Q u, in blocks far wider than xUNMTR's. Spoils the reflectors.
void apply_reflectors(Block<Scalar> reflectors, const Scalars& tau, Block<Scalar> u);

}  // namespace densesi
