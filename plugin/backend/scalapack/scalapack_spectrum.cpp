#include "backend/scalapack/scalapack_spectrum.hpp"

#include "backend/tridiagonal/divide_and_conquer.hpp"
#include "base/collective.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/remap.hpp"

namespace densesi {

DENSESI_SCALAR_ROUTINE(pxhetrd, pdsytrd, pzhetrd);
DENSESI_SCALAR_ROUTINE(pxunmtr, pdormtr, pzunmtr);

namespace {

class ScalapackSpectrum : public Spectrum {
 public:
  ScalapackSpectrum(std::shared_ptr<const Grid> grid, Matrix w)
      : grid_(std::move(grid)), reflectors_(std::move(w)), order_(reflectors_.rows()), tau_(order_ + grid_->block()) {
    if (order_ == 0) return;
    tridiagonalize();
    Reals below;
    for (Scalar entry : diagonal_of(reflectors_, 1)) below.push_back(std::real(entry));
    const StageScope stage(Stage::kDivideAndConquer);
    MPI_Comm comm = reflectors_.comm();
    const Layout by_rows{comm, Axis::cyclic(8, size_of(comm), rank_of(comm)), Axis::whole(true)};
    solver_ = std::make_unique<DivideAndConquer>(by_rows, real_diagonal_of(reflectors_), below);
    values_ = solver_->values();
    broadcast(comm, values_);
  }

  const Reals& values() const override { return values_; }

  Matrix vectors(const Indices& chosen) override {
    if (chosen.empty()) return {grid_->layout(), order_, 0};
    Matrix u = tridiagonal_vectors(chosen);
    const StageScope stage(Stage::kBackTransform);
    const auto a = grid_->operand(reflectors_), c = grid_->operand(u);
    call_with_workspace("PxUNMTR", pxunmtr, 'L', 'L', 'N', order_, u.cols(), DENSESI_OPERAND(a), tau_.data(),
                        DENSESI_OPERAND(c));
    count_flops(kMultiplyAdd * order_ * order_ * u.cols() / size_of(u.comm()));
    reflectors_ = {};
    return u;
  }

 private:
  void tridiagonalize() {
    const StageScope stage(Stage::kTridiagonalize);
    const auto a = grid_->operand(reflectors_);
    Reals d(tau_.size()), e(tau_.size());  // scattered over the grid; the matrix holds them too
    call_with_workspace("PxHETRD", pxhetrd, 'L', order_, DENSESI_OPERAND(a), d.data(), e.data(), tau_.data());
    count_flops(kMultiplyAdd * 2 / 3 * order_ * order_ * order_ / size_of(reflectors_.comm()));
  }

  Matrix tridiagonal_vectors(const Indices& chosen) {
    const StageScope stage(Stage::kDivideAndConquer);
    const Matrix by_rows = solver_->vectors(chosen);
    solver_.reset();
    Matrix u(grid_->layout(), order_, length(chosen));
    remap(u.comm(), u, by_rows);
    return u;
  }

  std::shared_ptr<const Grid> grid_;
  Matrix reflectors_;
  std::unique_ptr<DivideAndConquer> solver_;
  Index order_;
  Scalars tau_;
  Reals values_;
};

}  // namespace

std::unique_ptr<Spectrum> make_scalapack_spectrum(std::shared_ptr<const Grid> grid, Matrix w) {
  return std::make_unique<ScalapackSpectrum>(std::move(grid), std::move(w));
}

}  // namespace densesi
