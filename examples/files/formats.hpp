// The formats, each with a test that tells it by content. The tests leave the lines anywhere.
#pragma once

#include "files/contents.hpp"
#include "files/entry_list.hpp"

namespace densesi {

struct FileMatrix {
  Sparse matrix;              // in the order of the file, with any duplicates
  bool declares_size = true;  // if not, the order is the largest index
};

bool is_petsc_binary(std::string_view bytes);
Sparse read_petsc_binary(const std::string& path, std::string_view bytes);

bool is_harwell_boeing(Lines& lines);
Sparse read_harwell_boeing(Lines& lines);

bool is_matrix_market(Lines& lines);
Sparse read_matrix_market(Lines& lines);

FileMatrix read_triplets(Lines& lines);

// Any of them. path is for the messages.
FileMatrix parse_matrix(const std::string& path, std::string bytes);

inline EntryList::Refusal refusal_of(const Lines& lines) {
  return [&lines](const std::string& cause) { lines.refuse(cause); };
}

}  // namespace densesi
