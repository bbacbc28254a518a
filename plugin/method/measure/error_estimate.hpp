// The errors of eigenpairs, in O(n) for each pair.
//
// For a random S with k columns, ||S^H D r||^2 / k estimates ||D r||^2; and S^H D A and S^H D B are formed once for
// each D: for the units given, and for the balanced ones of a few scales that cover the spectrum.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"

namespace densesi {

class ErrorEstimator {
 public:
  ErrorEstimator(const Pencil& pencil, const Balance& balance);

  const Pencil& pencil() const { return pencil_; }

  // For vectors of unit B-norm.
  std::vector<PairError> measure(const Reals& values, const View& vectors) const;
  std::vector<PairError> measure(const Reals& values, const View& vectors, const Indices& some) const;

 private:
  struct Band {
    Real norm_a, norm_b;
    Real crowding;  // the norm of B over its largest diagonal entry
  };

  Matrix images_of_probes(const View& probes) const;
  Index band_of(Real value) const;
  // Uses the vectors up.
  void measure_strip(const Real* values, const Matrix& vectors, PairError* errors) const;

  const Pencil& pencil_;
  Real lowest_, step_;       // band k > 0 serves the eigenvalues from lowest step^(k - 1) to lowest step^k
  std::vector<Band> bands_;  // the first is for the units given
  Index forms_;              // A and B; or these and their Hermitian parts
  Matrix images_;            // for each band and each form M, M^H D S
  Matrix weights_;           // the masses; then for each band, its weights and its stiffnesses
};

// For pairs that were found in a simpler pencil, whose errors they keep where these are larger or are not measured.
void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome);

}  // namespace densesi
