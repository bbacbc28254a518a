// What the text and the binary form of Nastran's OUTPUT4 share.
#pragma once

#include "files/formats.hpp"

namespace densesi {

struct Op4Header {
  Index cols, rows, form;
  Index parts, words;  // of a value; and of a part, as the lengths of strings count them
  std::string name;

  // Empty if so many numbers fit from this row of this column.
  std::string misfit(Index row, Index col, Index count) const;
};

// Without BIGMAT, one word holds the length of a string and its first row.
inline constexpr Index kOp4Packing = 65536;

// Refuses the entry that came from this line or byte.
using RefusalAt = std::function<void(Index place, const std::string& cause)>;

// Adds the matrix if it is square. Its header stands at this place.
void add_op4_matrix(std::vector<FileMatrix>& matrices, const Op4Header& header, std::vector<Triplet> entries,
                    const Rounding& rounding, Index place, const RefusalAt& refuse);

}  // namespace densesi
