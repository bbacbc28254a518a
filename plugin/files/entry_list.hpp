// Collects the entries of a file, with the checks that all formats share.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "matrix/sparse.hpp"

namespace densesi {

enum class Symmetry { kGeneral, kSymmetric, kHermitian, kSkew };

class EntryList {
 public:
  // refuse throws, with the place in the file where the reader stands.
  using Refusal = std::function<void(const std::string& cause)>;
  EntryList(Refusal refuse, Index rows, Index cols, Symmetry symmetry);

  // The indices count from 1. Under a symmetry, either of an entry and its mirror image may be given.
  void add(Index row, Index col, Real real, Real imaginary = 0);
  Sparse take() { return std::move(matrix_); }

 private:
  void require_one_side(Index row, Index col);

  Refusal refuse_;
  Symmetry symmetry_;
  Sparse matrix_;
  bool sides_[2] = {false, false};
  std::set<std::pair<Index, Index>> given_;  // kept only once both sides of the diagonal have entries
};

void require_square(const EntryList::Refusal& refuse, Index rows, Index cols);

}  // namespace densesi
