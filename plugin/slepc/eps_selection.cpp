#include "slepc/eps_selection.hpp"

#include "matrix/indices.hpp"

namespace densesi {
namespace {

bool has_region(EPS eps) {
  PetscBool trivial = PETSC_TRUE;
  check(RGIsTrivial(eps->rg, &trivial));
  return trivial == PETSC_FALSE;
}

bool lies_inside(EPS eps, Real value) {
  if (asks_for_interval(eps) && (value < eps->inta || value > eps->intb)) return false;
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

Wanted wanted_by(EPS eps) {
  if (asks_for_interval(eps)) return {Wanted::kInterval, 0, 0, eps->inta, eps->intb};
  if (has_region(eps) || eps->arbitrary != nullptr || eps->nev >= eps->n) return {};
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
      return {Wanted::kNearest, eps->nev, data_of(eps).inverted_at.value_or(std::real(eps->target))};
    default:
      return {};
  }
}

Indices select_pairs(EPS eps, Solution& solution) {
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
  if (eps->which != EPS_ALL && !data_of(eps).takes_whole_region && length(chosen) > eps->nev) chosen.resize(eps->nev);
  broadcast(comm_of(eps), chosen);
  return chosen;
}

}  // namespace densesi
