#include "program/solve/selection.hpp"

#include "modal/clusters.hpp"
#include "modal/frequency.hpp"
#include "modal/rigid_motion.hpp"
#include "program/solve/iteration.hpp"
#include "program/solve/participation.hpp"
#include "program/solve/request.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

// They would show the spare pairs too.
bool slepc_reports_pairs() {
  for (const char* name :
       {"-eps_view", "-eps_view_values", "-eps_view_vectors", "-eps_error_absolute", "-eps_error_relative",
        "-eps_error_backward", "-eps_converged_reason", "-eps_monitor", "-eps_monitor_all", "-eps_monitor_conv",
        "-eps_densesi_compare", "-eps_densesi_compare_csv"}) {
    PetscBool given = PETSC_FALSE;
    check(PetscOptionsHasName(nullptr, nullptr, name, &given));
    if (given) return true;
  }
  return false;
}

}  // namespace

Selection::Selection(const LoadedPencil& pencil, EPS eps, Loads loads, bool compared)
    : pencil_(pencil),
      eps_(eps),
      loads_(std::move(loads)),
      search_(pencil, eps),
      is_direct_(has_type(eps, EPSDENSESI)) {
  constexpr Index kLeastOrderToGuess = 500;  // below it all pairs come at once
  constexpr Index kModesPerGuessed = 24;     // so few cost little more than one
  constexpr Index kFirstIterated = 20;       // enough for most buildings
  const bool counts = read_request();
  if (!is_direct_ && is_steered_) invert_by_default(eps);
  if (!counts || !(is_direct_ || is_steered_)) return;
  PetscInt count = 0;
  check(EPSGetDimensions(eps, &count, nullptr, nullptr));
  const Index order = order_of(pencil.a),
              wanted = choice_.mass_fraction && string_option("-eps_nev").empty() ? 0 : count;
  choice_.wanted = wanted;
  if (wanted == 0 && is_direct_) {
    search_.ask_for(order >= kLeastOrderToGuess && !compared ? kRigidModes + order / kModesPerGuessed : 0);
    return;
  }
  // An iteration cannot tell modes apart from a bound far below them.
  const bool from_zero = !is_direct_ && choice_.above < 0.0 && !has_indefinite_b(pencil);
  search_.aim_at(choice_.hz_target ? value_at(*choice_.hz_target) : from_zero ? 0 : choice_.above);
  if (wanted == 0 || choice_.above || choice_.hz_target) {
    search_.ask_for(wanted == 0 ? kFirstIterated : 2 * wanted + kRigidModes);  // about as many lie on the other side
  } else if (!loads_.empty() || (!compared && !slepc_reports_pairs())) {
    search_.ask_for(wanted + (loads_.empty() ? 1 : kRigidModes));  // to see the end of a cluster
  }
}

// Returns whether a number of pairs is asked for, and not all or an interval.
bool Selection::read_request() {
  EPSWhich which{};
  check(EPSGetWhichEigenpairs(eps_, &which));
  is_default_ =
      which == EPS_SMALLEST_REAL && !choice_.above && !choice_.hz_target && !flag_option("-eps_smallest_real");
  if (!is_steered_) return which != EPS_ALL;
  // Beside shift-and-invert, a target is only the shift that a Krylov method needs.
  const bool lowest = which == EPS_SMALLEST_REAL ||
                      (inverts(eps_) && !is_limited_to_region(eps_) &&
                       (which == EPSWhich{} || which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL));
  if (choice_.hz_target && (choice_.above || choice_.mass_fraction || !lowest))
    fail(PETSC_ERR_ARG_INCOMP, "-hz_target lists the nearest modes, but another option asks for others. Keep one");
  if (!lowest && which != EPS_ALL) {
    fail(PETSC_ERR_ARG_INCOMP, choice_.above ? "-above" : "-mass_fraction",
         " lists the lowest pairs, but another option asks for a target, a region or the largest. Keep one");
  }
  if (lowest) check(EPSSetWhichEigenpairs(eps_, EPS_SMALLEST_REAL));
  return lowest;
}

std::vector<Indices> Selection::clusters_in(const Measured& pairs, bool rounded) const {
  if (pairs.value_errors.empty() || !pairs.imaginary.empty()) return {};
  return clusters_of(pairs.values, pairs.value_errors, !rounded && string_option("-eps_densesi_input_error").empty());
}

// The solver lists its pairs from the most wanted on, so one that is equal to its last may have others behind it.
bool Selection::may_end_in_cluster(const Listed& listed, std::vector<Indices> clusters, const Indices& chosen,
                                   Index found) const {
  if (loads_.empty() || chosen.empty() || search_.asked() == choice_.wanted) return false;
  clusters.push_back({chosen.back()});
  return std::any_of(clusters.begin(), clusters.end(), [&](const Indices& cluster) {
    const auto is_last = [&](Index k) { return listed.indices[k] + 1 == found; };
    return count_among(cluster, chosen) > 0 && std::any_of(cluster.begin(), cluster.end(), is_last);
  });
}

std::optional<Modes> Selection::take(bool rounded, const std::function<void(const std::string&)>& tell) {
  const Index wanted = choice_.wanted;
  // A pair that fails its check must not spoil the list if it is only a spare one.
  if (search_.asked() > wanted && !search_.point() && !has_converged(eps_)) {
    search_.ask_for_no_more_than(wanted);
    return std::nullopt;
  }
  Measured found = measure(pencil_, eps_);
  if (search_.move_shift_clear_of(found.values)) return std::nullopt;
  if (!is_direct_ && (is_steered_ || (is_hermitian(eps_) && !loads_.empty())))
    found.value_errors = estimated_value_errors(pencil_, eps_, found.values);

  Listed listed{range(length(found.values)), found, {}};
  if (rounded) listed.leave_out_noise(pencil_, eps_);
  if (is_steered_)
    listed.keep(sorted_by(range(length(listed.indices)), [&](Index k) { return listed.pairs.values[k]; }));
  const Indices below = choice_.above ? listed.keep_above(*choice_.above) : Indices();
  const std::vector<Indices> clusters = clusters_in(listed.pairs, rounded);
  Shapes shapes(pencil_, eps_, listed.indices, normalization_);
  if (is_hermitian(eps_) && !loads_.empty()) listed.align(pencil_, clusters, loads_, shapes);
  const Participations carried = choice_.mass_fraction ? participations_of(shapes, loads_) : Participations();
  const Indices chosen = choice_.among(listed, clusters, carried);

  const Real fraction = choice_.mass_fraction.value_or(0), point = search_.point().value_or(0);
  const Real reach = choice_.reach_from(point, pick(listed.pairs.values, chosen));
  const bool lacks_mass = fall_short_of(fraction, carried);
  const bool lies_below =
      lacks_mass &&
      carry_more_than(1 - fraction, participations_of(Shapes(pencil_, eps_, below, normalization_), loads_));
  const bool is_short = wanted > 0 ? length(chosen) < wanted && (lacks_mass || !choice_.mass_fraction)
                                   : lacks_mass && (is_direct_ || !lies_below);
  const bool is_out_of_reach =
      choice_.hz_target && !found.values.empty() && std::abs(found.values.back() - point) < reach;
  if ((is_short || is_out_of_reach || may_end_in_cluster(listed, clusters, chosen, length(found.values))) &&
      search_.ask_for_more(wanted == 0)) {
    if (lacks_mass && wanted == 0)
      tell(text("the lowest ", chosen.size(), " modes carry too little mass, so ",
                is_direct_ ? "all" : text(search_.asked()), " are computed"));
    return std::nullopt;
  }
  if (search_.ask_for_missed(found, reach, choice_.hz_target ? point : choice_.above.value_or(-kInfinity), listed))
    return std::nullopt;

  if (lacks_mass) listed.notes.push_back(describe_shortfall(fraction, carried, lies_below));
  if (pencil_.b != nullptr && !chosen.empty() && chosen[0] == 0) listed.note_rigid_looking();
  if (!is_hermitian(eps_) && !loads_.empty() && !clusters.empty())
    listed.notes.emplace_back(
        "equal modes of a non-Hermitian problem need not be orthogonal, so their masses do not add up");
  note_cuts(clusters, chosen, listed);
  listed.keep(chosen), shapes.keep(chosen);
  return Modes{std::move(listed), std::move(shapes)};
}

}  // namespace densesi
