// The eigenproblem of W = X^H Da X, solved in one of three ways.
#pragma once

#include "method/transform/shift_choice.hpp"

namespace densesi {

struct Transformed {
  const Pencil& pencil;
  Shift shift;
  Matrix x;
  bool trapezoid;  // x is zero above its diagonal
  bool staircase;  // or it is what an indefinite factor makes of such a matrix

  std::function<Matrix()> x_again{};  // if x is seldom needed after X X^H, which may then take its place

  // Whether W can be singular: B is, and A - sigma B is indefinite.
  bool may_cancel() const { return x.cols() < x.rows() && !shift.factor->is_definite(); }
};

struct Modes {
  Reals theta;
  Matrix z;              // X U, scaled so that the columns of Ca^-H Da z have unit B-norm
  bool complete = true;  // there is no eigenvalue but these and the following
  Reals unwanted{}, unsampled{};
};

// W = U Theta U^H and Z = X U, as the paper prints it.
Modes plain_modes(Transformed problem);

// With small residuals far from the shift too.
Modes refined_modes(Transformed problem, const Wanted& wanted);

}  // namespace densesi
