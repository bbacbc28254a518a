#include "program/solve/selection.hpp"

#include "densesi.h"
#include "matrix/indices.hpp"
#include "modal/rigid_motion.hpp"
#include "program/solve/printing.hpp"
#include "program/support/program.hpp"
#include "slepc/peers/solvers.hpp"

namespace densesi {
namespace {

std::optional<Real> real_option(const char* name) {
  const std::string given = string_option(name);
  if (given.empty()) return std::nullopt;
  const std::optional<Real> value = parse_real(given);
  if (!value || !std::isfinite(*value))
    fail(PETSC_ERR_ARG_WRONG, "the option ", name, " takes a number, but has ", excerpt(given));
  return value;
}

std::string count_of_pairs(Index count) { return count == 1 ? "1 pair is" : text(count, " pairs are"); }

}  // namespace

void Listed::keep(const Indices& places) {
  indices = pick(indices, places);
  pairs = pairs.picked(places);
}

Selection::Selection(EPS eps, Index order, bool compared)
    : eps_(eps), above_(real_option("-above")), mass_fraction_(real_option("-mass_fraction")) {
  EPSWhich which{};
  check(EPSGetWhichEigenpairs(eps, &which));
  const bool lowest = which == EPS_SMALLEST_REAL;
  is_default_ = lowest && !above_ && !flag_option("-eps_smallest_real");
  if (mass_fraction_ && !(*mass_fraction_ > 0 && *mass_fraction_ <= 1)) {
    fail(PETSC_ERR_ARG_OUTOFRANGE,
         "the option -mass_fraction takes a fraction above 0 and up to 1, such as 0.9, but has ", *mass_fraction_);
  }
  if (above_ || mass_fraction_) {
    const char* name = above_ ? "-above" : "-mass_fraction";
    if (!has_type(eps, EPSDENSESI)) fail(PETSC_ERR_ARG_INCOMP, name, " needs the solver densesi. Leave out -eps_type");
    if (!lowest && which != EPS_ALL) {
      fail(PETSC_ERR_ARG_INCOMP, name,
           " lists the lowest pairs, but another option asks for a target, a region or the largest. Keep one");
    }
  }
  if (mass_fraction_ && lowest && string_option("-eps_nev").empty()) {
    constexpr Index kLeastOrderToGuess = 500;  // below it all pairs come at once
    constexpr Index kModesPerGuessed = 24;     // so few cost little more than one
    is_guess_ = order >= kLeastOrderToGuess && !compared;
    check(is_guess_ ? EPSSetDimensions(eps, static_cast<PetscInt>(kRigidModes + order / kModesPerGuessed),
                                       PETSC_DEFAULT, PETSC_DEFAULT)
                    : EPSSetWhichEigenpairs(eps, EPS_ALL));
  } else if (which != EPS_ALL) {
    PetscInt count = 0;
    check(EPSGetDimensions(eps, &count, nullptr, nullptr));
    asked_ = wanted_ = count;
  }
  if (!above_ || wanted_ == 0) return;
  asked_ = std::min<Index>(2 * wanted_ + kRigidModes, PETSC_MAX_INT);  // about as many lie below the bound as above it
  want_nearest(eps, *above_, asked_);
}

Listed Selection::sift(const LoadedPencil& pencil, bool rounded) const {
  Listed listed{{}, measure(pencil, eps_), {}};
  const Reals& values = listed.pairs.values;
  const Index found = length(values);
  listed.indices = range(found);
  if (rounded) listed.keep(allow_for_rounding(pencil, eps_, listed.pairs));
  if (length(values) < found) {
    listed.notes.push_back(count_of_pairs(found - length(values)) +
                           " left out as noise: both v'Av and v'Bv are within the rounding of the printed digits. "
                           "-eps_densesi_input_error 0 lists every pair");
  }
  if (above_) {
    const auto is_above = [&](Index i) { return values[i] - *above_ > listed.pairs.value_errors[i]; };
    const Indices above = sorted_by(indices_where(length(values), is_above), [&](Index i) { return values[i]; });
    const Index close = length(indices_where(
        length(values), [&](Index i) { return std::abs(values[i] - *above_) <= listed.pairs.value_errors[i]; }));
    if (close > 0)
      listed.notes.push_back(text(count_of_pairs(close), " left out as within the value error of ", *above_));
    listed.keep(above);
  }
  if (asked_ > wanted_ && length(values) > wanted_) listed.keep(range(wanted_));
  return listed;
}

bool Selection::ask_for_more(const Listed& listed, const std::function<bool(Real fraction)>& lacks_mass) {
  if (std::exchange(is_guess_, false) && mass_fraction_ && (!has_converged(eps_) || lacks_mass(*mass_fraction_))) {
    check(EPSSetWhichEigenpairs(eps_, EPS_ALL));
    return true;
  }
  constexpr Index kGrowth = 4;  // a solve for a few more pairs costs as much as the first
  PetscInt found = 0;
  check(EPSGetConverged(eps_, &found));
  if (length(listed.indices) >= wanted_ || found < asked_) return false;
  asked_ = kGrowth * asked_ + kRigidModes;
  check(EPSSetDimensions(eps_, static_cast<PetscInt>(asked_), PETSC_DEFAULT, PETSC_DEFAULT));
  return true;
}

}  // namespace densesi
