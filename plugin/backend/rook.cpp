#include "backend/rook.hpp"

#include "backend/elimination.hpp"

namespace densesi {
namespace {

struct Candidate {
  Candidate(const Elimination& elimination, Index position)
      : position(position), rival(position), column(elimination.column(position)) {
    Real strongest = 0;
    for (Index i = 0; i < length(column); ++i) {
      if (i == position || squared(column[i]) <= strongest) continue;
      strongest = squared(column[i]);
      rival = i;
    }
    largest = std::sqrt(strongest);
  }

  Real diagonal() const { return std::real(column[position]); }

  // The threshold that minimises the bound on element growth.
  bool stands_alone() const { return std::abs(diagonal()) >= (1 + std::sqrt(17.0)) / 8 * largest; }

  Index position;
  Index rival;  // where the largest entry off the diagonal is
  Real largest = 0;
  Scalars column;
};

void eliminate_one(Elimination& elimination, const Candidate& pivot, BlockPivots& pivots) {
  const Real d = pivot.diagonal();
  Scalars l(pivot.column.size(), 0);
  if (pivot.largest > 0) {
    for (Index i = 0; i < length(l); ++i) l[i] = pivot.column[i] / d;
  }
  l[pivot.position] = 1;
  elimination.subtract(l, pivot.column);
  elimination.retire(pivot.position, l);
  pivots.diagonal.push_back(d);
  pivots.below.emplace_back(0);
}

void eliminate_two(Elimination& elimination, const Candidate& first, const Candidate& second, BlockPivots& pivots) {
  // The block is size * [a conj(b); b c] with |b| = 1, which keeps its determinant in range.
  const Scalar link = first.column[second.position];
  const Real size = std::abs(link), a = first.diagonal() / size, c = second.diagonal() / size;
  const Scalar b = link / size;
  const Real divisor = (a * c - 1) * size;
  Scalars l1(first.column.size()), l2(first.column.size());
  for (Index i = 0; i < length(l1); ++i) {
    l1[i] = (c * first.column[i] - b * second.column[i]) / divisor;
    l2[i] = (a * second.column[i] - conjugate(b) * first.column[i]) / divisor;
  }
  l1[first.position] = l2[second.position] = 1;
  l1[second.position] = l2[first.position] = 0;
  elimination.subtract(l1, first.column);
  elimination.subtract(l2, second.column);
  elimination.retire(first.position, l1);
  elimination.retire(second.position, l2);
  pivots.diagonal.insert(pivots.diagonal.end(), {first.diagonal(), second.diagonal()});
  pivots.below.insert(pivots.below.end(), {link, Scalar(0)});
}

void eliminate_next(Elimination& elimination, BlockPivots& pivots) {
  Index start = 0;
  while (elimination.eliminated(start)) ++start;
  Candidate current(elimination, start);
  while (!current.stands_alone()) {
    Candidate next(elimination, current.rival);
    if (!next.stands_alone() && (next.rival == current.position || next.largest <= current.largest)) {
      return eliminate_two(elimination, current, next, pivots);
    }
    current = std::move(next);
  }
  eliminate_one(elimination, current, pivots);
}

}  // namespace

BlockPivots rook_ldlt(Matrix& m) {
  const Index n = m.rows();
  Elimination elimination(std::move(m));
  BlockPivots pivots;
  while (length(pivots.diagonal) < n) {
    elimination.begin_step();
    eliminate_next(elimination, pivots);
  }
  pivots.order = elimination.order();
  m = elimination.factor();
  return pivots;
}

}  // namespace densesi
