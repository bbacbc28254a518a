#include "files/load.hpp"

#include <algorithm>

#include "files/bytes.hpp"
#include "files/calculix.hpp"
#include "files/sources.hpp"

namespace densesi {
namespace {

using Notes = std::vector<std::string>;

// Abaqus and Nastran leave out the unknowns that have no entry, such as the massless ones.
void number_dofs_alike(FileMatrix& a, FileMatrix& b) {
  std::vector<NodeAndDof> all;
  std::set_union(a.dofs.begin(), a.dofs.end(), b.dofs.begin(), b.dofs.end(), std::back_inserter(all));
  for (FileMatrix* file : {&a, &b}) {
    for (Entry& entry : file->matrix.entries) {
      entry = {position_of(file->dofs[entry.row], all), position_of(file->dofs[entry.col], all), entry.value};
    }
    file->matrix.order = length(all);
    file->dofs = all;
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
  const bool has_no_entry = b.matrix.order == 0;  // as a DMIG that is a header alone
  if (!a.dofs.empty() && (!b.dofs.empty() || has_no_entry)) number_dofs_alike(a, b);
  count_alike(name_a, a, b, notes);
  count_alike(name_b, b, a, notes);
  const Index order = a.matrix.order, order_b = b.matrix.order;
  if (order_b > order || (order_b < order && b.declares_size)) {
    fail(fault::kWrongInput, name_b, ": the matrix has order ", order_b, ", but the one in ", name_a, " has order ",
         order, ". Give two matrices of one model");
  }
  if (are_in_other_order(a.labels, b.labels)) {
    fail(fault::kWrongInput, name_b, ": the labels are those of ", name_a, " in another order. Sort the tables alike");
  }
  if (order_b < order) {
    notes.push_back(text(name_b, ": the last index is ", order_b - (b.counts_from_zero || a.counts_from_zero ? 1 : 0),
                         "; the ", order - order_b, " unknowns after it get no mass"));
  }
  b.matrix.order = order;
}

}  // namespace

FilePencil read_pencil(const std::string& argument_a, const std::string& argument_b) {
  const Source source_a(argument_a), source_b(argument_b);
  const std::string name_a = name_of_input(source_a.path);
  MatrixFile read = read_sources(source_a, source_b);
  FileMatrix &a = read.matrices.front(), &b = read.matrices.back();
  FilePencil pencil;
  pencil.notes = std::move(read.notes);
  pencil.rounding_a = a.rounding;
  if (read.matrices.size() > 1) {
    match_unknowns(name_a, a, source_b.path.empty() ? name_a : name_of_input(source_b.path), b, pencil.notes);
    pencil.b = std::move(b.matrix);
    pencil.rounding_b = b.rounding;
  }
  if (!a.dofs.empty()) {
    pencil.notes.push_back(text(name_a, ": read as an export of ", a.exporter, ". Its ", a.matrix.order,
                                " unknowns are numbered by node, then by degree of freedom"));
  }
  pencil.unknowns =
      a.dofs.empty() ? calculix_unknowns(source_a.path, a.matrix.order, pencil.notes) : unknowns_at(a.dofs);
  pencil.unknowns.labels = a.labels.empty() ? b.labels : a.labels;
  if (!pencil.b) note_calculix_mass(source_a.path, pencil.notes);
  if (length(pencil.unknowns.labels) != a.matrix.order) pencil.unknowns.labels.clear();
  pencil.a = std::move(a.matrix);
  return pencil;
}

}  // namespace densesi
