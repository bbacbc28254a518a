// The formats, each with a test that tells it by content. The tests leave the lines anywhere.
#pragma once

#include <algorithm>

#include "files/entry_list.hpp"
#include "files/lines.hpp"
#include "files/unknowns.hpp"

namespace densesi {

inline Index position_of(const NodeAndDof& unknown, const std::vector<NodeAndDof>& sorted) {
  return std::lower_bound(sorted.begin(), sorted.end(), unknown) - sorted.begin();
}

// Which matrix of a vibration problem a name stands for.
enum class Role { kUnknown, kStiffness, kMass };

struct FileMatrix {
  explicit FileMatrix(Sparse entries = {}) : matrix(std::move(entries)) {}

  Sparse matrix;              // in the order of the file, with any duplicates
  std::string name;           // if the file gives one
  bool declares_size = true;  // if not, the order is the largest index
  Rounding rounding;
  std::vector<std::string> labels;  // of a table's columns
  std::vector<NodeAndDof> dofs;     // of Abaqus's and Nastran's unknowns, in increasing order
  const char* exporter = "";        // the program that numbers them so
  Role role = Role::kUnknown;
  bool is_placeholder = false;  // a superelement has an empty one of order 1 for each matrix that it lacks
  std::string fault;            // why it cannot be read, which matters only if it is the one that is wanted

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
Sparse read_matrix_market(Lines& lines, Index* columns = nullptr);  // with columns, it may have fewer of them than rows

// The square matrices among the variables.
bool is_octave_text(Lines& lines);
std::vector<FileMatrix> read_octave_text(Lines& lines);

// The square matrices of Nastran's two formats.
bool is_dmig(Lines& lines);
std::vector<FileMatrix> read_dmig(Lines& lines);
bool is_op4_text(Lines& lines);
std::vector<FileMatrix> read_op4_text(Lines& lines);
bool is_op4_binary(std::string_view bytes);
std::vector<FileMatrix> read_op4_binary(const std::string& path, std::string_view bytes);

// One of those, with the role that its name gives it. A refusal of read() becomes its fault.
FileMatrix nastran_matrix(const std::string& name, const std::function<void(FileMatrix&)>& read);

// The matrices of a user element of Abaqus or CalculiX.
bool is_substructure(Lines& lines);
std::vector<FileMatrix> read_substructure(Lines& lines);

bool is_freefem(Lines& lines);
std::vector<FileMatrix> read_freefem(Lines& lines);

// A table or a list of entries, which only its shape tells.
FileMatrix read_plain_text(Lines& lines);

// These refuse the known formats that are not read, by name and with a way to convert them.
void refuse_foreign_bytes(const std::string& path, std::string_view bytes);
void refuse_foreign_text(Lines& lines);

// An entry that waits until the order or the symmetry of its matrix is known.
struct Triplet {
  Index row, col;
  Real value, imaginary;
  Index line;
  Index reach() const { return std::max(row, col); }
  bool is_zero() const { return value == 0 && imaginary == 0; }
};

bool has_both_triangles(const std::vector<Triplet>& triplets);
Sparse assemble(Lines& lines, const std::vector<Triplet>& triplets, Index order, Symmetry symmetry);

// named holds the row and the column of each triplet in turn. Gives the triplets their indices among the unknowns.
std::vector<NodeAndDof> number_unknowns(const std::vector<NodeAndDof>& named, std::vector<Triplet>& triplets);

template <class Labels>
bool are_in_other_order(const Labels& one, const Labels& other) {
  return one != other && std::is_permutation(one.begin(), one.end(), other.begin(), other.end());
}

inline EntryList::Refusal refusal_of(const Lines& lines) {
  return [&lines](const std::string& cause) { lines.refuse(cause); };
}

}  // namespace densesi
