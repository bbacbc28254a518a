// Cuppen's divide and conquer for a real symmetric tridiagonal matrix.
//
// Unlike xSTEDC it solves the secular equations on all threads and in vector registers, compresses the products with
// their eigenvectors, and forms in the last merge only the vectors that are asked for. The ranks divide as the matrix
// does, until each solves a block alone. A merge treats every row of the eigenvectors alike, so each rank keeps its
// rows throughout, and takes part in log p merges that send O(n) numbers each.
//
// For a few vectors on one process, no merge forms its own. It needs only the first and the last row of those of its
// halves, and the wanted vectors are later carried down the tree.
#pragma once

#include <deque>

#include "backend/tridiagonal/secular.hpp"
#include "matrix/matrix.hpp"

namespace densesi {

class DivideAndConquer {
 public:
  // A range of whole rows on each rank.
  static Layout layout_for(Comm comm, Index order);

  // The vectors will have the given layout: that above, or one of a single process.
  DivideAndConquer(Layout layout, Reals diagonal, Reals below, bool for_few = false);

  Reals values() const;  // in no particular order
  Matrix vectors(const Indices& chosen) const;

 private:
  // An eigenvector of the two halves. A null part is zero.
  struct Column {
    Real value;
    Real coupling;
    Real* part[2];
    Index place = 0;  // among those of both halves
  };
  struct Rotation {
    Index first, second;
    Real cosine, sine;
  };

  void solve_directly(Reals& diagonal, Reals& below);
  std::vector<Column> solve_halves(const Reals& diagonal, const Reals& below, Index split);
  void solve_half(Comm comm, int half, Reals diagonal, Reals below, Real* values, Real* edge_row);
  void form_vectors(const Indices& chosen, Block<Real> out) const;
  void deflate(std::vector<Column> columns, Real strength);
  void rotate(Column& first, Column& second, Real cosine, Real sine);
  void multiply_half(int half, const Indices& roots, const Indices& targets, Block<Real> out) const;

  // out = (the chosen eigenvectors) * weights
  void combine(const Indices& chosen, Block<Real> weights, Block<Real> out) const;
  void form_few(const Indices& chosen, Block<Real> out) const;

  Layout layout_;
  Index order_;
  bool for_few_;
  int exponent_ = 0;  // the matrix is scaled by 2^-exponent
  Array<Real> halves_[2];
  std::deque<Reals> spare_parts_;
  std::vector<Column> coupled_, deflated_;  // values() lists the roots for the first, then the second
  Secular secular_;
  std::unique_ptr<DivideAndConquer> children_[2];  // kept for a few vectors, as are the rotations
  std::vector<Rotation> rotations_;
};

}  // namespace densesi
