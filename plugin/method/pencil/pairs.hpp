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

  Reals value_errors() const {
    Reals figures;
    for (const PairError& error : errors) figures.push_back(error.value);
    return figures;
  }

  void keep(const Indices& indices) {
    values = pick(values, indices);
    if (!errors.empty()) errors = pick(errors, indices);
    if (!signs.empty()) signs = pick(signs, indices);
    keep_columns(vectors, indices);
  }
};

// What the stages hand on, with eigenvalues and shifts in the units of the scaled pencil.
struct Outcome {
  Pairs pairs;
  Reals unsampled{};              // if only values were wanted: those that have no vector
  Reals unwanted{};               // the other values that the transformation gave
  Index rank = 0;                 // of B
  std::optional<Index> finite{};  // unknown if the solve stopped at the wanted pairs
  int attempts = 1;
  bool may_cancel = false;     // B is singular and A - sigma B was indefinite, so a theta may be zero
  std::optional<Real> pole{};  // if the pairs come from (B, A - pole B)
  Real discarded = 0;          // of the matrix that was factored as B, against its norm
  Real left_out = 0;           // what A and B may do to the vectors that were taken for their common null space
  Real noise_level = 0;        // up to which that space was noise; if it was, residuals in it say nothing of the values
  Matrix massless{};           // if it was asked for: a basis of the null space of B, less the part that A shares
  Matrix shared{};             // a basis of that part
  Report report{};             // for the user: no stage steers by it

  bool is_whole() const { return finite == length(pairs.values); }
};

}  // namespace densesi
