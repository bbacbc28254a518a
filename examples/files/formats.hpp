// The formats, each with a test that tells it by content. The tests leave the lines anywhere.
#pragma once

#include <algorithm>

#include "files/entry_list.hpp"
#include "files/lines.hpp"

namespace densesi {

using NodeAndDof = std::pair<Index, Index>;

inline Index position_of(const NodeAndDof& unknown, const std::vector<NodeAndDof>& sorted) {
  return std::lower_bound(sorted.begin(), sorted.end(), unknown) - sorted.begin();
}

struct FileMatrix {
  explicit FileMatrix(Sparse entries = {}) : matrix(std::move(entries)) {}

  Sparse matrix;                    // in the order of the file, with any duplicates
  std::string name;                 // if the file gives one
  bool declares_size = true;        // if not, the order is the largest index
  Real printing_error = 0;          // see PrintedDigits
  std::vector<std::string> labels;  // of a table's columns
  std::vector<NodeAndDof> dofs;     // of Abaqus's unknowns, in increasing order

  // A list of entries shows that it counts from 0 only if it has that index. One that has not may count from either.
  bool counts_from_zero = false;
  std::optional<Index> last_index_if_from_one;
};

struct MatrixFile {
  std::vector<FileMatrix> matrices;  // at least one
  std::vector<std::string> notes;    // what the user should know about how it was read
};

// Any of the formats. path is for the messages.
MatrixFile parse_matrices(const std::string& path, std::string bytes);

// The first matrix, and those of its order that follow.
bool is_petsc_binary(std::string_view bytes);
std::vector<FileMatrix> read_petsc_binary(const std::string& path, std::string_view bytes);

bool is_harwell_boeing(Lines& lines);
Sparse read_harwell_boeing(Lines& lines);

bool is_matrix_market(Lines& lines);
Sparse read_matrix_market(Lines& lines);

// The square matrices among the variables.
bool is_octave_text(Lines& lines);
std::vector<FileMatrix> read_octave_text(Lines& lines);

// A table or a list of entries, which only its shape tells.
FileMatrix read_plain_text(Lines& lines);

// These refuse the known formats that are not read, by name and with a way to convert them.
void refuse_foreign_bytes(const std::string& path, std::string_view bytes);
void refuse_foreign_text(Lines& lines);

inline EntryList::Refusal refusal_of(const Lines& lines) {
  return [&lines](const std::string& cause) { lines.refuse(cause); };
}

}  // namespace densesi
