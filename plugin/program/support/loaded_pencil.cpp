#include "program/support/loaded_pencil.hpp"

#include "program/support/program.hpp"

namespace densesi {
namespace {

Sparse rounding_errors(Sparse matrix, const Rounding& rounding) {
  if (rounding.is_exact()) matrix.entries.clear();
  for (Entry& entry : matrix.entries) entry.value = rounding.error_of(entry.value);
  return matrix;
}

}  // namespace

LoadedPencil load_pencil(MPI_Comm comm, const std::string& argument_a, const std::string& argument_b) {
  FilePencil pencil;
  on_first_rank(comm, [&] { pencil = read_pencil(argument_a, argument_b); });
  for (const std::string& note : pencil.notes) print_note(note);
  bool has_b = pencil.b.has_value();
  LoadedPencil loaded;
  loaded.unknowns = std::move(pencil.unknowns);
  loaded.printing_error = std::max(pencil.rounding_a.relative, pencil.rounding_b.relative);
  broadcast(comm, has_b);
  broadcast(comm, loaded.printing_error);
  Sparse b = std::move(pencil.b).value_or(Sparse{pencil.a.order, {}});
  loaded.a = make_sparse_mat(comm, pencil.a);
  if (has_b) loaded.b = make_sparse_mat(comm, b);
  if (loaded.printing_error == 0) return loaded;
  loaded.entry_errors = {make_sparse_mat(comm, rounding_errors(std::move(pencil.a), pencil.rounding_a)),
                         make_sparse_mat(comm, rounding_errors(std::move(b), pencil.rounding_b))};
  return loaded;
}

}  // namespace densesi
