// The EPS type: its data, and the operations that the eps_*.cpp files supply.
#pragma once

#include <densesi.h>

#include "backend/team.hpp"
#include "method/solution.hpp"
#include "slepc/boundary.hpp"
#include "slepc/eps_loans.hpp"

namespace densesi {

struct EpsResults {
  Report report;
  DenseSIBackend backend = DENSESI_BACKEND_LAPACK;
  Index unconverged = 0;

  // Computed on demand.
  std::shared_ptr<const Team> team;
  std::optional<Matrix> infinite_vectors;
};

struct EpsData {
  Settings settings;
  DenseSIBackend backend = DENSESI_BACKEND_AUTO;
  DenseSIStageMonitor stage_monitor = nullptr;
  void* stage_context = nullptr;

  bool type_was_unset = false;
  bool takes_whole_region = false;
  std::optional<Real> inverted_at;  // the ST's shift, where it alone says what is wanted
  EpsLoans loans;

  std::optional<EpsResults> results;
};

inline EpsData& data_of(EPS eps) { return *static_cast<EpsData*>(eps->data); }

// For the public getters: fails on another type.
EpsData& checked_data_of(EPS eps);

PetscErrorCode create_eps(EPS eps);
PetscErrorCode set_eps_from_options(EPS eps, OptionItems PetscOptionsObject);
PetscErrorCode solve_eps(EPS eps);
PetscErrorCode view_eps(EPS eps, PetscViewer viewer);

// Makes the basis and the result arrays this wide.
void resize_solution(EPS eps, Index columns);

// Solves for every finite pair, and leaves the EPS as it is.
Report survey_spectrum(EPS eps);

}  // namespace densesi
