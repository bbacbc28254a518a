#include "support/problem.hpp"

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"

namespace densesi::test {
namespace {

Mat inside(Mat shell) {
  Mat inner = nullptr;
  check(PetscObjectQuery(object(shell), "inner", reinterpret_cast<PetscObject*>(&inner)));
  return inner;
}

Owned<Mat> shell_around(Mat inner) {
  PetscInt local = 0;
  Owned<Mat> shell;
  check(MatGetLocalSize(inner, &local, nullptr));
  check(MatCreateShell(comm_of(inner), local, local, PETSC_DETERMINE, PETSC_DETERMINE, nullptr, shell.receive()));
  check(PetscObjectCompose(object(Mat(shell)), "inner", object(inner)));
  const auto multiply = +[](Mat mat, Vec x, Vec y) { return MatMult(inside(mat), x, y); };
  check(MatShellSetOperation(shell, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  return shell;
}

}  // namespace

Owned<Mat> mat_of(const Dense& m, MatType type, MPI_Comm comm) {
  const std::string name = type;
  if (name == MATDENSE) return make_dense_mat(comm, m.rows(), m.cols(), m);
  if (name == MATSHELL) return shell_around(mat_of(m, MATDENSE, comm));
  Owned<Mat> sparse = make_sparse_mat(comm, m.nonzeros());
  if (name == MATAIJ) return sparse;
  if (name == MATSBAIJ) check(MatSetOption(sparse, MAT_HERMITIAN, PETSC_TRUE));
  Owned<Mat> converted = convert(sparse, type);
  if (name == MATSBAIJ) check(MatSetOption(converted, MAT_HERMITIAN, PETSC_TRUE));
  return converted;
}

Dense dense_of(Vec vector) { return Dense(read_vec(vector)); }

Dense dense_of(Mat mat) {
  PetscInt n = 0;
  check(MatGetSize(mat, &n, nullptr));
  const Dense identity = Dense::identity(n);
  Dense result(n, n);
  for (Index j = 0; j < n; ++j) {
    const Owned<Vec> image = vec_of(mat, identity, j);
    check(MatMult(mat, vec_of(mat, identity, j), image));
    result.place(0, j, dense_of(image));
  }
  return result;
}

Owned<Vec> vec_of(Mat like, const Dense& m, Index column) {
  Owned<Vec> vector;
  check(MatCreateVecs(like, vector.receive(), nullptr));
  set_entries(write_vec(vector), m.columns({column}).entries());
  return vector;
}

Problem::Problem(Owned<Mat> a, Owned<Mat> b) {
  check(EPSCreate(comm_of(Mat(a)), eps_.receive()));
  check(EPSSetType(eps_, EPSDENSESI));
  set_matrices(std::move(a), std::move(b));
}

void Problem::set_matrices(Owned<Mat> a, Owned<Mat> b) {
  a_ = std::move(a);
  b_ = std::move(b);
  check(EPSSetOperators(eps_, a_, b_));
}

Result Problem::solve(const std::string& options) {
  set_options(options);
  check(EPSSetFromOptions(eps_));
  check(EPSSolve(eps_));
  PetscInt count = 0, order = 0;
  Owned<Vec> vector;
  check(EPSGetConverged(eps_, &count));
  check(MatGetSize(a_, &order, nullptr));
  check(MatCreateVecs(a_, vector.receive(), nullptr));
  Result result{Reals(count), Reals(count), Dense(order, count)};
  for (PetscInt i = 0; i < count; ++i) {
    Scalar value = 0;
    check(EPSGetEigenpair(eps_, i, &value, nullptr, vector, nullptr));
    check(EPSGetErrorEstimate(eps_, i, &result.estimates[i]));
    result.values[i] = std::real(value);
    result.vectors.place(0, i, dense_of(vector));
  }
  return result;
}

std::string Problem::view() const {
  MPI_Comm comm = comm_of(EPS(eps_));
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::tmpfile(), std::fclose);
  {
    Owned<PetscViewer> viewer;
    check(PetscViewerASCIIOpenWithFILE(comm, file.get(), viewer.receive()));
    check(EPSView(eps_, viewer));
  }
  std::vector<char> letters(std::ftell(file.get()));
  std::rewind(file.get());
  letters.resize(std::fread(letters.data(), 1, letters.size(), file.get()));
  broadcast(comm, letters);
  return {letters.begin(), letters.end()};
}

namespace {

// A pencil with norms 1 or 0, and its pairs with vectors of length 1.
struct Normalised {
  Normalised(const TestPencil& pencil, const Result& result)
      : norm_a(norm_of(pencil.a)), norm_b(norm_of(pencil.b)), reciprocals(result.vectors.column_lengths()) {
    for (Real& size : reciprocals) size = 1 / size;
    v = result.vectors * Dense::diagonal(reciprocals);
    bv = 1 / norm_b * pencil.b * v;
  }
  Real norm_a, norm_b;
  Reals reciprocals;
  Dense v, bv;
};

Reals errors_of(const TestPencil& pencil, const Result& result, const Normalised& unit) {
  const Real norm_a = unit.norm_a > 0 ? unit.norm_a : 1;
  Reals alpha, beta;
  for (Real value : result.values) {
    const Real scaled = value * unit.norm_b / norm_a;
    alpha.push_back(scaled / (1 + std::abs(scaled)));
    beta.push_back(1 / (1 + std::abs(scaled)));
  }
  return (1 / norm_a * pencil.a * unit.v * Dense::diagonal(beta) - unit.bv * Dense::diagonal(alpha)).column_lengths();
}

}  // namespace

Reals backward_errors(const TestPencil& pencil, const Result& result) {
  return errors_of(pencil, result, Normalised(pencil, result));
}

void expect_stable(const TestPencil& pencil, const Result& result, bool inner_shift) {
  if (result.values.empty()) return;
  const Normalised unit(pencil, result);
  const Reals spectrum = eigenvalues_of(pencil.a);
  const bool definite = std::min(-spectrum.front(), spectrum.back()) <= 1e-14 * unit.norm_a;
  const Real bound = std::max(definite && !inner_shift ? 1e-14 : 1e-13, 10 * pencil.noise);
  EXPECT_LE(worst(errors_of(pencil, result, unit)), bound) << "backward error";
  Reals masses = unit.reciprocals;
  for (Real& mass : masses) mass = std::pow(mass / std::sqrt(unit.norm_b), 2);
  EXPECT_LE((unit.v.adjoint() * unit.bv - Dense::diagonal(masses)).largest(), bound) << "B-orthonormality";
}

void expect_solved(const TestPencil& pencil, const Result& result) {
  EXPECT_TRUE(pencil.finite ? length(result.values) == *pencil.finite : !result.values.empty())
      << result.values.size() << " finite eigenvalues, not " << pencil.finite.value_or(-1);
  expect_stable(pencil, result);
  expect_values(first(std::min(length(pencil.lowest), length(result.values)), result.values), pencil.lowest);
}

void expect_values(const Reals& found, const Reals& expected, Real tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  for (Index i = 0; i < length(found); ++i) {
    ASSERT_NEAR(found[i], expected[i], tolerance * (expected[i] == 0 ? 1 : std::abs(expected[i])))
        << "eigenvalue " << i;
  }
}

}  // namespace densesi::test
