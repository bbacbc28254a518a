// Backward errors ||A v - lambda B v|| / ((||A|| + |lambda| ||B||) ||v||), in O(n) for each pair.
//
// For a random S with k columns, ||S^H r||^2 / k estimates ||r||^2; and S^H A and S^H B are formed once.
#pragma once

#include "method/input/pencil.hpp"

namespace densesi {

class ErrorEstimator {
 public:
  explicit ErrorEstimator(const Pencil& pencil);

  // S^H A v and S^H B v for some vectors, from which their errors follow for any eigenvalues.
  class Sketch {
   public:
    Real error(Index j, Real value) const;
    Reals errors(const Reals& values) const;

   private:
    friend class ErrorEstimator;
    Scalars images_;
    Reals squared_lengths_;
    Real norm_a_ = 0, norm_b_ = 0;
  };

  Sketch sketch(const View& vectors) const;

 private:
  const Pencil& pencil_;
  Matrix probes_;  // [A^H S, B^H S]
};

// Infinite where the arguments are not finite.
Real backward_error(Real residual, Real value, Real norm_a, Real norm_b, Real vector_length);

}  // namespace densesi
