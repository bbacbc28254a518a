// densesi-figures: redraws the three figures of Stewart's paper, and adds densesi's default as a fourth.

#include "api/shifted_inverse.hpp"
#include "matrix/entrywise.hpp"
#include "program/support/lapack_peers.hpp"
#include "program/support/loaded_pencil.hpp"
#include "program/support/models.hpp"
#include "program/support/plot.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

const char* const kUsage = R"(Usage: densesi-figures -f1 bcsstk13 -f2 bcsstm13 [-plot FILE] [-sample N]

Makes B definite as the paper does, and draws the backward errors of the standard
method, of the paper's algorithm with two shifts, and of densesi's default.

  -f1 A        the stiffness matrix
  -f2 B        the mass matrix
  -plot FILE   the picture: .png, .svg or .pdf (default figures.png)
  -sample N    for how many eigenvalues to find the best possible error (default 40)
)";

// No vector has a smaller residual than the least singular value of A - lambda B.
Series best_possible(const MatPair& pencil, const Reals& values, Index sample) {
  const Index n = order_of(pencil.a), count = std::min(sample, length(values));
  const Real norm_a = norm_of(pencil.a), norm_b = norm_of(pencil.b);
  const auto team = std::make_shared<const Team>(comm_of(Mat(pencil.a)), DenseKind::kLapack, n);
  const Matrix x = team->matrix(n, 1);
  Series series{"best possible", {}, {}};
  for (Index k = 0; k < count; ++k) {
    const Real value = values[k * (length(values) - 1) / std::max<Index>(count - 1, 1)];
    const Real size = norm_a + std::abs(value) * norm_b;
    Matrix shifted = team->receive(read_dense_array(pencil.a));
    for_entry_pairs(shifted, read_dense_array(pencil.b),
                    [&](Scalar& a, Scalar b, Index, Index) { a = (a - value * b) / size; });
    const ShiftedInverse inverse(team, std::move(shifted));
    const auto solve = [&](const Scalars& entries) {
      set_entries(x, entries);
      inverse.solve(x, x);
      return entries_of(x);
    };
    series.values.push_back(value);
    series.errors.push_back(1 / estimate_extremes(n, solve).norm());
  }
  return series;
}

Series curve(const char* label, const Reals& values, const std::function<Real(Real)>& height) {
  Series series{label, {}, {}, Series::kCurve};
  std::copy_if(values.begin(), values.end(), std::back_inserter(series.values), [](Real value) { return value > 0; });
  for (Real value : series.values) series.errors.push_back(std::abs(height(value)));
  return series;
}

class Figures {
 public:
  Figures(MatPair pencil, Index sample) : pencil_(std::move(pencil)), sample_(sample) {}

  Panel standard() const {
    LapackPeer peer(pencil_);
    peer.solve_all();
    return panel("The standard method (Cholesky of B)", peer.measured());
  }

  Panel as_printed(Real scaled_shift, bool large) const {
    const Owned<EPS> eps = all_pairs();
    check(EPSDenseSISetRefine(eps, PETSC_FALSE));
    check(EPSDenseSISetScaledShift(eps, scaled_shift));
    check(EPSSolve(eps));
    Real shift = 0, growth = 0;
    check(EPSDenseSIGetShiftUsed(eps, &shift, nullptr));
    check(EPSDenseSIGetGrowth(eps, &growth));
    const Measured pairs = measure(pencil_, eps);
    Panel result = panel(text("Algorithm 1, σ₀ = ", scaled_shift, ", growth ", growth), pairs);
    result.shift = shift;
    result.series.push_back(
        large ? curve("10^{-15} |(1 - λ/σ)(1 - σ/λ)|", pairs.values,
                      [=](Real x) { return 1e-15 * (1 - x / shift) * (1 - shift / x); })
              : curve("10^{-14} |1 - λ/σ|", pairs.values, [=](Real x) { return 1e-14 * (1 - x / shift); }));
    return result;
  }

  Panel by_default() const {
    const Owned<EPS> eps = all_pairs();
    check(EPSSolve(eps));
    return panel("densesi, default options", measure(pencil_, eps));
  }

 private:
  Owned<EPS> all_pairs() const {
    Owned<EPS> eps = make_eps(pencil_, EPSDENSESI);
    check(EPSSetWhichEigenpairs(eps, EPS_ALL));
    return eps;
  }

  Panel panel(const std::string& title, const Measured& pairs) const {
    const Index negative =
        std::count_if(pairs.values.begin(), pairs.values.end(), [](Real value) { return value < 0; });
    print_line(text(title, ": ", pairs.values.size(), " eigenvalues, ", negative, " negative, largest backward error ",
                    pairs.worst_error()));
    return {title, {{"computed", pairs.values, pairs.errors}, best_possible(pencil_, pairs.values, sample_)}};
  }

  MatPair pencil_;
  Index sample_;
};

void run() {
  const std::string path_a = string_option("-f1"), path_b = string_option("-f2"),
                    picture = string_option("-plot", "figures.png");
  if (path_a.empty() || path_b.empty()) fail(PETSC_ERR_ARG_WRONG, "give the two matrices as -f1 A -f2 B. See -help");
  on_first_rank(PETSC_COMM_WORLD, [&] { require_plottable(picture); });
  const Figures figures(with_graded_masses(load_pencil(PETSC_COMM_WORLD, path_a, path_b)), count_option("-sample", 40));
  const std::vector<Panel> panels{figures.standard(), figures.as_printed(10, false), figures.as_printed(1e7, true),
                                  figures.by_default()};
  on_first_rank(PETSC_COMM_WORLD, [&] { plot(picture, panels); });
}

}  // namespace
}  // namespace densesi

int main(int argc, char** argv) { return densesi::run_program(argc, argv, densesi::kUsage, densesi::run); }
