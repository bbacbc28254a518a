// The last stage: the answer as a whole against the pencil as given, and what to try if it falls short.
#pragma once

#include "method/verify/count.hpp"

namespace densesi {

struct Verdict {
  enum Next { kAccept, kSolveForAll, kReduceAgain };

  Next next = kAccept;  // an answer that is accepted may still have failed its checks, with nothing left to try
  Count count{};
  Noise noise{};        // at which to reduce again
  bool passes = false;  // no check has failed
};

// The pencil was reduced at this noise. regular is what its shared null space leaves of it.
Verdict verify(const Pencil& regular, const Noise& noise, const Settings& settings, const Wanted& wanted,
               const Outcome& outcome);

}  // namespace densesi
