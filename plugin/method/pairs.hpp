// Eigenpairs on their way to the user.
#pragma once

#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {

struct Pairs {
  Reals values;
  Matrix vectors;  // B-orthonormal

  void keep(const Indices& indices) {
    values = pick(values, indices);
    keep_columns(vectors, indices);
  }
};

}  // namespace densesi
