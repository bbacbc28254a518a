// SLEPc sets the ST up for every solver, which factors a matrix, and after the solve it takes a shift out of A. The
// direct method needs neither, so for these two calls an empty ST stands in, and the program's own is left as it is.
#pragma once

#include "slepc/boundary.hpp"
#include "slepc/versions.hpp"

namespace densesi {

class StStandIn {
 public:
  // Until SLEPc calls STSetUp() or STPostSolve(), which it must do next. Balancing, which would apply the ST, is off
  // for that time.
  void take_place(EPS eps);

 private:
  static PetscErrorCode give_way(ST stand_in);

  EPS eps_ = nullptr;
  Owned<ST> absent_;  // whichever of the two the EPS does not hold
  EPSBalance balance_ = EPS_BALANCE_NONE;
};

}  // namespace densesi
