#include "method/reduce/truncation.hpp"

#include <utility>

#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/measure/error_estimate.hpp"
#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

class Truncation : public Step {
 public:
  Truncation(const Pencil& outer, Operand::Recipe b, Real discarded, bool has_mass)
      : outer_(outer),
        pencil_(outer.a, Operand(outer.backend, std::move(b)), outer.noise),
        discarded_(discarded),
        has_mass_(has_mass) {
    outer.b.release();
    pencil_.noise.rank_tolerance.reset();
  }

  Pencil& pencil() override { return pencil_; }

  // What was cut shows in the errors of the values, and is no fault of the solve.
  void lift(Outcome& outcome) const override {
    outcome.discarded = std::max(outcome.discarded, discarded_);
    outcome.report.cuts_mass = outcome.report.cuts_mass || has_mass_;
    for (PairError& error : outcome.pairs.errors) error.excused = 1;
    if (!outcome.pairs.values.empty()) measure_again(outer_, false, outcome);
  }

 private:
  const Pencil& outer_;
  Pencil pencil_;
  Real discarded_;
  bool has_mass_;
};

}  // namespace

Indices light_rows(const Pencil& pencil) {
  if (!pencil.noise.rank_tolerance || pencil.b.is_identity()) return {};
  const Real tolerance = *pencil.noise.rank_tolerance, heaviest = pencil.sizes().heaviest();
  const Reals maxima = column_maxima(pencil.b.copy(), Reals(pencil.order, 1));
  return indices_where(pencil.order, [&](Index i) {
    if (maxima[i] == 0 || maxima[i] > tolerance * heaviest) return false;
    const Real stiffness = std::abs(pencil.a.diagonal()[i]) / heaviest, mass = maxima[i] / heaviest;
    return stiffness == 0 || stiffness > noise_in_stiffness(pencil, tolerance, {{0, stiffness}, {mass, mass}});
  });
}

std::unique_ptr<Step> truncate_light_rows(const Pencil& pencil) {
  const Indices rows = light_rows(pencil);
  if (rows.empty()) return nullptr;
  Reals kept(pencil.order, 1);
  for (Index i : rows) kept[i] = 0;
  const Reals masses = pick(pencil.b.diagonal(), rows),
              maxima = column_maxima(take_columns(pencil.b.copy(), rows), Reals(pencil.order, 1));
  const auto [lowest, highest] = std::minmax_element(masses.begin(), masses.end());
  auto step = std::make_unique<Truncation>(
      pencil, [&pencil, kept] { return pencil.b.in_units(kept).copy(); },
      *std::max_element(maxima.begin(), maxima.end()) / pencil.b.norm(), is_mass(*lowest, *highest, 0));
  step->pencil().noise.rank_tolerance = pencil.noise.rank_tolerance;
  return step;
}

std::unique_ptr<Step> truncate_to_factor(const Pencil& pencil, MassFactor mass) {
  const auto first = std::make_shared<MassFactor>(std::move(mass));
  const Index rank = first->rank();
  const Real discarded = first->discarded;
  const bool has_mass = first->cuts_mass && !pencil.noise.swapped;
  const auto product = [&pencil, first] {
    MassFactor factor = first->order.empty() ? factor_mass(pencil) : std::exchange(*first, {});
    keep_rows(factor.cb, inverse(factor.order));
    return mirrored(pencil.backend.gram(Op::kPlain, factor.cb));
  };
  auto step = std::make_unique<Truncation>(pencil, product, discarded, has_mass);
  step->pencil().noise.settled = true;
  step->pencil().noise.most_rank = rank;
  return step;
}

std::unique_ptr<Step> truncate_by_eigenvalues(const Pencil& pencil) {
  const Backend& backend = pencil.backend;
  const Indices touched = pencil.b.rows_where(true);
  const Real heaviest = pencil.sizes().heaviest(), level = pencil.noise.rank_tolerance.value_or(0) * heaviest;
  std::unique_ptr<Spectrum> spectrum = backend.decompose(pencil.b.copy(touched));
  const Indices small =
      indices_where(length(touched), [&](Index k) { return std::abs(spectrum->values()[k]) <= level; });
  const auto basis = std::make_shared<const Matrix>(spread_rows(spectrum->vectors(small), touched, pencil.order));
  spectrum.reset();
  // These eigenvalues have the rounding errors of their own rows alone.
  const Reals forms = diagonalise(backend, backend.product(Op::kAdjoint, *basis, pencil.b.times(*basis)), {*basis});
  const Reals moved = weighted_squares(*basis, pencil.sizes().masses());
  const auto is_real = [&](Index j) { return std::abs(forms[j]) > pencil.noise.likely_rounding() * moved[j]; };
  if (indices_where(length(forms), is_real).empty()) return nullptr;
  const auto rest = [&pencil, basis, forms] {
    Matrix b = pencil.b.copy();
    const Matrix scaled = copy_of(*basis);
    scale_columns(scaled, forms);
    pencil.backend.multiply(-1, Op::kPlain, scaled, Op::kAdjoint, *basis, 1, b);
    make_hermitian(b);
    return b;
  };
  auto step = std::make_unique<Truncation>(pencil, rest, std::abs(forms.front()) / pencil.b.norm(), true);
  step->pencil().b.set_uncancelled(pencil.b.uncancelled());
  return step;
}

}  // namespace densesi
