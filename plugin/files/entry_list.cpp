#include "files/entry_list.hpp"

#include "backend/capacity.hpp"
#include "base/failure.hpp"
#include "base/sizes.hpp"
#include "files/numbers.hpp"

namespace densesi {

void require_square(const EntryList::Refusal& refuse, Index rows, Index cols) {
  if (rows < 0 || cols < 0) refuse(text("the size ", rows, " by ", cols, " is negative"));
  if (rows != cols) refuse(text("the matrix is ", rows, " by ", cols, ", and an eigenproblem needs a square one"));
}

EntryList::EntryList(Refusal refuse, Index rows, Index cols, Symmetry symmetry)
    : refuse_(std::move(refuse)), symmetry_(symmetry), matrix_{rows, {}} {
  constexpr Real kBytesPerRow = 400;  // of two sparse matrices on their way to the solver, and a few vectors
  require_square(refuse_, rows, cols);
  const Real bytes = kBytesPerRow * static_cast<Real>(rows);
  if (rows > kLargestOrder || (bytes > 1e8 && bytes > available_memory())) {
    refuse_(text("a matrix of order ", rows,
                 " cannot fit in the memory or the indices of this build (it needs at least ", readable_size(bytes),
                 "). Check the size"));
  }
}

void EntryList::add(Index row, Index col, Real real, Real imaginary) {
  if (std::min(row, col) < 1 || std::max(row, col) > matrix_.order) {
    refuse_(text("the index (", row, ", ", col, ") is out of range: rows and columns count from 1 to ", matrix_.order));
  }
  if (!kComplex && imaginary != 0) {
    refuse_("the data is complex, and this build is real. Build densesi with a complex PETSc");
  }
  const Scalar value = from_parts(real, imaginary);
  if (value == Scalar(0)) return;
  if (symmetry_ != Symmetry::kGeneral && row != col) {
    require_one_side(row, col);
    const Scalar image = symmetry_ == Symmetry::kHermitian ? conjugate(value) : value;
    matrix_.entries.push_back({col - 1, row - 1, symmetry_ == Symmetry::kSkew ? -image : image});
  }
  matrix_.entries.push_back({row - 1, col - 1, value});
}

// An entry that comes with its mirror image may be meant to add to it, or only to repeat it.
void EntryList::require_one_side(Index row, Index col) {
  sides_[row > col ? 1 : 0] = true;
  if (!sides_[0] || !sides_[1]) return;
  if (given_.empty()) {
    for (const Entry& entry : matrix_.entries) {
      if ((entry.row > entry.col) != (row > col)) given_.emplace(entry.row + 1, entry.col + 1);
    }
  }
  given_.emplace(row, col);
  if (given_.count({col, row}) > 0) {
    refuse_(text("both (", row, ", ", col, ") and (", col, ", ", row,
                 ") are given in a file declared symmetric. Keep one triangle, or declare it general"));
  }
}

}  // namespace densesi
