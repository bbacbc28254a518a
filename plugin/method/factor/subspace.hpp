// Bases of subspaces: turning them, making them orthonormal, and finding the one that a matrix annihilates.
#pragma once

#include "backend/backend.hpp"

namespace densesi {

// After a pass of orthonormalisation, a column that is not noise has at least this squared length.
inline constexpr Real kNearlyUnit = 0.5;

// Diagonalises gram, and turns the columns of each basis with it. Returns the eigenvalues, by decreasing magnitude.
Reals diagonalise(const Backend& backend, Matrix gram, const std::vector<View>& bases);

// Makes the columns of the first basis orthonormal, and takes the same combinations in the others.
void orthonormalise(const Backend& backend, const std::vector<View>& bases);

// An orthonormal basis of the x with ||m x|| <= tolerance ||x||. The columns of m must not be much longer than 1.
Matrix null_vectors(const Backend& backend, const View& m, Real tolerance);

// The vectors v with v(dependent) = coefficients v(independent). Without coefficients the dependent unknowns are zero.
struct Dependence {
  Indices independent, dependent;
  Matrix coefficients;
};

// The orthogonal complement of orthonormal columns. The unknowns that they move most are the dependent ones.
Dependence complement_of(const Backend& backend, const View& normals);

// A matrix of this height whose given rows are those of part, and the others zero.
Matrix spread_rows(const View& part, const Indices& rows, Index height);
void spread_rows(const View& whole, const View& part, const Indices& rows);

// Two sets of vectors in one matrix.
Matrix side_by_side(const View& left, const View& right);

}  // namespace densesi
