#include "slepc/eps_selection.hpp"

#include "matrix/indices.hpp"
#include "slepc/cyclic_svd.hpp"

namespace densesi {
namespace {

bool has_region(EPS eps) {
  PetscBool trivial = PETSC_TRUE;
  check(RGIsTrivial(eps->rg, &trivial));
  return trivial == PETSC_FALSE;
}

bool inverts(ST st) { return has_type(st, STSINVERT, STCAYLEY, STDENSESI); }

// A target that was never set is 0, like one that was set to 0. Set-up makes it -0, so that a later choice shows.
constexpr Real kNoTarget = -0.0;
bool is_no_target(Scalar target) { return target == Scalar(0) && std::signbit(std::real(target)); }

// The target, or for want of one the shift of an inverting ST.
Scalar* centre_of(EPS eps) {
  return is_no_target(eps->target) && inverts(eps->st) && eps->st->sigma_set ? &eps->st->sigma : &eps->target;
}

// A polynomial filter sets a threshold of its own, on the filtered values.
std::optional<Threshold> threshold_of(EPS eps) {
  return eps->which == EPS_ALL || has_type(eps->st, STFILTER) ? std::nullopt : stopping_threshold(eps);
}

// As SLEPc's stopping test has it. first is the most wanted eigenvalue.
bool is_past(EPS eps, const Threshold& threshold, Real value, Real first) {
  if (eps->which == EPS_LARGEST_REAL) return value < threshold.value;
  if (eps->which == EPS_SMALLEST_REAL) return value > threshold.value;
  const Real bound = threshold.value * (threshold.relative ? std::abs(first) : 1);
  const bool falling = eps->which == EPS_LARGEST_MAGNITUDE || (threshold.relative && threshold.value < 1);
  return falling ? std::abs(value) < bound : std::abs(value) > bound;
}

Wanted wanted_up_to(EPS eps, const Threshold& threshold) {
  const bool outward =
      eps->which == EPS_SMALLEST_MAGNITUDE || (eps->which == EPS_TARGET_MAGNITUDE && *centre_of(eps) == Scalar(0));
  if (outward && !threshold.relative) return {Wanted::kInterval, 0, 0, -threshold.value, threshold.value};
  if (eps->which == EPS_LARGEST_REAL) return {Wanted::kInterval, 0, 0, threshold.value, kInfinity};
  if (eps->which == EPS_SMALLEST_REAL) return {Wanted::kInterval, 0, 0, -kInfinity, threshold.value};
  return {};
}

bool lies_inside(EPS eps, Real value) {
  if (!has_region(eps)) return true;
  Scalar real = value, imaginary = 0;
  PetscInt inside = 0;
  check(RGCheckInside(eps->rg, 1, &real, &imaginary, &inside));
  return inside >= 0;
}

struct Key {
  Scalar real, imaginary;
};

// What the user's arbitrary selection function makes of each candidate.
void apply_arbitrary_selection(EPS eps, Solution& solution, const Indices& candidates, std::vector<Key>& keys) {
  Owned<Vec> real, imaginary;
  check(BVCreateVec(eps->V, real.receive()));
  check(BVCreateVec(eps->V, imaginary.receive()));
  for (Index i : candidates) {
    solution.deliver({i}, write_vec(real));
    if (!eps->ispositive) check(VecNormalize(real, nullptr));
    check(VecSet(imaginary, 0));
    check(eps->arbitrary(solution.values[i], 0, real, imaginary, &keys[i].real, &keys[i].imaginary, eps->arbitraryctx));
  }
}

}  // namespace

bool asks_for_interval(EPS eps) { return eps->which == EPS_ALL && eps->inta < eps->intb; }

void withdraw_default_which(EPS eps) {
  const std::optional<DefaultWhich> chosen = std::exchange(data_of(eps).default_which, std::nullopt);
  if (!chosen || chosen->which != eps->which || asks_for_interval(eps)) return;
  // A program that sets the same which leaves no trace, but its new target does.
  const bool new_target = eps->target != chosen->target || is_no_target(eps->target) != is_no_target(chosen->target);
  if (eps->which != EPS_TARGET_MAGNITUDE || !new_target || has_region(eps)) eps->which = {};
}

void settle_what_is_wanted(EPS eps) {
  EpsData& data = data_of(eps);
  ST st = eps->st;
  if (inverts(st) && !st->sigma_set) st->sigma = st->defsigma;  // as the set-up of the ST would
  withdraw_default_which(eps);
  if (eps->which == EPSWhich{}) {
    eps->which = has_region(eps) && eps->nev <= 1 ? EPS_ALL
                 : inverts(st)                    ? EPS_TARGET_MAGNITUDE
                                                  : EPS_LARGEST_MAGNITUDE;
    if (eps->which == EPS_TARGET_MAGNITUDE && eps->target == Scalar(0)) eps->target = kNoTarget;
    data.default_which = {eps->which, eps->target};
  }
  if (is_unset(eps->nev) && !threshold_of(eps)) eps->nev = 1;
  const bool all = eps->which == EPS_ALL || is_unset(eps->nev) || (has_region(eps) && data.default_which);
  data.most_pairs = all ? eps->n : eps->nev;
}

void settle_order(EPS eps) {
  const auto use = [&](decltype(eps->sc->comparison) comparison, void* context = nullptr) {
    eps->sc->comparison = comparison;
    eps->sc->comparisonctx = context;
  };
  if (eps->which == EPS_LARGEST_MAGNITUDE) use(SlepcCompareLargestMagnitude);
  if (eps->which == EPS_SMALLEST_MAGNITUDE) use(SlepcCompareSmallestMagnitude);
  if (eps->which == EPS_LARGEST_REAL) use(SlepcCompareLargestReal);
  if (eps->which == EPS_SMALLEST_REAL || eps->which == EPS_ALL) use(SlepcCompareSmallestReal);
  if (eps->which == EPS_TARGET_MAGNITUDE || eps->which == EPS_TARGET_REAL) use(SlepcCompareTargetReal, centre_of(eps));
  eps->sc->map = nullptr;
  eps->sc->mapobj = nullptr;
  if (eps->sc->comparison == nullptr)
    fail(PETSC_ERR_ARG_WRONGSTATE, "EPS_WHICH_USER needs a comparison. Call EPSSetEigenvalueComparison()");
}

Wanted wanted_by(EPS eps) {
  if (asks_for_interval(eps)) {
    return {Wanted::kInterval,
            0,
            0,
            eps->inta,
            eps->intb,
            0,
            data_of(eps).has_seams ? Reals{eps->inta, eps->intb} : Reals()};
  }
  if (has_region(eps) || eps->arbitrary != nullptr || eps->nev >= eps->n) return {};
  if (count_singular_values(eps) && eps->which != EPS_LARGEST_REAL) return {};  // they are counted from the top
  if (is_unset(eps->nev)) return threshold_of(eps) ? wanted_up_to(eps, *threshold_of(eps)) : Wanted{};
  switch (eps->which) {
    case EPS_LARGEST_MAGNITUDE:
      return {Wanted::kLargestMagnitude, eps->nev};
    case EPS_SMALLEST_MAGNITUDE:
      return {Wanted::kNearest, eps->nev, 0};
    case EPS_LARGEST_REAL:
      return {Wanted::kLargest, eps->nev};
    case EPS_SMALLEST_REAL:
      return {Wanted::kSmallest, eps->nev};
    case EPS_TARGET_MAGNITUDE:
    case EPS_TARGET_REAL:
      return {Wanted::kNearest, eps->nev, std::real(*centre_of(eps))};
    default:
      return {};
  }
}

Indices select_pairs(EPS eps, Solution& solution) {
  if (const auto count = count_singular_values(eps)) settle_signs_of_zeros(solution.values, *count);
  const Reals& values = solution.values;
  Indices chosen = sorted_by(indices_where(length(values), [&](Index i) { return lies_inside(eps, values[i]); }),
                             [&](Index i) { return values[i]; });
  std::vector<Key> keys;
  for (Real value : values) keys.push_back({value, 0});
  if (eps->arbitrary != nullptr) apply_arbitrary_selection(eps, solution, chosen, keys);
  std::stable_sort(chosen.begin(), chosen.end(), [&](Index i, Index j) {
    PetscInt order = 0;
    check(SlepcSCCompare(eps->sc, keys[i].real, keys[i].imaginary, keys[j].real, keys[j].imaginary, &order));
    return order < 0;
  });
  chosen.resize(std::min(length(chosen), data_of(eps).most_pairs));
  if (const auto threshold = threshold_of(eps)) {
    const auto past = [&](Index i) { return is_past(eps, *threshold, values[i], values[chosen.front()]); };
    chosen.erase(std::find_if(chosen.begin(), chosen.end(), past), chosen.end());
  }
  broadcast(comm_of(eps), chosen);
  return chosen;
}

}  // namespace densesi
