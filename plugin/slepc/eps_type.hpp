// The EPS type: its data, and the operations that the eps_*.cpp files supply.
#pragma once

#include <densesi.h>

#include "api/solve.hpp"
#include "backend/team.hpp"
#include "slepc/boundary.hpp"
#include "slepc/st_stand_in.hpp"
#include "slepc/type_loan.hpp"

namespace densesi {

struct EpsResults {
  Report report;
  DenseSIBackend backend = DENSESI_BACKEND_LAPACK;
  Index unconverged = 0;
  Owned<BV> eigenvectors;  // while the basis of the EPS holds other vectors
  std::vector<PairError> errors;
  std::string turn, count;  // kept for their getters

  // For a comparison.
  Real seconds = 0;
  std::vector<Owned<Vec>> deflation;

  std::optional<Solution> infinite_pairs;  // computed on demand
};

// What set-up chose for a program that did not, and the target at that time.
struct DefaultWhich {
  EPSWhich which;
  Scalar target;
};

// What one solve leaves for the next with the same B. It lies on the grid of that team.
struct KeptForB {
  KeptForB(std::shared_ptr<const Team> team, Index order) : team(std::move(team)), order(order) {}

  std::shared_ptr<const Team> team;
  Index order;
  Preparation preparation;
};

struct EpsData {
  Settings settings;
  DenseSIBackend backend = DENSESI_BACKEND_AUTO;
  DenseSIStageMonitor stage_monitor = nullptr;
  void* stage_context = nullptr;
  PetscBool prints_progress = PETSC_FALSE, prints_value_errors = PETSC_FALSE, prints_comparison = PETSC_FALSE;
  std::string compare_csv;
  bool has_seams = false;  // the ends of an interval are those of its neighbours too

  // From the last set-up.
  bool type_was_unset = false;
  PetscBool purify = PETSC_TRUE;
  Index most_pairs = 0;
  std::optional<DefaultWhich> default_which;
  TypeLoan type_loan;
  std::optional<PetscInt> chosen_ncv, chosen_mpd;
  std::vector<Owned<Vec>> deflation;
  StStandIn stand_in;

  std::unique_ptr<KeptForB> kept_for_b;
  std::optional<EpsResults> results;
  Blame blame = Blame::kNeither;  // for the last solve

  // The paper condenses nothing unless it is told to, and a threshold on B keeps nothing that could be condensed.
  bool may_condense() const {
    return !settings.overlap_tolerance && (settings.refine || backend != DENSESI_BACKEND_AUTO);
  }
};

inline EpsData& data_of(EPS eps) { return *static_cast<EpsData*>(eps->data); }

// Some programs ignore errors. They are to find no pairs, rather than those of an earlier solve.
inline PetscErrorCode note_failure(EPS eps, PetscErrorCode status) {
  if (status != 0) {
    eps->nconv = 0;
    eps->reason = EPS_DIVERGED_BREAKDOWN;
  }
  return status;
}

// For the public getters: fails on another type.
EpsData& checked_data_of(EPS eps);

PetscErrorCode create_eps(EPS eps);
PetscErrorCode set_eps_from_options(EPS eps, OptionItems PetscOptionsObject);
PetscErrorCode solve_eps(EPS eps);
PetscErrorCode view_eps(EPS eps, PetscViewer viewer);

// Warnings, and what the options ask to have printed or compared.
void report_on_solve(EPS eps, const EpsResults& results);

// Makes ncv and mpd fit for Krylov-Schur, and ncv larger than this number of pairs or equal to the order: callers such
// as the SVD size their arrays by it.
void settle_dimensions(EPS eps, Index pairs);

// Solves for every finite pair, and leaves the EPS as it is.
Report survey_spectrum(EPS eps);

}  // namespace densesi
