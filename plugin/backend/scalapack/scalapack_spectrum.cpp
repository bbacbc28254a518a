#include "backend/scalapack/scalapack_spectrum.hpp"

#include "backend/scalapack/grid_householder.hpp"
#include "backend/tridiagonal/divide_and_conquer.hpp"
#include "base/stage.hpp"
#include "matrix/remap.hpp"

namespace densesi {
namespace {

class ScalapackSpectrum : public Spectrum {
 public:
  ScalapackSpectrum(std::shared_ptr<const Grid> grid, Matrix w)
      : grid_(std::move(grid)), reflectors_(std::move(w)), order_(reflectors_.rows()) {
    if (order_ == 0) return;
    {
      const StageScope stage(Stage::kTridiagonalize);
      tridiagonal_ = tridiagonalize_on(*grid_, reflectors_);
    }
    const StageScope stage(Stage::kDivideAndConquer);
    solver_ = std::make_unique<DivideAndConquer>(DivideAndConquer::layout_for(reflectors_.comm(), order_),
                                                 tridiagonal_.diagonal, tridiagonal_.below);
    values_ = solver_->values();
    broadcast(reflectors_.comm(), values_);
  }

  const Reals& values() const override { return values_; }

  Matrix vectors(const Indices& chosen) override {
    if (chosen.empty()) return {grid_->layout(), order_, 0};
    Matrix u = tridiagonal_vectors(chosen);
    const StageScope stage(Stage::kBackTransform);
    apply_reflectors_on(*grid_, reflectors_, tridiagonal_.tau, u);
    reflectors_ = {};
    return u;
  }

 private:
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
  Tridiagonal tridiagonal_;
  Reals values_;
};

}  // namespace

std::unique_ptr<Spectrum> make_scalapack_spectrum(std::shared_ptr<const Grid> grid, Matrix w) {
  return std::make_unique<ScalapackSpectrum>(std::move(grid), std::move(w));
}

}  // namespace densesi
