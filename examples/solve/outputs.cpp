#include "solve/outputs.hpp"

#include <filesystem>

#include "matrix/entrywise.hpp"
#include "support/output_file.hpp"
#include "support/plot.hpp"
#include "support/program.hpp"

namespace densesi {
namespace {

namespace fs = std::filesystem;

void require_writable(const std::string& path) {
  const bool existed = fs::exists(fs::symlink_status(path));
  if (fs::is_fifo(path)) return;
  open_for_writing(path, "ab");
  if (!existed) fs::remove(path);
}

bool same_file(const std::string& one, const std::string& other) {
  std::error_code either_is_missing;
  return one == other || fs::equivalent(one, other, either_is_missing);
}

void write_matrix_market(const std::string& path, EPS eps, Index count, Vec v) {
  File file(nullptr, std::fclose);
  const Index order = read_vec(v).rows();
  on_first_rank(comm_of(v), [&] {
    file = open_for_writing(path);
    std::fputs(
        text("%%MatrixMarket matrix array ", kComplex ? "complex" : "real", " general\n", order, " ", count, "\n")
            .c_str(),
        file.get());
  });
  for (PetscInt j = 0; j < count; ++j) {
    check(EPSGetEigenvector(eps, j, v, nullptr));
    const Scalars entries = entries_of(read_vec(v));
    if (!file) continue;
    for (Scalar entry : entries) {
      std::fprintf(file.get(), "%.17g", std::real(entry));
      if (kComplex) std::fprintf(file.get(), " %.17g", std::imag(entry));
      std::fputc('\n', file.get());
    }
  }
  on_first_rank(comm_of(v), [&] { finish(path, file.get()); });
}

void write_petsc_binary(const std::string& path, EPS eps, Index count, Vec v) {
  Owned<PetscViewer> viewer;
  check(PetscViewerCreate(comm_of(v), viewer.receive()));
  check(PetscViewerSetType(viewer, PETSCVIEWERBINARY));
  check(PetscViewerBinarySetSkipInfo(viewer, PETSC_TRUE));
  check(PetscViewerFileSetMode(viewer, FILE_MODE_WRITE));
  check(PetscViewerFileSetName(viewer, path.c_str()));
  check(PetscViewerSetUp(viewer));
  for (PetscInt j = 0; j < count; ++j) {
    check(EPSGetEigenvector(eps, j, v, nullptr));
    check(VecView(v, viewer));
  }
}

}  // namespace

Outputs::Outputs(std::vector<std::string> inputs)
    : csv(string_option("-csv")), vectors(string_option("-vectors")), plot(string_option("-plot")) {
  on_first_rank(PETSC_COMM_WORLD, [&] {
    for (const std::string& path : {csv, vectors, plot}) {
      if (path.empty()) continue;
      for (const std::string& other : inputs) {
        if (same_file(path, other))
          fail(PETSC_ERR_ARG_WRONG, path, ": the file is named twice, and would be overwritten");
      }
      require_writable(path);
      inputs.push_back(path);
    }
    if (!plot.empty()) require_plottable(plot);
  });
}

void Outputs::write_csv(const Measured& measured) const {
  if (csv.empty()) return;
  on_first_rank(PETSC_COMM_WORLD, [&] {
    write_file(csv, [&](FILE* file) {
      std::fputs("index,eigenvalue,backward_error\n", file);
      for (std::size_t i = 0; i < measured.values.size(); ++i) {
        std::fprintf(file, "%zu,%.17g,%.3e\n", i, measured.values[i], measured.errors[i]);
      }
    });
  });
}

void Outputs::write_vectors(EPS eps, Mat a) const {
  if (vectors.empty()) return;
  PetscInt count = 0;
  Owned<Vec> v;
  check(EPSGetConverged(eps, &count));
  check(MatCreateVecs(a, v.receive(), nullptr));
  (fs::path(vectors).extension() == ".mtx" ? write_matrix_market : write_petsc_binary)(vectors, eps, count, v);
}

}  // namespace densesi
