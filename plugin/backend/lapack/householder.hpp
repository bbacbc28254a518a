// Reduction of a Hermitian matrix to real tridiagonal form. The storage is xHETRD's.
#pragma once

#include "backend/lapack/reflectors.hpp"

namespace densesi {

struct Tridiagonal {
  Reals diagonal;
  Reals below;
  Scalars tau;  // reflector k is I - tau[k] v v^H
};

// a = Q T Q^H. Leaves the reflectors in the lower triangle of a, for apply_reflectors().
Tridiagonal tridiagonalize(Block<Scalar> a);

}  // namespace densesi
