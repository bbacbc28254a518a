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
  } else if (is_op4_text(lines)) {
    matrices = read_op4_text(lines);
  } else if (is_substructure(lines)) {
    matrices = read_substructure(lines);
  } else if (is_freefem(lines)) {
    matrices = read_freefem(lines);
  } else if (is_dmig(lines)) {
    matrices = read_dmig(lines);
  } else {
    refuse_foreign_text(lines);
    matrices.push_back(read_plain_text(lines));
  }
  return matrices;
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
  for (FileMatrix& each : matrices) each.rounding = lines.rounding(each.matrix);
  lines.note_open_end();
  return {std::move(matrices), lines.notes()};
}

}  // namespace densesi
