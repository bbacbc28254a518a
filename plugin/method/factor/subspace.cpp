#include "method/factor/subspace.hpp"

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/factor/pivoted_cholesky.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {
namespace {

// Cholesky with diagonal pivoting, for at most so many steps and down to a pivot of this size. The coefficients of the
// result solve the normal equations: here the pivots are the dependent unknowns.
Dependence least_squares(const Backend& backend, const View& m, Index most, Real least) {
  const Matrix gram = backend.gram(Op::kAdjoint, m);
  const auto [factor, order] = pivoted_cholesky(gram.shared(), real_diagonal_of(gram), {least}, most);
  const Index rank = factor.cols();
  Dependence result{{order.begin() + rank, order.end()}, {order.begin(), order.begin() + rank}, {}};
  const Matrix residual = take_columns(m, result.independent);
  result.coefficients = backend.matrix(rank, m.cols() - rank);
  set_zero(result.coefficients);
  constexpr int kPasses = 3;  // the normal equations lose half of the digits, and each further pass regains them
  for (int pass = 0; pass < kPasses && !result.coefficients.empty(); ++pass) {
    const Matrix step = take_rows(backend.product(Op::kAdjoint, m, residual, -1), result.dependent);
    for (Op op : {Op::kPlain, Op::kAdjoint}) backend.solve(op, factor.row_range(0, rank), step);
    backend.multiply(1, Op::kPlain, m, Op::kPlain, spread_rows(step, result.dependent, m.cols()), 1, residual);
    add_multiple(result.coefficients, 1, step);
  }
  return result;
}

}  // namespace

Reals diagonalise(const Backend& backend, Matrix gram, const std::vector<View>& bases) {
  if (gram.empty()) return {};
  const std::unique_ptr<Spectrum> spectrum = backend.decompose(std::move(gram));
  const Indices order = by_decreasing_magnitude(spectrum->values());
  const Matrix rotation = spectrum->vectors(order);
  for (const View& basis : bases) remap(basis.comm(), basis, backend.product(Op::kPlain, basis, rotation));
  return pick(spectrum->values(), order);
}

// A pass resolves eight digits of the spread of the lengths, which other units can make large.
void orthonormalise(const Backend& backend, const std::vector<View>& bases) {
  constexpr int kMostPasses = 8;
  for (int pass = 0; pass < kMostPasses && !bases[0].empty(); ++pass) {
    Reals factors = diagonalise(backend, backend.gram(Op::kAdjoint, bases[0]), bases);
    const Real largest = factors.front(), least = factors.back();
    for (Real& factor : factors) factor = 1 / std::sqrt(std::max(std::abs(factor), kEpsilon * largest));
    for (const View& basis : bases) scale_columns(basis, factors);
    if (least > kNearlyUnit * largest) return;
  }
}

// A Gram matrix resolves half of the digits. So it only narrows the search, which goes on among the small images.
Matrix null_vectors(const Backend& backend, const View& m, Real tolerance) {
  const Index n = m.cols();
  const Dependence split = least_squares(backend, m, n, std::max(kRootEpsilon, squared(tolerance) * n));
  Matrix basis = spread_rows(split.coefficients, split.dependent, n);
  for_entries(basis, [&](Scalar& entry, Index i, Index j) { entry += i == split.independent[j] ? 1 : 0; });
  orthonormalise(backend, {basis});
  while (!basis.empty()) {
    const Reals squares =
        diagonalise(backend, backend.gram(Op::kAdjoint, backend.product(Op::kPlain, m, basis)), {basis});
    if (std::abs(squares[0]) <= squared(tolerance)) break;
    const Real bound = std::max(squared(tolerance), kRootEpsilon * std::abs(squares[0]));
    keep_columns(basis, indices_where(basis.cols(), [&](Index j) { return j > 0 && squares[j] <= bound; }));
  }
  return basis;
}

Dependence complement_of(const Backend& backend, const View& normals) {
  Dependence subspace = least_squares(backend, adjoint_of(normals), normals.cols(), 0);
  // Or a row of zeros would become one in tiny units.
  for_entries(subspace.coefficients,
              [](Scalar& entry, Index, Index) { entry = magnitude(entry) < kErrorMargin * kEpsilon ? 0 : entry; });
  return subspace;
}

void spread_rows(const View& whole, const View& part, const Indices& rows) {
  const Matrix padded(part.layout(), part.rows() + 1, part.cols());
  set_zero(padded.row_range(part.rows(), 1));
  remap(part.comm(), padded.row_range(0, part.rows()), part);
  Indices sources(whole.rows(), part.rows());
  for (Index k = 0; k < length(rows); ++k) sources[rows[k]] = k;
  remap(part.comm(), whole, padded, &sources);
}

Matrix spread_rows(const View& part, const Indices& rows, Index height) {
  Matrix whole(part.layout(), height, part.cols());
  spread_rows(whole, part, rows);
  return whole;
}

Matrix side_by_side(const View& left, const View& right) {
  Matrix both(left.layout(), left.rows(), left.cols() + right.cols());
  remap(both.comm(), both.columns(0, left.cols()), left);
  remap(both.comm(), both.columns(left.cols(), right.cols()), right);
  return both;
}

}  // namespace densesi
