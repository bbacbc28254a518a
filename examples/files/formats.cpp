#include "files/formats.hpp"

namespace densesi {
namespace {

std::vector<FileMatrix> read_text(Lines& lines) {
  std::vector<FileMatrix> matrices;
  if (is_matrix_market(lines)) {
    matrices.emplace_back(read_matrix_market(lines));
  } else if (is_harwell_boeing(lines)) {
    matrices.emplace_back(read_harwell_boeing(lines));
  } else if (is_octave_text(lines)) {
    matrices = read_octave_text(lines);
  } else {
    refuse_foreign_text(lines);
    matrices.push_back(read_plain_text(lines));
  }
  return matrices;
}

}  // namespace

MatrixFile parse_matrices(const std::string& path, std::string bytes) {
  if (is_petsc_binary(bytes)) return {read_petsc_binary(path, bytes), {}};
  refuse_foreign_bytes(path, bytes);
  Lines lines(path, std::move(bytes));
  std::vector<FileMatrix> matrices = read_text(lines);
  for (FileMatrix& each : matrices) each.printing_error = lines.printing_error(each.matrix);
  lines.note_open_end();
  return {std::move(matrices), lines.notes()};
}

}  // namespace densesi
