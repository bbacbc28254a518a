// A sparse square matrix on one process.
#pragma once

#include "base/scalar.hpp"

namespace densesi {

struct Entry {
  Index row;
  Index col;
  Scalar value;
};

struct Sparse {
  Index order = 0;
  std::vector<Entry> entries;  // by rows, then by columns, each position once

  Scalars times(const Scalar* x) const {
    Scalars y(order, 0);
    for (const Entry& entry : entries) y[entry.row] += entry.value * x[entry.col];
    return y;
  }
};

inline bool comes_before(const Entry& a, const Entry& b) { return a.row != b.row ? a.row < b.row : a.col < b.col; }

}  // namespace densesi
