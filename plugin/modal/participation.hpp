// How much of the mass each mode carries.
#pragma once

#include "base/scalar.hpp"

namespace densesi {

// A real build too finds complex vectors, for a problem that is not Hermitian.
using Shape = std::vector<std::complex<Real>>;

// x^H y
std::complex<Real> product_of(const Shape& x, const Shape& y);

// What a vector r of rigid motion comes to.
struct Load {
  Index number;  // in the names of the columns
  Shape force;   // B r
  Real total;    // r^H B r
};
using Loads = std::vector<Load>;

// Of one direction, with an entry for each mode.
struct Participation {
  Index number;
  Real total;
  Shape factors;    // v^H B r / v^H B v
  Reals masses;     // |v^H B r|^2 / v^H B v
  Reals fractions;  // their running sum over the total; 0 if that is
};
using Participations = std::vector<Participation>;

// Mode k is shape_of(k), and has masses[k] for its v^H B v.
Participations participations_of(const std::function<Shape(Index)>& shape_of, const Reals& masses, const Loads& loads);

}  // namespace densesi
