// Products with a matrix x that is zero above its diagonal, at a third to a half of the general cost.
#pragma once

#include "backend/backend.hpp"

namespace densesi::trapezoid {

// x = lower^-1 x, which keeps the shape
void solve(const Backend& backend, const View& lower, const View& x);

// The lower triangle of op(x) op(x)^H
Matrix gram(const Backend& backend, Op op, const View& x);

// op(x) u
Matrix product(const Backend& backend, Op op, const View& x, const View& u);

}  // namespace densesi::trapezoid
