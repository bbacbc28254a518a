#include "files/op4.hpp"

#include <utility>

namespace densesi {

namespace {

// Nastran declares the result of a reduction symmetric, and leaves the rounding of the largest entries in all of them.
// Against a row that has cancelled, that would pass for a fault.
void average_rounding_away(Sparse& matrix, Real stored) {
  constexpr Real kOfReduction = 1e-10;  // the products and solves of a reduction lose up to six digits
  constexpr Real kOfStorage = 16;       // two entries, each after a few operations
  Real largest = 0;
  for (const Entry& entry : matrix.entries) largest = std::max(largest, magnitude(entry.value));
  const Real level = largest * std::max(kOfReduction, kOfStorage * stored);
  const auto lower = [](const Entry& entry) {
    return std::pair(std::max(entry.row, entry.col), std::min(entry.row, entry.col));
  };
  std::vector<Entry> given = std::exchange(matrix.entries, {});
  std::stable_sort(given.begin(), given.end(), [&](const Entry& a, const Entry& b) { return lower(a) < lower(b); });
  for (auto entry = given.begin(); entry != given.end();) {
    const auto [i, j] = lower(*entry);
    Scalar below = 0, above = 0;
    for (; entry != given.end() && lower(*entry) == std::pair(i, j); ++entry)
      (entry->row >= entry->col ? below : above) += entry->value;
    if (i != j && magnitude(below - above) <= level) below = above = below / 2.0 + above / 2.0;
    if (below != Scalar(0)) matrix.entries.push_back({i, j, below});
    if (above != Scalar(0)) matrix.entries.push_back({j, i, above});
  }
}

}  // namespace

std::string Op4Header::misfit(Index row, Index col, Index count) const {
  if (count >= 0 && count % parts == 0 && col >= 1 && col <= cols && row >= 1 && row <= rows + 1 - count / parts)
    return "";
  return text(count, " numbers from row ", row, " of column ", col, " do not fit a matrix of ", rows, " by ", cols);
}

void add_op4_matrix(std::vector<FileMatrix>& matrices, const Op4Header& header, std::vector<Triplet> entries,
                    const Rounding& rounding, Index place, const RefusalAt& refuse) {
  constexpr Index kDiagonal = 3, kSymmetric = 6;
  const bool diagonal = header.form == kDiagonal && header.cols == 1;
  if (header.rows != header.cols && !diagonal) return;
  for (Triplet& entry : entries) entry.col = diagonal ? entry.row : entry.col;
  const bool halved = header.form == kSymmetric && !has_both_triangles(entries);
  matrices.push_back(nastran_matrix(header.name, [&](FileMatrix& matrix) {
    EntryList list([&](const std::string& cause) { refuse(place, cause); }, header.rows, header.rows,
                   halved ? Symmetry::kSymmetric : Symmetry::kGeneral);
    for (const Triplet& entry : entries) {
      place = entry.line;
      list.add(entry.row, entry.col, entry.value, entry.imaginary);
    }
    matrix.matrix = list.take();
    matrix.rounding = rounding;
    if (header.form == kSymmetric) average_rounding_away(matrix.matrix, rounding.relative);
    matrix.is_placeholder = header.rows == 1 && matrix.matrix.entries.empty();
  }));
}

}  // namespace densesi
