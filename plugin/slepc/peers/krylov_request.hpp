// What an EPS of type densesi was asked for, in the terms of shift-and-invert.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "slepc/peers/measure.hpp"

namespace densesi {

// Names have neither the dash nor the prefix.
using OptionValues = std::map<std::string, std::string>;

struct KrylovRequest {
  Index count = 1;  // of the pairs nearest the target
  Real target = 0, shift = 0;
  bool is_from_answer = false;                    // the program named no point, so densesi's values chose one
  std::optional<std::pair<Real, Real>> interval;  // for the peers that can slice

  std::string type;
  bool hermitian_definite = true;
  Real tolerance = 0;
  PetscInt ncv = 0, mpd = 0;
  EPSConv convergence = EPS_CONV_REL;
  OptionValues options;  // the program's, for the iteration and its linear solver
  std::vector<Vec> deflation;
};

// The values are those that densesi found, in increasing order; none if it failed. They are a band if they may lie
// anywhere in the spectrum, whatever the EPS says.
KrylovRequest krylov_request_of(EPS eps, const Reals& values, bool is_band = false);

}  // namespace densesi
