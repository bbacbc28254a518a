// Refuses a matrix that is not finite or not Hermitian, and says where.
#pragma once

#include <optional>

#include "matrix/matrix.hpp"
#include "matrix/sparse.hpp"

namespace densesi {

struct Findings {
  Real largest = 0;      // entry
  bool diagonal = true;  // nothing lies off it
  Real asymmetry = 0;    // the Frobenius norm of (M - M^H) / 2, over the largest entry
  Real nonzeros = 0;     // off the diagonal, to within a factor 2
};

// One threaded pass, which settles the usual case of a finite and exactly Hermitian matrix.
std::optional<Findings> glance_at(const View& m);

Findings check_input(const char* name, const View& m);
Findings check_input(const char* name, const Sparse& m);

// m = (m + m^H) / 2
void make_hermitian(const View& m);
void make_hermitian(Sparse& m);

}  // namespace densesi
