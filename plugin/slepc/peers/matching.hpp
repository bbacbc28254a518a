// How far a peer's eigenvalues agree with densesi's.
#pragma once

#include <optional>

#include "slepc/peers/measure.hpp"

namespace densesi {

struct Agreement {
  Index missed = 0;                // of densesi's values
  Index spurious = 0;              // the peer's own, nearer the target than the farthest of densesi's
  std::optional<Real> difference;  // the largest relative one, if any matched value has a digit to agree on
};

// Both are the values nearest the target, in increasing order. The peer worked to this tolerance.
Agreement match(const Measured& reference, const Measured& peer, Real target, Real tolerance);

}  // namespace densesi
