// Householder reflectors, and their products with many vectors.
#pragma once

#include "base/local.hpp"

namespace densesi {

// I - tau v v^H, where v is nonzero in count rows from first on. There it is 1, and then the tail.
struct Reflector {
  Scalar tau;
  const Scalar* tail;
  Index first, count;
};

// Returns tau. Overwrites x[0] with what remains of x, and the rest with the tail.
Scalar make_reflector(Scalar* x, Index count);

// Multiplies u by each reflector in turn. That is fast where each starts one row above the one before.
void apply_in_turn(const std::vector<Reflector>& reflectors, Block<Scalar> u);

// u = H_0 H_1 ... u, where H_k starts in row k + 1, and has its tail in column k of tails. Spoils the tails.
void apply_reflectors(Block<Scalar> tails, const Scalars& tau, Block<Scalar> u);

}  // namespace densesi
