#include "files/formats.hpp"

namespace densesi {
namespace {

std::vector<FileMatrix> read_text(Lines& lines) {
  const auto alone = [&](FileMatrix matrix) {
    matrix.rounding = lines.take_rounding(matrix.matrix);
    std::vector<FileMatrix> matrices;
    matrices.push_back(std::move(matrix));
    return matrices;
  };
  if (is_matrix_market(lines)) return alone(FileMatrix(read_matrix_market(lines)));
  if (is_harwell_boeing(lines)) return alone(FileMatrix(read_harwell_boeing(lines)));
  if (is_octave_text(lines)) return read_octave_text(lines);
  if (is_op4_text(lines)) return read_op4_text(lines);
  if (is_substructure(lines)) return read_substructure(lines);
  if (is_freefem(lines)) return read_freefem(lines);
  if (is_dmig(lines)) return read_dmig(lines);
  refuse_foreign_text(lines);
  return alone(read_plain_text(lines));
}

}  // namespace

// K4 is structural damping, and KD the differential stiffness.
FileMatrix nastran_matrix(const std::string& name, const std::function<void(FileMatrix&)>& read) {
  const std::string lower = lower_case(name);
  const bool stiffness = starts_with(lower, "stif") || (starts_with(lower, "k") && !starts_with(lower, "k4") &&
                                                        (!starts_with(lower, "kd") || lower == "kdd"));
  FileMatrix matrix;
  matrix.name = excerpt(name);
  matrix.exporter = "Nastran";
  matrix.role = stiffness ? Role::kStiffness : starts_with(lower, "m") ? Role::kMass : Role::kUnknown;
  try {
    read(matrix);
  } catch (const Failure& failure) {
    matrix.fault = failure.what();
  }
  return matrix;
}

MatrixFile parse_matrices(const std::string& path, std::string bytes) {
  if (is_petsc_binary(bytes)) return {read_petsc_binary(path, bytes), {}};
  if (is_op4_binary(bytes)) return {read_op4_binary(path, bytes), {}};
  refuse_foreign_bytes(path, bytes);
  Lines lines(path, std::move(bytes));
  std::vector<FileMatrix> matrices = read_text(lines);

  lines.note_open_end();
  return {std::move(matrices), lines.notes()};
}

}  // namespace densesi
