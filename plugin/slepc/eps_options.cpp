// The parameters of the EPS type: a setter, a getter and an option for each.
#include <filesystem>
#include <set>

#include "slepc/backend_choice.hpp"
#include "slepc/eps_type.hpp"
#include "slepc/peers/table.hpp"
#include "slepc/private_settings.hpp"

namespace densesi {
namespace {

// Changes the parameters of an EPS of this type, so that the next solve runs anew.
template <class Change>
void change(EPS eps, const Change& apply) {
  if (!has_type(eps, EPSDENSESI)) return;
  apply(data_of(eps));
  eps->state = EPS_STATE_INITIAL;
}

void pin_shift(EPS eps, std::optional<Real> shift, std::optional<Real> scaled_shift) {
  change(eps, [&](EpsData& data) {
    const Real value = shift.value_or(scaled_shift.value_or(0));
    if (!std::isfinite(value))
      fail(PETSC_ERR_ARG_OUTOFRANGE, "The shift must be finite, and is ", value,
           ". Leave it out to have the solver choose");
    data.settings.shift = shift;
    data.settings.scaled_shift = scaled_shift;
  });
}

void give_pin(const std::optional<Real>& pin, PetscBool* pinned, PetscReal* value) {
  give(pinned, pin.has_value());
  give(value, pin.value_or(0));
}

bool has_option(EPS eps, const char* name) {
  PetscBool found = PETSC_FALSE;
  check(PetscOptionsHasName(object(eps)->options, object(eps)->prefix, name, &found));
  return found != PETSC_FALSE;
}

// SLEPc has just read these, and they may have set what was there by default.
void note_choices(EPS eps) {
  for (const char* name : {"-eps_largest_magnitude", "-eps_target", "-eps_target_magnitude", "-eps_all"}) {
    if (has_option(eps, name)) data_of(eps).default_which.reset();
  }
  if (has_option(eps, "-eps_hermitian") || has_option(eps, "-eps_gen_hermitian")) data_of(eps).type_loan.forgive();
}

// Every solve of a process adds its rows to the file, whichever EPS it belongs to.
void set_compare_csv(EPS eps, const std::string& path) {
  static std::set<std::string> begun;
  if (path.empty()) fail(PETSC_ERR_ARG_WRONG, "The option -eps_densesi_compare_csv has no value. Give it a file");
  if (reduced(comm_of(eps), MPI_MAX, begun.count(path) > 0 && std::filesystem::exists(path) ? 1 : 0) == 0)
    begin_csv(comm_of(eps), path);
  begun.insert(path);
  data_of(eps).compare_csv = path;
}

PetscErrorCode read_options(EPS eps, OptionItems PetscOptionsObject) {
  const EpsData& data = data_of(eps);
  const Settings& settings = data.settings;
  const struct {
    const char *name, *help, *function;
    Real current;
    PetscErrorCode (*set)(EPS, PetscReal);
  } reals[] = {
      {"-eps_densesi_shift", "Pin the shift (unset: the solver chooses)", "EPSDenseSISetShift",
       settings.shift.value_or(0), EPSDenseSISetShift},
      {"-eps_densesi_scaled_shift", "Pin the shift, in units of ||A||/||B||", "EPSDenseSISetScaledShift",
       settings.scaled_shift.value_or(0), EPSDenseSISetScaledShift},
      {"-eps_densesi_growth_max", "Largest growth that a pinned shift may cause", "EPSDenseSISetGrowthMax",
       settings.growth_max.value_or(kDefaultGrowthMax), EPSDenseSISetGrowthMax},
      {"-eps_densesi_rank_tol", "Drop pivots of B below this fraction of the largest (unset: only noise)",
       "EPSDenseSISetRankTol", settings.rank_tolerance.value_or(0), EPSDenseSISetRankTol},
      {"-eps_densesi_overlap_tol", "Solve on the eigenvectors of B whose eigenvalues exceed this (unset: on all)",
       "EPSDenseSISetOverlapTol", settings.overlap_tolerance.value_or(0), EPSDenseSISetOverlapTol},
      {"-eps_densesi_input_error", "Relative error of the entries, against the scale of their row and column",
       "EPSDenseSISetInputError", settings.input_error, EPSDenseSISetInputError},
  };
  PetscOptionsHeadBegin(PetscOptionsObject, "EPS densesi Options");
  PetscBool given = PETSC_FALSE;
  for (const auto& option : reals) {
    PetscReal value = option.current;
    PetscCall(PetscOptionsReal(option.name, option.help, option.function, option.current, &value, &given));
    if (given) PetscCall(option.set(eps, value));
    if (!given && has_option(eps, option.name))
      fail(PETSC_ERR_ARG_WRONG, "The option ", option.name, " has no value. Give it a number");
  }
  PetscBool refine = settings.refine ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(PetscOptionsBool("-eps_densesi_refine", "If false, run the paper's algorithm as printed",
                             "EPSDenseSISetRefine", refine, &refine, &given));
  if (given) PetscCall(EPSDenseSISetRefine(eps, refine));
  PetscCall(PetscOptionsBool("-eps_densesi_monitor", "Print the time to expect, and each stage as it begins",
                             "EPSDenseSISetStageMonitor", data.prints_progress, &data_of(eps).prints_progress,
                             nullptr));
  PetscCall(PetscOptionsBool("-eps_densesi_value_errors", "Print each eigenvalue with its errors",
                             "EPSDenseSIGetValueError", data.prints_value_errors, &data_of(eps).prints_value_errors,
                             nullptr));
  PetscCall(PetscOptionsBool("-eps_densesi_compare",
                             "Run the same request by Krylov methods and LAPACK, and print a table",
                             "EPSDenseSICompare", data.prints_comparison, &data_of(eps).prints_comparison, nullptr));
  char word[PETSC_MAX_PATH_LEN] = "";
  PetscCall(PetscOptionsString("-eps_densesi_compare_type", "The Krylov method of that comparison", "EPSDenseSICompare",
                               EPSKRYLOVSCHUR, word, sizeof word, nullptr));
  *word = '\0';
  PetscCall(PetscOptionsString("-eps_densesi_compare_csv", "Run that comparison, and write its rows to this file",
                               "EPSDenseSICompare", data.compare_csv.c_str(), word, sizeof word, nullptr));
  if (has_option(eps, "-eps_densesi_compare_csv")) set_compare_csv(eps, word);
  PetscBool count = settings.check_count.value_or(false) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(PetscOptionsBool("-eps_densesi_check_count",
                             "Confirm the count by inertia (unset: where something is judged to be noise or infinite)",
                             "EPSDenseSISetCheckCount", count, &count, &given));
  if (given) PetscCall(EPSDenseSISetCheckCount(eps, count));
  const DenseSIBackend backend =
      read_backend_option(PetscOptionsObject, "-eps_densesi_backend", "EPSDenseSISetBackend", data.backend);
  if (backend != data.backend) PetscCall(EPSDenseSISetBackend(eps, backend));
  PetscOptionsHeadEnd();
  return PetscErrorCode{};
}

}  // namespace

EpsData& checked_data_of(EPS eps) {
  if (!has_type(eps, EPSDENSESI))
    fail(PETSC_ERR_ARG_WRONG, "This EPS is not of type densesi. Call EPSSetType(eps, EPSDENSESI)");
  return data_of(eps);
}

PetscErrorCode set_eps_from_options(EPS eps, OptionItems PetscOptionsObject) {
  const PetscErrorCode status = guarded([&] {
    if (has_option(eps, "-eps_densesi_shift") && has_option(eps, "-eps_densesi_scaled_shift")) {
      fail(PETSC_ERR_ARG_INCOMP, "Both -eps_densesi_shift and -eps_densesi_scaled_shift are given. Keep one");
    }
    note_choices(eps);
    check(read_options(eps, PetscOptionsObject));
  });
  return close_on_error(PetscOptionsObject, status);
}

}  // namespace densesi

using namespace densesi;

PetscErrorCode EPSDenseSISetShift(EPS eps, PetscReal shift) {
  return guarded([&] { pin_shift(eps, shift, std::nullopt); });
}

PetscErrorCode EPSDenseSIGetShift(EPS eps, PetscBool* pinned, PetscReal* shift) {
  return guarded([&] { give_pin(checked_data_of(eps).settings.shift, pinned, shift); });
}

PetscErrorCode EPSDenseSISetScaledShift(EPS eps, PetscReal scaled_shift) {
  return guarded([&] { pin_shift(eps, std::nullopt, scaled_shift); });
}

PetscErrorCode EPSDenseSIGetScaledShift(EPS eps, PetscBool* pinned, PetscReal* scaled_shift) {
  return guarded([&] { give_pin(checked_data_of(eps).settings.scaled_shift, pinned, scaled_shift); });
}

PetscErrorCode EPSDenseSIUnpinShift(EPS eps) {
  return guarded([&] { pin_shift(eps, std::nullopt, std::nullopt); });
}

PetscErrorCode EPSDenseSISetGrowthMax(EPS eps, PetscReal growth_max) {
  return guarded([&] {
    change(eps, [&](EpsData& data) {
      if (!(growth_max > 0))
        fail(PETSC_ERR_ARG_OUTOFRANGE, "growth_max must be positive, and is ", growth_max, ". The default is ",
             kDefaultGrowthMax);
      data.settings.growth_max = growth_max;
    });
  });
}

PetscErrorCode EPSDenseSIGetGrowthMax(EPS eps, PetscReal* growth_max) {
  return guarded([&] { give(growth_max, checked_data_of(eps).settings.growth_max.value_or(kDefaultGrowthMax)); });
}

PetscErrorCode EPSDenseSISetRefine(EPS eps, PetscBool refine) {
  return guarded([&] { change(eps, [&](EpsData& data) { data.settings.refine = refine != PETSC_FALSE; }); });
}

PetscErrorCode EPSDenseSIGetRefine(EPS eps, PetscBool* refine) {
  return guarded([&] { give(refine, checked_data_of(eps).settings.refine); });
}

PetscErrorCode EPSDenseSISetCheckCount(EPS eps, PetscBool check_count) {
  return guarded([&] { change(eps, [&](EpsData& data) { data.settings.check_count = check_count != PETSC_FALSE; }); });
}

PetscErrorCode EPSDenseSIGetCheckCount(EPS eps, PetscBool* check_count) {
  return guarded([&] {
    const Settings& settings = checked_data_of(eps).settings;
    give(check_count, settings.check_count.value_or(settings.refine));
  });
}

PetscErrorCode EPSDenseSISetRankTol(EPS eps, PetscReal rank_tol) {
  return guarded([&] {
    change(eps, [&](EpsData& data) {
      if (rank_tol == PETSC_DEFAULT) return data.settings.rank_tolerance.reset();
      if (!(rank_tol >= 0 && rank_tol < 1)) {
        fail(PETSC_ERR_ARG_OUTOFRANGE, "rank_tol must be at least 0 and below 1, and is ", rank_tol,
             ". Leave it out to drop only noise");
      }
      data.settings.rank_tolerance = rank_tol;
    });
  });
}

PetscErrorCode EPSDenseSIGetRankTol(EPS eps, PetscReal* rank_tol) {
  return guarded([&] { give(rank_tol, checked_data_of(eps).settings.rank_tolerance.value_or(PETSC_DEFAULT)); });
}

PetscErrorCode EPSDenseSISetOverlapTol(EPS eps, PetscReal overlap_tol) {
  return guarded([&] {
    change(eps, [&](EpsData& data) {
      if (overlap_tol == PETSC_DEFAULT) return data.settings.overlap_tolerance.reset();
      if (!(overlap_tol >= 0 && overlap_tol < kInfinity)) {
        fail(PETSC_ERR_ARG_OUTOFRANGE, "overlap_tol must be at least 0 and finite, and is ", overlap_tol,
             ". Leave it out to cut only noise");
      }
      data.settings.overlap_tolerance = overlap_tol;
    });
  });
}

PetscErrorCode EPSDenseSIGetOverlapTol(EPS eps, PetscReal* overlap_tol) {
  return guarded([&] { give(overlap_tol, checked_data_of(eps).settings.overlap_tolerance.value_or(PETSC_DEFAULT)); });
}

PetscErrorCode EPSDenseSISetInputError(EPS eps, PetscReal input_error) {
  return guarded([&] {
    change(eps, [&](EpsData& data) {
      if (input_error != PETSC_DEFAULT && !(input_error >= 0 && input_error < 1)) {
        fail(PETSC_ERR_ARG_OUTOFRANGE, "input_error must be at least 0 and below 1, and is ", input_error,
             ". Give 1e-7 for single precision, or leave it out for double");
      }
      data.settings.input_error = std::max(kEpsilon, input_error);
    });
  });
}

PetscErrorCode EPSDenseSIGetInputError(EPS eps, PetscReal* input_error) {
  return guarded([&] { give(input_error, checked_data_of(eps).settings.input_error); });
}

PetscErrorCode densesi_set_printed_error(EPS eps, PetscReal printed_error) {
  return guarded([&] { change(eps, [&](EpsData& data) { data.settings.printed_error = printed_error; }); });
}

PetscErrorCode densesi_set_seams(EPS eps) {
  return guarded([&] { change(eps, [&](EpsData& data) { data.has_seams = true; }); });
}

PetscErrorCode EPSDenseSISetBackend(EPS eps, DenseSIBackend backend) {
  return guarded([&] {
    change(eps, [&](EpsData& data) {
      require_valid(backend);
      data.backend = backend;
    });
  });
}

PetscErrorCode EPSDenseSIGetBackend(EPS eps, DenseSIBackend* backend) {
  return guarded([&] { give(backend, checked_data_of(eps).backend); });
}

PetscErrorCode EPSDenseSISetStageMonitor(EPS eps, DenseSIStageMonitor monitor, void* context) {
  return guarded([&] {
    if (!has_type(eps, EPSDENSESI)) return;
    data_of(eps).stage_monitor = monitor;
    data_of(eps).stage_context = context;
  });
}
