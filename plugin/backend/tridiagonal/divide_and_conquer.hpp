// Cuppen's divide and conquer for a real symmetric tridiagonal matrix.
//
// Unlike xSTEDC it solves the secular equations on all threads and in vector registers, compresses the products with
// their eigenvectors, and forms in the last merge only the vectors that are asked for. A merge treats every
// row of the eigenvectors alike, so ranks can share the rows out with no more communication than O(n) a merge.
#pragma once

#include <deque>

#include "backend/tridiagonal/secular.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

class DivideAndConquer {
 public:
  // The vectors will have the given layout, which must not divide their columns. first_row is for the recursion.
  DivideAndConquer(Layout layout, Reals diagonal, Reals below, Index first_row = 0);

  Reals values() const;  // in no particular order
  Matrix vectors(const Indices& chosen) const;

 private:
  // An eigenvector of the two halves. A null part is zero.
  struct Column {
    Real value;
    Real coupling;
    Real* part[2];
  };

  void solve_directly(Reals& diagonal, Reals& below);
  void solve_half(int half, Reals diagonal, Reals below, std::vector<Column>& columns, Real coupling);
  void form_vectors(const Indices& chosen, Block<Real> out) const;
  Index held_between(Index begin, Index end) const;
  void deflate(std::vector<Column> columns, Real strength);
  void rotate(Column& first, Column& second, Real cosine, Real sine);
  void multiply_half(int half, const Indices& roots, const Indices& targets, Block<Real> out) const;

  Layout layout_;
  Index first_row_, order_;
  int exponent_ = 0;  // the matrix is scaled by 2^-exponent
  Array<Real> halves_[2];
  std::deque<Reals> spare_parts_;
  std::vector<Column> coupled_, deflated_;  // values() lists the roots for the first, then the second
  Secular secular_;
};

}  // namespace densesi
