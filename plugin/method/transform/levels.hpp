// Resolves a graded spectrum level by level, from the largest |theta| down.
//
// An eigendecomposition is accurate against its largest eigenvalue only. A level is the part of what remains that lies
// within a fixed factor of its top; it is kept, and the rest is diagonalised again on its own scale.
#pragma once

#include "method/factor/subspace.hpp"
#include "method/transform/modes.hpp"

namespace densesi {

// The width of a level. Where orthogonality alone keeps the residuals small, only the relative accuracy of large
// eigenvalues is at stake and it can be wide.
inline constexpr Real kWideLevel = 1e-5;
inline constexpr Real kNarrowLevel = 3e-3;

// Columns of Z = X U whose |theta| is within this factor of the top of their level have lost two bits at most, and are
// good as they come.
inline constexpr Real kTopOfLevel = 0.25;

// The square of a larger angle is more than rounding error, so one step would not keep the vectors orthonormal.
inline constexpr Real kLargestAngle = 2e-8;

// The end of the level that starts at first. values decrease in magnitude.
Index end_of_level(const Reals& values, Index first, Real width);

// For the eigenvectors Z of X X^H, given images = X^H Z for those below the first level.
void resolve_small_end(const Backend& backend, Matrix images, Modes& modes);

// For Z = X U. Makes its columns orthogonal under Da, and drops those whose theta is cancellation alone.
class Levels {
 public:
  Levels(const Pencil& pencil, const ShiftedFactor& factor, bool may_cancel, Real width, Modes& modes)
      : pencil_(pencil), factor_(factor), may_cancel_(may_cancel), width_(width), modes_(modes) {}

  // Resolves one more level. Returns whether any remain.
  bool advance();
  Index resolved() const { return resolved_; }

 private:
  View tail() const { return modes_.z.columns(resolved_, modes_.z.cols() - resolved_); }
  Index turn_to_first_order(Index first, Index end);
  bool remove_traces(Index first_source, Index end_source, Index first, Index end);
  void project_tail();
  void diagonalise_tail();
  bool tail_is_cancelled() const;
  void drop_long_directions();

  const Pencil& pencil_;
  const ShiftedFactor& factor_;
  bool may_cancel_;
  Real width_;
  Modes& modes_;
  Index resolved_ = 0;
};

}  // namespace densesi
