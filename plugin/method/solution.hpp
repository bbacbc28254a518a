// What goes into a solve and what comes out, in the user's units.
#pragma once

#include "matrix/matrix.hpp"
#include "method/pencil/report.hpp"

namespace densesi {

// The wanted pairs and perhaps more; for an interval, all that may lie within their error of it. The same on every
// rank.
class Solution {
 public:
  virtual ~Solution() = default;

  // Writes the chosen B-orthonormal vectors to a matrix of any layout, and returns their errors. Collective.
  // If only values were wanted, that matrix must have no rows.
  virtual std::vector<PairError> deliver(const Indices& chosen, const View& destination) = 0;

  Reals values;
  Report report;
};

}  // namespace densesi
