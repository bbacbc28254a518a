// LAPACK's own drivers for a definite B, called directly on dense Mats of one process.
#pragma once

#include "slepc/peers/measure.hpp"

namespace densesi {

class LapackPeer {
 public:
  // Makes the copies that LAPACK overwrites, in plain arrays as its callers have them.
  explicit LapackPeer(const MatPair& pencil);

  void solve_all();                // xSYGVD or xHEGVD
  void solve_lowest(Index count);  // xSYGVX or xHEGVX
  Measured measured() const;

 private:
  const MatPair& pencil_;
  Matrix a_, b_, vectors_;
  Reals values_;
};

}  // namespace densesi
