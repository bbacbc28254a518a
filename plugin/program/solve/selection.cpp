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

std::optional<Real> real_option(const char* name) {
  const std::string given = string_option(name);
  if (given.empty()) return std::nullopt;
  const std::optional<Real> value = parse_real(given);
  if (!value || !std::isfinite(*value))
    fail(PETSC_ERR_ARG_WRONG, "the option ", name, " takes a number, but has ", excerpt(given));
  return value;
}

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

Index count_among(const Indices& cluster, const Indices& increasing) {
  return std::count_if(cluster.begin(), cluster.end(),
                       [&](Index k) { return std::binary_search(increasing.begin(), increasing.end(), k); });
}

void note_cuts(const std::vector<Indices>& clusters, const Indices& chosen, Listed& listed) {
  for (const Indices& cluster : clusters) {
    const Index inside = count_among(cluster, chosen), outside = length(cluster) - inside;
    if (inside == 0 || outside == 0) continue;
    listed.notes.push_back(text("the count cuts a cluster of equal eigenvalues: pair ",
                                std::lower_bound(chosen.begin(), chosen.end(), cluster[inside - 1]) - chosen.begin(),
                                " equals one that is not listed. Give -eps_nev ", length(chosen) + outside,
                                " or more"));
  }
}

}  // namespace

bool steers_solver() {
  return !(string_option("-above") + string_option("-mass_fraction") + string_option("-hz_target")).empty();
}

Selection::Selection(const LoadedPencil& pencil, EPS eps, Loads loads, bool compared)
    : pencil_(pencil),
      eps_(eps),
      loads_(std::move(loads)),
      above_(real_option("-above")),
      mass_fraction_(real_option("-mass_fraction")),
      hz_target_(real_option("-hz_target")),
      is_direct_(has_type(eps, EPSDENSESI)),
      is_hermitian_(is_hermitian(eps)) {
  constexpr Index kLeastOrderToGuess = 500;  // below it all pairs come at once
  constexpr Index kModesPerGuessed = 24;     // so few cost little more than one
  constexpr Index kFirstIterated = 20;       // enough for most buildings
  const bool counts = read_request();
  if (!is_direct_ && is_steered_) invert_by_default(eps);
  if (!counts || !(is_direct_ || is_steered_)) return;
  most_ = is_direct_ ? order_of(pencil.a) : most_finite(pencil);
  PetscInt count = 0;
  check(EPSGetDimensions(eps, &count, nullptr, nullptr));
  wanted_ = mass_fraction_ && string_option("-eps_nev").empty() ? 0 : count;
  if (hz_target_) point_ = value_at(*hz_target_);
  if (above_ && (wanted_ > 0 || !is_direct_)) point_ = above_;
  // A round number may well be an eigenvalue, at which there is no inverse.
  if (!is_direct_)
    point_ = point_.value_or(0) == 0 ? target_for_lowest(pencil) : point_.value_or(0) * (1 - std::sqrt(kEpsilon));
  if (wanted_ == 0 && is_direct_) {
    ask_for(most_ >= kLeastOrderToGuess && !compared ? kRigidModes + most_ / kModesPerGuessed : 0);
  } else if (wanted_ == 0 || above_ || hz_target_) {
    ask_for(wanted_ == 0 ? kFirstIterated : 2 * wanted_ + kRigidModes);  // about as many lie on the other side
  } else if (is_steered_ || (!compared && (!loads_.empty() || !slepc_reports_pairs()))) {
    ask_for(wanted_ + (compared ? 0 : loads_.empty() ? 1 : kRigidModes));  // to see the end of a cluster
  }
}

// Returns whether a number of pairs is asked for, and not all or an interval.
bool Selection::read_request() {
  EPSWhich which{};
  check(EPSGetWhichEigenpairs(eps_, &which));
  is_default_ = which == EPS_SMALLEST_REAL && !above_ && !hz_target_ && !flag_option("-eps_smallest_real");
  if (mass_fraction_ && !(*mass_fraction_ > 0 && *mass_fraction_ <= 1)) {
    fail(PETSC_ERR_ARG_OUTOFRANGE,
         "the option -mass_fraction takes a fraction above 0 and up to 1, such as 0.9, but has ", *mass_fraction_);
  }
  if (!is_steered_) return which != EPS_ALL;
  // Beside shift-and-invert, a target is only the shift that a Krylov method needs.
  const bool lowest = which == EPS_SMALLEST_REAL ||
                      (inverts(eps_) && !is_limited_to_region(eps_) &&
                       (which == EPSWhich{} || which == EPS_TARGET_MAGNITUDE || which == EPS_TARGET_REAL));
  if (hz_target_ && (above_ || mass_fraction_ || !lowest))
    fail(PETSC_ERR_ARG_INCOMP, "-hz_target lists the nearest modes, but another option asks for others. Keep one");
  if (!lowest && which != EPS_ALL) {
    fail(PETSC_ERR_ARG_INCOMP, above_ ? "-above" : "-mass_fraction",
         " lists the lowest pairs, but another option asks for a target, a region or the largest. Keep one");
  }
  if (lowest) check(EPSSetWhichEigenpairs(eps_, EPS_SMALLEST_REAL));
  return lowest;
}

// 0 stands for all.
void Selection::ask_for(Index count) {
  asked_ = std::min(count, most_);
  if (count == 0) return check(EPSSetWhichEigenpairs(eps_, EPS_ALL));
  if (point_ && !is_direct_) return iterate_for_nearest(eps_, *point_, std::max<Index>(asked_, 1), most_);
  if (point_) want_nearest(eps_, *point_, asked_);
  check(EPSSetDimensions(eps_, static_cast<PetscInt>(std::max<Index>(asked_, 1)), PETSC_DEFAULT, PETSC_DEFAULT));
}

// A dense solve for a few more pairs costs as much as the first.
bool Selection::ask_for_more() {
  PetscInt found = 0;
  check(EPSGetConverged(eps_, &found));
  if (asked_ == 0 || found < asked_ || asked_ >= most_) return false;
  ask_for(!is_direct_ ? 2 * asked_ : wanted_ > 0 ? 4 * asked_ + kRigidModes : 0);
  return true;
}

// In increasing order. Of a cluster that is cut they are the first.
Indices Selection::choose(const Listed& listed, const std::vector<Indices>& clusters,
                          const Participations& participations) const {
  Indices chosen = range(length(listed.indices));
  if (hz_target_)
    chosen = sorted_by(chosen, [&](Index k) { return std::abs(hertz_of(listed.pairs.values[k]) - *hz_target_); });
  Index count = mass_fraction_ ? modes_to_reach(*mass_fraction_, participations) : length(chosen);
  for (const Indices& cluster : clusters) {
    if (mass_fraction_ && cluster.front() < count) count = std::max(count, cluster.back() + 1);
  }
  chosen.resize(wanted_ > 0 ? std::min(count, wanted_) : count);
  std::sort(chosen.begin(), chosen.end());
  for (const Indices& cluster : clusters) {
    auto next = cluster.begin();
    if (count_among(cluster, chosen) == length(cluster)) continue;
    for (Index& k : chosen) k = std::binary_search(cluster.begin(), cluster.end(), k) ? *next++ : k;
    std::sort(chosen.begin(), chosen.end());
  }
  return chosen;
}

// How far from the point no eigenvalue may be missing.
Real Selection::reach_needed(const Listed& listed, const Indices& chosen) const {
  const Real point = point_.value_or(0);
  Real reach = 0;
  for (Real value : pick(listed.pairs.values, chosen)) {
    reach = std::max(reach, std::abs(value - point));
    if (!hz_target_) continue;
    const Real mirrored = value_at(2 * *hz_target_ - hertz_of(value));
    reach = std::max(reach, std::abs(mirrored - point));
  }
  return reach;
}

// A Krylov method may miss a copy of a multiple eigenvalue. A longer run finds it.
bool Selection::has_missed_some(const Measured& found, Real reach, Listed& listed) {
  constexpr Index kMostMisses = 3;
  constexpr Real kClearOfValue = 1e-6;  // of the reach, beside the value's error
  const Real point = point_.value_or(0);
  const auto distance = [&](Index i) { return std::abs(found.values[i] - point); };
  Index inside = 0;
  for (Index i : sorted_by(range(length(found.values)), distance)) {
    const Real margin = kClearOfValue * reach + found.value_errors[i];
    if (distance(i) > reach + margin) break;
    reach = std::max(reach, distance(i) + margin), ++inside;
  }
  const Real lower = above_ || hz_target_ ? point - reach : -kInfinity;
  const std::optional<Index> count = is_hermitian_ ? count_between(pencil_, lower, point + reach) : std::nullopt;
  if (!count)
    listed.notes.emplace_back("inertia cannot be had here, so nothing confirms that no eigenvalue is missing");
  if (count.value_or(inside) == inside) return false;
  if (++misses_ < kMostMisses && ask_for_more()) return true;
  fail(PETSC_ERR_NOT_CONVERGED, "the iteration finds ", inside, " eigenvalues where inertia counts ", count.value_or(0),
       ". Leave out -eps_type");
}

std::optional<Modes> Selection::take(bool rounded, const std::function<void(const std::string&)>& tell) {
  // A pair that fails its check must not spoil the list if it is only a spare one.
  if (is_direct_ && asked_ > wanted_ && !point_ && !has_converged(eps_)) {
    most_ = wanted_;
    return ask_for(wanted_), std::nullopt;
  }
  Measured found = measure(pencil_, eps_);
  if (const auto clear = shift_clear_of(found.values, point_.value_or(0));
      clear && point_ && !is_direct_ && moves_left_-- > 0) {
    point_ = clear;
    return ask_for(asked_), std::nullopt;
  }
  if (!is_direct_ && has_errors()) found.value_errors = estimated_value_errors(pencil_, eps_, found.values);
  Listed listed{range(length(found.values)), found, {}};
  if (rounded) listed.leave_out_noise(pencil_, eps_);
  if (is_steered_)
    listed.keep(sorted_by(range(length(listed.indices)), [&](Index k) { return listed.pairs.values[k]; }));
  const Indices below = above_ ? listed.keep_above(*above_) : Indices();
  const std::vector<Indices> clusters = has_errors() && found.imaginary.empty()
                                            ? clusters_of(listed.pairs.values, listed.pairs.value_errors,
                                                          !rounded && string_option("-eps_densesi_input_error").empty())
                                            : std::vector<Indices>();
  Shapes shapes(pencil_, eps_, listed.indices, normalization_);
  if (is_hermitian_ && !loads_.empty()) listed.align(pencil_, clusters, loads_, shapes);
  const Participations all = mass_fraction_ ? participations_of(shapes, loads_) : Participations();
  const Indices chosen = choose(listed, clusters, all);

  bool lacks_mass = mass_fraction_ && fall_short_of(*mass_fraction_, all);
  const bool lies_below =
      lacks_mass && carry_more_than(1 - mass_fraction_.value_or(0),
                                    participations_of(Shapes(pencil_, eps_, below, normalization_), loads_));
  const Real reach = reach_needed(listed, chosen);
  // The solver lists its pairs from the most wanted on, so one that is equal to its last may have others behind it.
  const auto is_open = [&](const Indices& cluster) {
    return count_among(cluster, chosen) > 0 && std::any_of(cluster.begin(), cluster.end(), [&](Index k) {
             return listed.indices[k] + 1 == length(found.values);
           });
  };
  const bool ends_in_cluster =
      !loads_.empty() && asked_ != wanted_ &&
      (std::any_of(clusters.begin(), clusters.end(), is_open) || (!chosen.empty() && is_open({chosen.back()})));
  const bool is_out_of_reach =
      hz_target_ && !found.values.empty() && std::abs(found.values.back() - point_.value_or(0)) < reach;
  const bool is_short = wanted_ > 0 ? length(chosen) < wanted_ && (lacks_mass || !mass_fraction_)
                                    : lacks_mass && (is_direct_ || !lies_below);
  if ((is_short || ends_in_cluster || is_out_of_reach) && ask_for_more()) {
    if (lacks_mass && wanted_ == 0)
      tell(text("the lowest ", chosen.size(), " modes carry too little mass, so ", is_direct_ ? "all" : text(asked_),
                " are computed"));
    return std::nullopt;
  }
  if (!is_direct_ && asked_ > 0 && has_converged(eps_) && has_missed_some(found, reach, listed)) return std::nullopt;

  if (lacks_mass) {
    listed.notes.push_back(
        describe_shortfall(mass_fraction_.value_or(0), all) +
        (lies_below ? ". The modes that -above leaves out carry the mass, as the rigid modes of a free structure do"
                    : ". The rest is held by supports and constraints, or lies in modes that are not selected"));
  }
  if (pencil_.b != nullptr && !chosen.empty() && chosen[0] == 0) listed.note_rigid_looking();
  note_cuts(clusters, chosen, listed);
  listed.keep(chosen), shapes.keep(chosen);
  return Modes{std::move(listed), std::move(shapes)};
}

}  // namespace densesi
