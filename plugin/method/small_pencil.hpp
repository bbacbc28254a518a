// The short way, for a small pencil whose B is well conditioned: the shift at infinity, Rayleigh quotients, and the
// residual of every pair. It decides nothing. A pencil that is not plain, or a pair that is not as good as the driver's
// would be, makes it decline.
#pragma once

#include "base/local.hpp"
#include "method/pencil/report.hpp"

namespace densesi {

// It allocates only when it is made, and starts no threads.
class SmallPencil {
 public:
  static bool suits(Index order, const Settings& settings);
  SmallPencil(Index order, Real input_error);

  // To be filled before each solve, in both triangles.
  Block<Scalar> a() { return array(kA); }
  Block<Scalar> b() { return array(kB); }

  bool solve();

  // After a solve that has not declined. The values ascend, and the vectors are B-orthonormal.
  const Reals& values() const { return values_; }
  const std::vector<PairError>& errors() const { return errors_; }
  Scalar* vector(Index k) { return array(kVectors).column(ascending_[k]); }
  Report report() const;

 private:
  enum Place { kA, kB, kVectors, kFirst, kSecond, kWork };
  Block<Scalar> array(Place place) { return {&entries_[place * stride_ * stride_], order_, order_, stride_}; }
  bool balance();
  bool transform();
  bool measure();
  bool sort();

  Index order_, stride_;
  Real input_error_, unit_of_values_ = 1;
  Scalars entries_;
  Reals units_, rows_, stiffnesses_, found_, values_;
  std::vector<PairError> measured_, errors_;
  Indices ascending_;
};

}  // namespace densesi
