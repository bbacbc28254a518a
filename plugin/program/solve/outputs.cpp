#include "program/solve/outputs.hpp"

#include <cstring>
#include <optional>

#include "files/fields.hpp"
#include "files/output_file.hpp"
#include "files/sources.hpp"
#include "modal/vtu.hpp"
#include "program/support/command_line.hpp"
#include "program/support/plot.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

constexpr const char* kDefaultColumns = "index,eigenvalue,backward_error";

std::string big_endian(std::uint64_t bits, std::size_t width) {
  std::string bytes(width, '\0');
  for (std::size_t k = width; k-- > 0; bits >>= 8U) bytes[k] = static_cast<char>(bits);
  return bytes;
}

// The bytes that VecView() writes. PETSc's viewer itself would hand the file's name to a shell.
std::string as_petsc_vec(const Shape& column) {
  std::string bytes = big_endian(VEC_FILE_CLASSID, sizeof(PetscInt)) + big_endian(column.size(), sizeof(PetscInt));
  for (const std::complex<Real>& entry : column) {
    std::uint64_t parts[2];
    std::memcpy(parts, &entry, sizeof parts);
    bytes += big_endian(parts[0], sizeof(Real)) + (kComplex ? big_endian(parts[1], sizeof(Real)) : "");
  }
  return bytes;
}

std::string as_market_lines(const Shape& column, bool complex) {
  std::string lines;
  char line[64];
  for (const std::complex<Real>& entry : column) {
    lines.append(line, complex ? std::snprintf(line, sizeof line, "%.17g %.17g\n", entry.real(), entry.imag())
                               : std::snprintf(line, sizeof line, "%.17g\n", entry.real()));
  }
  return lines;
}

void write_vectors(const std::string& path, Index order, const Shapes& shapes, const Measured& pairs) {
  const bool market = extension_of(path) == ".mtx", complex = kComplex || !pairs.imaginary.empty();
  if (complex && !kComplex && !market) {
    fail(PETSC_ERR_SUP, path,
         ": the Vecs of a real PETSc cannot hold complex eigenvectors. Give a name that ends in .mtx");
  }
  for (const char* table : {".csv", ".tsv", ".txt", ".xls", ".xlsx"}) {
    if (extension_of(path) == table)
      print_note(path + " is written as PETSc binary. For a table of the modes, use -shapes FILE");
  }
  const Index count = length(pairs.values);
  std::optional<OutputFile> file;
  on_first_rank(PETSC_COMM_WORLD, [&] { file.emplace(path); });
  if (file && market) {
    file->write(
        text("%%MatrixMarket matrix array ", complex ? "complex" : "real", " general\n", order, " ", count, "\n"));
  }
  for (Index j = 0; j < count; ++j) {
    const Shape column = shapes[j];
    if (file) file->write(market ? as_market_lines(column, complex) : as_petsc_vec(column));
  }
  on_first_rank(PETSC_COMM_WORLD, [&] { file->commit(); });
}

bool is_for_paraview(const std::string& path) { return extension_of(path) == ".vtu"; }

void write_on_mesh(const std::string& path, const Geometry& geometry, const Shapes& shapes, const Reals& values) {
  const std::vector<Shape> modes = shapes.gathered(length(values));
  on_first_rank(PETSC_COMM_WORLD, [&] {
    if (!geometry.mesh) return;
    OutputFile file(path);
    write_vtu(*geometry.mesh, geometry.freedoms, modes, values, [&](const std::string& piece) { file.write(piece); });
    file.commit();
  });
}

// PETSc writes these itself, as in -eps_view ascii:FILE. A forgotten -f2 makes one of a file meant as input.
std::vector<std::string> files_of_viewers() {
  std::vector<std::string> files;
  for (const auto& [name, value] : unread_options()) {
    if (name.find("_view") == std::string::npos && name.find("_monitor") == std::string::npos) continue;
    const std::size_t start = value.find(':') + 1;
    files.push_back(value.substr(start, value.find(':', start) - start));
  }
  return files;
}

void require_unused(const std::string& path, const std::vector<std::string>& used) {
  for (const std::string& other : used) {
    if (!path.empty() && !other.empty() && is_same_file(path, other)) {
      fail(PETSC_ERR_ARG_WRONG, path, ": the file is named twice, and would be overwritten");
    }
  }
}

}  // namespace

Outputs::Outputs(std::vector<std::string> inputs)
    : csv_(string_option("-csv")),
      vectors_(string_option("-vectors")),
      shapes_(string_option("-shapes")),
      plot_(string_option("-plot")),
      columns_(csv_.empty() ? kDefaultColumns : string_option("-csv_columns", kDefaultColumns)) {
  const std::string comparison = string_option("-eps_densesi_compare_csv");
  if (is_for_paraview(shapes_) && string_option("-coordinates").empty())
    fail(PETSC_ERR_ARG_WRONG, shapes_, ": modes for ParaView need the places of the nodes. Give -coordinates FILE");
  for (std::string& input : inputs) input = Source(input).path;
  std::replace(inputs.begin(), inputs.end(), std::string("-"), std::string("/dev/stdin"));
  on_first_rank(PETSC_COMM_WORLD, [&] {
    for (const std::string& path : {csv_, vectors_, shapes_, plot_, comparison}) {
      if (path.empty()) continue;
      require_unused(path, inputs);
      path == plot_ ? require_plottable(path) : require_writable(path);
      inputs.push_back(path);
      if (is_standard_output(path)) leave_stdout_to_file();
    }
    for (const std::string& path : files_of_viewers()) require_unused(path, inputs);
  });
}

void Outputs::write(const LoadedPencil& pencil, const Geometry& geometry, const Measured& pairs, const Shapes& shapes,
                    const Participations& participations) const {
  if (!csv_.empty())
    on_first_rank(PETSC_COMM_WORLD, [&] { write_file(csv_, columns_.table_of(pairs, participations)); });
  if (!vectors_.empty()) write_vectors(vectors_, order_of(pencil.a), shapes, pairs);
  if (is_for_paraview(shapes_)) {
    write_on_mesh(shapes_, geometry, shapes, pairs.values);
  } else if (!shapes_.empty()) {
    shapes.write_table(shapes_, length(pairs.values), pencil.unknowns);
  }
}

void Outputs::draw(const std::vector<Panel>& panels) const {
  if (!plot_.empty()) on_first_rank(PETSC_COMM_WORLD, [&] { plot(plot_, panels); });
}

}  // namespace densesi
