#include "backend/lapack/lapack_backend.hpp"

#include "backend/lapack/small_product.hpp"
#include "backend/lapack/stock.hpp"
#include "backend/lapack/triangular.hpp"
#include "backend/lapack/two_stage.hpp"
#include "backend/rook.hpp"
#include "backend/tridiagonal/divide_and_conquer.hpp"
#include "base/fortran.hpp"
#include "base/stage.hpp"
#include "base/stock.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"

namespace densesi {

DENSESI_SCALAR_ROUTINE(xhegst, dsygst, zhegst, BlasInt, char, BlasInt, Scalar*, BlasInt, Scalar*, BlasInt, BlasInt*);
DENSESI_SCALAR_ROUTINE(xhetrf_rk, dsytrf_rk, zhetrf_rk, char, BlasInt, Scalar*, BlasInt, Scalar*, BlasInt*, Scalar*,
                       BlasInt, BlasInt*);

namespace {

class LapackSpectrum : public Spectrum {
 public:
  LapackSpectrum(Matrix w, bool two_stages, bool for_few) : reflectors_(std::move(w)), two_stages_(two_stages) {
    {
      const StageScope stage(Stage::kTridiagonalize);
      const auto in_one_stage = is_stock("tridiagonalize") ? stock::tridiagonalize : tridiagonalize;
      tridiagonal_ = (two_stages_ ? tridiagonalize_in_two_stages : in_one_stage)(reflectors_.local());
    }
    const StageScope stage(Stage::kDivideAndConquer);
    if (is_stock("divide_and_conquer")) {
      all_vectors_ = stock::divide_and_conquer(reflectors_.layout(), tridiagonal_);
    } else {
      solver_ =
          std::make_unique<DivideAndConquer>(reflectors_.layout(), tridiagonal_.diagonal, tridiagonal_.below, for_few);
    }
    values_ = solver_ ? solver_->values() : tridiagonal_.diagonal;
  }

  const Reals& values() const override { return values_; }

  Matrix vectors(const Indices& chosen) override {
    Matrix u;
    {
      const StageScope stage(Stage::kDivideAndConquer);
      u = solver_ ? solver_->vectors(chosen) : take_columns(all_vectors_, chosen);
      solver_.reset();
    }
    const StageScope stage(Stage::kBackTransform);
    const auto one_stage = is_stock("reflectors") ? stock::apply_reflectors : apply_reflectors;
    (two_stages_ ? apply_two_stages : one_stage)(reflectors_.local(), tridiagonal_.tau, u.local());
    reflectors_ = {};
    return u;
  }

 private:
  Matrix reflectors_, all_vectors_;
  bool two_stages_;
  Tridiagonal tridiagonal_;
  std::unique_ptr<DivideAndConquer> solver_;
  Reals values_;
};

class LapackBackend : public Backend {
 public:
  using Backend::Backend;

  // The kernels read whole blocks on the diagonal, and between two of them a square as wide as the band.
  std::optional<Matrix> band(Index order, Index bandwidth) const override {
    constexpr Index kLargestBlock = 256;
    const Index depth = std::max(2 * bandwidth, kLargestBlock) + 1;
    if (2 * (bandwidth + depth) > order || is_stock("band_storage") || is_stock("cholesky") || is_stock("solve"))
      return std::nullopt;
    return Matrix::band(layout(), order, bandwidth, depth);
  }

  void multiply(Scalar alpha, Op op_a, const View& a, Op op_b, const View& b, Scalar beta,
                const View& c) const override {
    blas::gemm(alpha, op_a, a.local(), op_b, b.local(), beta, c.local());
  }

  void add_gram(Real alpha, Op op, const View& a, Real beta, const View& c) const override {
    blas::herk(alpha, op, a.local(), beta, c.local());
  }

  void add_small_product(const View& z, const View& angles) const override {
    if (is_stock("small_product")) return Backend::add_small_product(z, angles);
    add_product_in_single(z.local(), angles.local());
  }

  void solve(Op op, const View& lower, const View& x) const override {
    is_stock("solve") ? blas::solve_left(op, lower.local(), x.local()) : triangular::solve(op, lower, x);
  }

  void reduce_by(const View& lower, Matrix& m) const override {
    const Block<Scalar> a = m.local();
    call_with_info("xHEGST", xhegst, 1, 'L', a.rows, a.data, a.stride, lower.local().data, lower.stride());
    count_flops(kMultiplyAdd / 2 * a.rows * a.rows * a.rows);
  }

  bool cholesky(const View& m) const override {
    return is_stock("cholesky") ? stock::cholesky(m.local()) : triangular::cholesky(m);
  }

#if defined(DENSESI_HAVE_SYTRF_RK)
  BlockPivots ldlt(Matrix& m) const override {
    const Block<Scalar> a = m.local();
    const Index n = a.rows;
    BlockPivots pivots{range(n), Reals(n), Scalars(n, 0)};
    if (n == 0) return pivots;
    std::vector<BlasInt> swaps(n);
    // A positive INFO reports a zero pivot, which the caller sees in D.
    call_with_workspace("xHETRF_RK", xhetrf_rk, 'L', n, a.data, a.stride, pivots.below.data(), swaps.data());
    count_flops(kMultiplyAdd / 6 * n * n * n);
    for (Index k = 0; k < n; ++k) {
      std::swap(pivots.order[k], pivots.order[std::abs(swaps[k]) - 1]);
      pivots.diagonal[k] = std::real(a(k, k));
      a(k, k) = 1;
    }
    return pivots;
  }
#else
  BlockPivots ldlt(Matrix& m) const override { return rook_ldlt(m); }
#endif

  std::unique_ptr<Spectrum> decompose_for(Real share, Matrix w) const override {
    const bool two_stages = !is_stock("two_stages") && two_stages_pay(w.rows(), share);
    constexpr Real kFewVectors = 0.1;  // more cost more on their way down the tree than all merges do
    return std::make_unique<LapackSpectrum>(std::move(w), two_stages, share <= kFewVectors && !is_stock("few_vectors"));
  }
};

}  // namespace

std::unique_ptr<Backend> make_lapack_backend(Comm comm) {
  return std::make_unique<LapackBackend>(Layout::first_rank(comm));
}

}  // namespace densesi
