#include "slepc/peers/measure.hpp"

#include "api/solve.hpp"
#include "densesi.h"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/lanczos.hpp"
#include "matrix/remap.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

constexpr Index kVectorsInBatch = 64;

// x and the result are distributed as the rows of mat are.
Matrix product(Mat mat, const View& x) {
  Matrix y = copy_of(x);
  if (mat == nullptr) return y;
  if (is_dense(mat)) {  // one column at a time would be bound by memory
    Scalars whole = entries_of(x);
    blas::gemm(1, Op::kPlain, read_dense_array(mat).local(), Op::kPlain, {whole.data(), x.rows(), x.cols(), x.rows()},
               0, y.local());
    return y;
  }
  Owned<Vec> in, out;
  check(MatCreateVecs(mat, in.receive(), out.receive()));
  for (Index j = 0; j < x.cols(); ++j) {
    remap(x.comm(), write_vec(in), x.columns(j, 1));
    check(MatMult(mat, in, out));
    remap(x.comm(), y.columns(j, 1), read_vec(out));
  }
  return y;
}

Layout layout_of(Mat mat) {
  PetscInt rows = 0;
  check(MatGetLocalSize(mat, &rows, nullptr));
  return row_layout(comm_of(mat), rows);
}

Matrix eigenvectors_of(EPS eps, const Indices& indices) {
  Mat a = nullptr;
  Owned<Vec> vector;
  check(EPSGetOperators(eps, &a, nullptr));
  check(MatCreateVecs(a, vector.receive(), nullptr));
  Matrix x(layout_of(a), order_of(a), length(indices));
  for (Index j = 0; j < x.cols(); ++j) {
    check(EPSGetEigenvector(eps, static_cast<PetscInt>(indices[j]), vector, nullptr));
    remap(x.comm(), x.columns(j, 1), read_vec(vector));
  }
  return x;
}

// Scales each column to a largest entry of 1, where squares are safe, and returns the factors.
Reals normalise(const View& x) {
  Reals factors = column_maxima(x, Reals(x.rows(), 1));
  for (Real& factor : factors) factor = factor > 1e-300 ? 1 / factor : 1;
  scale_columns(x, factors);
  return factors;
}

// Only a non-Hermitian problem has them. In complex arithmetic, a real eigenvalue too gets a trace of an imaginary
// part.
void measure_complex_pairs(const MatPair& pencil, EPS eps, Measured& measured) {
  constexpr Real kTrace = 1e-8;  // SLEPc's default tolerance
  Real norm_a = 0, norm_b = 0;
  for (PetscInt j = 0; j < length(measured.values); ++j) {
    Scalar first = 0, second = 0;
    check(EPSGetEigenvalue(eps, j, &first, &second));
    const std::complex<Real> value(std::real(first), std::imag(first) + std::real(second));
    if (!(std::abs(value.imag()) > kTrace * std::abs(value))) continue;
    if (measured.imaginary.empty()) norm_a = norm_of(pencil.a), norm_b = norm_of(pencil.b);
    measured.imaginary.resize(measured.values.size(), 0);
    measured.imaginary[j] = value.imag();
    check(EPSComputeError(eps, j, EPS_ERROR_ABSOLUTE, &measured.errors[j]));
    measured.errors[j] /= norm_a + std::abs(value) * norm_b;
  }
}

}  // namespace

Real Measured::worst_error() const { return errors.empty() ? 0 : *std::max_element(errors.begin(), errors.end()); }

Measured Measured::picked(const Indices& indices) const {
  const auto part = [&](const Reals& each) { return each.empty() ? each : pick(each, indices); };
  return {part(values), part(errors), part(value_errors), part(imaginary)};
}

Measured Measured::increasing() const {
  return picked(sorted_by(range(length(values)), [&](Index i) { return values[i]; }));
}

Real norm_of(Mat mat) {
  if (mat == nullptr) return 1;
  const Matrix x(layout_of(mat), order_of(mat), 1);
  set_random(x, 1);
  const Real scale = normalise(product(mat, x))[0];
  const auto multiply = [&](const Scalars& entries) {
    set_entries(x, entries);
    scale_columns(x, {scale});
    return entries_of(product(mat, x));
  };
  return estimate_extremes(x.rows(), multiply, kThorough).norm() / scale;
}

Scalars times(Mat mat, const Scalars& x) {
  const Matrix spread(layout_of(mat), length(x), 1);
  set_entries(spread, x);
  return entries_of(product(mat, spread));
}

Reals quadratic_forms(Mat mat, EPS eps, const Indices& indices, Scalar (*of_entry)(Scalar)) {
  Reals forms;
  for (Index first = 0; first < length(indices); first += kVectorsInBatch) {
    const Matrix x = eigenvectors_of(
        eps, {indices.begin() + first, indices.begin() + std::min(first + kVectorsInBatch, length(indices))});
    if (of_entry != nullptr) for_entries(x, [&](Scalar& entry, Index, Index) { entry = of_entry(entry); });
    const Reals batch = column_products(x, product(mat, x));
    forms.insert(forms.end(), batch.begin(), batch.end());
  }
  return forms;
}

Real loss_of_orthogonality(Mat b, EPS eps, const Indices& indices) {
  const Index count = length(indices);
  const Matrix v = eigenvectors_of(eps, indices);
  normalise(v);
  const Reals forms = count > 0 ? column_products(v, product(b, v)) : Reals();
  Real loss = 0;
  for (Index first = 0; first < count; first += kVectorsInBatch) {
    const Index width = std::min(kVectorsInBatch, count - first);
    Scalars gram(count * width, 0);
    const Matrix images = product(b, v.columns(first, width));
    if (v.local().rows > 0)
      blas::gemm(1, Op::kAdjoint, v.local(), Op::kPlain, images.local(), 0, {gram.data(), count, width, count});
    sum_over(v.comm(), gram);
    for (Index j = 0; j < width; ++j) {
      for (Index i = 0; i < first + j; ++i) {
        const Real scale = std::sqrt(std::abs(forms[i])) * std::sqrt(std::abs(forms[first + j]));
        if (scale > 0) loss = std::max(loss, std::abs(gram[i + j * count]) / scale);
      }
    }
  }
  return loss;
}

Measured measure(const MatPair& pencil, Index count, const std::function<Real(Index, Vec)>& get) {
  const Real norm_a = norm_of(pencil.a), norm_b = norm_of(pencil.b), unit = norm_a > 0 ? norm_a : 1;
  Owned<Vec> vector;
  check(MatCreateVecs(pencil.a, vector.receive(), nullptr));
  Measured measured;
  for (Index first = 0; first < count; first += kVectorsInBatch) {
    const Matrix v(layout_of(pencil.a), order_of(pencil.a), std::min(kVectorsInBatch, count - first));
    for (Index j = 0; j < v.cols(); ++j) {
      measured.values.push_back(get(first + j, vector));
      remap(v.comm(), v.columns(j, 1), read_vec(vector));
    }
    const Real* values = &measured.values[first];
    normalise(v);
    const Reals lengths = squared_lengths(v);
    const Matrix residuals = product(pencil.a, v);
    for_entry_pairs(residuals, product(pencil.b, v), [&](Scalar& av, Scalar bv, Index, Index j) {
      const Real scaled = values[j] / unit * norm_b;
      av = (av / unit - scaled * (bv / norm_b)) / (1 + std::abs(scaled));
    });
    const Reals sizes = squared_lengths(residuals);
    for (Index j = 0; j < v.cols(); ++j) {
      measured.errors.push_back(backward_error(std::sqrt(sizes[j]), 0, 1, 0, std::sqrt(lengths[j])));
    }
  }
  return measured;
}

Measured measure(const MatPair& pencil, EPS eps, Index most) {
  PetscInt count = 0;
  check(EPSGetConverged(eps, &count));
  Measured measured = measure(pencil, std::min<Index>(count, most), [&](Index j, Vec v) {
    Scalar value = 0;
    check(EPSGetEigenpair(eps, static_cast<PetscInt>(j), &value, nullptr, v, nullptr));
    return std::real(value);
  });
  measure_complex_pairs(pencil, eps, measured);
  if (!has_type(eps, EPSDENSESI)) return measured;
  for (PetscInt j = 0; j < length(measured.values); ++j) {
    check(EPSDenseSIGetValueError(eps, j, &measured.value_errors.emplace_back()));
  }
  return measured;
}

}  // namespace densesi
