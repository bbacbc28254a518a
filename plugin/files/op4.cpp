#include "files/op4.hpp"

namespace densesi {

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
  }));
}

}  // namespace densesi
