#include "files/load.hpp"

#include <algorithm>

#include "files/bytes.hpp"
#include "files/formats.hpp"
#include "support/output_file.hpp"
#include "support/program.hpp"

namespace densesi {
namespace {

using Notes = std::vector<std::string>;

std::vector<FileMatrix> read_matrices(const std::string& path, Notes& notes) {
  MatrixFile file = parse_matrices(name_of_input(path), read_bytes(path));
  notes.insert(notes.end(), file.notes.begin(), file.notes.end());
  return std::move(file.matrices);
}

// PETSc's programs write A and then B. Variables come in any order, so their file alone does not say which is which.
void settle_roles(const std::string& path, std::vector<FileMatrix>& matrices, bool has_partner, bool named_twice,
                  Notes& notes) {
  if (matrices.size() == 1) return;
  const std::string name = name_of_input(path);
  const bool has_names = !matrices[0].name.empty();
  const std::string first = has_names ? matrices[0].name : "the first",
                    second = has_names ? matrices[1].name : "the second";
  if (has_partner && !has_names) {
    notes.push_back(text(name, ": only the first of its ", matrices.size(), " matrices is read"));
    matrices.resize(1);
  } else if (has_partner || matrices.size() > 2) {
    fail(PETSC_ERR_FILE_UNEXPECTED, name, ": the file holds ", matrices.size(),
         " matrices. Save A and B each in a file of its own");
  } else if (has_names && !named_twice) {
    fail(PETSC_ERR_FILE_UNEXPECTED, name, ": the file holds two matrices. Give it as both -f1 and -f2 to take ", first,
         " as A and ", second, " as B, or save each in a file of its own");
  } else {
    notes.push_back(text(name, ": of its two matrices, ", first, " is taken as A and ", second, " as B"));
  }
}

// Abaqus leaves out the unknowns that have no entry, such as the massless ones.
void number_dofs_alike(FileMatrix& a, FileMatrix& b) {
  std::vector<NodeAndDof> all;
  std::set_union(a.dofs.begin(), a.dofs.end(), b.dofs.begin(), b.dofs.end(), std::back_inserter(all));
  for (FileMatrix* file : {&a, &b}) {
    for (Entry& entry : file->matrix.entries) {
      entry = {position_of(file->dofs[entry.row], all), position_of(file->dofs[entry.col], all), entry.value};
    }
    file->matrix.order = length(all);
  }
}

// A list that counts from 0 lacks that index if its first unknown has no mass.
void count_alike(const std::string& name, FileMatrix& list, const FileMatrix& other, Notes& notes) {
  if (!other.counts_from_zero || list.last_index_if_from_one.value_or(other.matrix.order) >= other.matrix.order) return;
  if (list.declares_size && list.last_index_if_from_one == list.matrix.order) return;
  for (Entry& entry : list.matrix.entries) ++entry.row, ++entry.col;
  if (!list.declares_size) ++list.matrix.order;
  notes.push_back(name + ": rows and columns are counted from 0, as in the other file");
}

void match_unknowns(const std::string& name_a, FileMatrix& a, const std::string& name_b, FileMatrix& b, Notes& notes) {
  if (!a.dofs.empty() && !b.dofs.empty()) number_dofs_alike(a, b);
  count_alike(name_a, a, b, notes);
  count_alike(name_b, b, a, notes);
  const Index order = a.matrix.order, order_b = b.matrix.order;
  if (order_b > order || (order_b < order && b.declares_size)) {
    fail(PETSC_ERR_ARG_SIZ, name_b, ": the matrix has order ", order_b, ", but the one in ", name_a, " has order ",
         order, ". Give two matrices of one model");
  }
  if (a.labels != b.labels && std::is_permutation(a.labels.begin(), a.labels.end(), b.labels.begin(), b.labels.end())) {
    fail(PETSC_ERR_ARG_WRONG, name_b, ": the labels are those of ", name_a, " in another order. Sort the tables alike");
  }
  if (order_b < order) {
    notes.push_back(text(name_b, ": the last index is ", order_b - (b.counts_from_zero || a.counts_from_zero ? 1 : 0),
                         "; the ", order - order_b, " unknowns after it get no mass"));
  }
  b.matrix.order = order;
}

}  // namespace

FilePencil read_pencil(const std::string& path_a, const std::string& path_b) {
  FilePencil pencil;
  const bool named_twice = !path_b.empty() && is_same_file(path_a, path_b), apart = !path_b.empty() && !named_twice;
  std::vector<FileMatrix> matrices = read_matrices(path_a, pencil.notes);
  settle_roles(path_a, matrices, apart, named_twice, pencil.notes);
  if (apart) {
    std::vector<FileMatrix> others = read_matrices(path_b, pencil.notes);
    settle_roles(path_b, others, true, false, pencil.notes);
    matrices.push_back(std::move(others[0]));
  } else if (named_twice && matrices.size() == 1) {
    pencil.notes.push_back(name_of_input(path_a) + ": its one matrix is taken as both A and B");
    matrices.push_back(matrices[0]);
  }
  FileMatrix &a = matrices.front(), &b = matrices.back();
  pencil.printing_error = std::max(a.printing_error, b.printing_error);
  if (matrices.size() > 1) {
    match_unknowns(name_of_input(path_a), a, name_of_input(apart ? path_b : path_a), b, pencil.notes);
    pencil.b = std::move(b.matrix);
  }
  if (!a.dofs.empty()) {
    pencil.notes.push_back(text(name_of_input(path_a), ": read as an export of Abaqus. Its ", a.matrix.order,
                                " unknowns are numbered by node, then by degree of freedom"));
  }
  pencil.a = std::move(a.matrix);
  return pencil;
}

LoadedPencil load_pencil(MPI_Comm comm, const std::string& path_a, const std::string& path_b) {
  FilePencil pencil;
  on_first_rank(comm, [&] { pencil = read_pencil(path_a, path_b); });
  for (const std::string& note : pencil.notes) print_note(note);
  bool has_b = pencil.b.has_value();
  broadcast(comm, has_b);
  broadcast(comm, pencil.printing_error);
  const Sparse b = std::move(pencil.b).value_or(Sparse{});
  return {{make_sparse_mat(comm, pencil.a), has_b ? make_sparse_mat(comm, b) : Owned<Mat>()}, pencil.printing_error};
}

}  // namespace densesi
