// Eigenpairs on their way to the user.
#pragma once

#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/pencil/pair_error.hpp"
#include "method/pencil/report.hpp"

namespace densesi {

struct Pairs {
  Reals values;
  Matrix vectors;                   // B-orthonormal
  std::vector<PairError> errors{};  // none until they are measured
  Reals signs{};                    // of v^H B v; none if all are positive

  void keep(const Indices& indices) {
    values = pick(values, indices);
    if (!errors.empty()) errors = pick(errors, indices);
    if (!signs.empty()) signs = pick(signs, indices);
    keep_columns(vectors, indices);
  }
};

// With eigenvalues and shifts in the units of the scaled pencil.
struct Outcome {
  Pairs pairs;
  Report report;
  Reals unsampled{};        // if only values were wanted: those that have no vector
  bool may_cancel = false;  // B is singular and A - sigma B was indefinite, so a theta may be zero
  Matrix massless{};        // if it was asked for: a basis of the null space of B, less the part that A shares
  Matrix shared{};          // a basis of that part
};

}  // namespace densesi
