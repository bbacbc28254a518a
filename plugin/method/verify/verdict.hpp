// The last stage: the answer as a whole against the pencil as given, and what to try if it falls short.
#pragma once

#include "method/verify/count.hpp"

namespace densesi {

struct Verdict {
  enum Next { kAccept, kSolveForAll, kReduceAgain };

  Next next = kAccept;  // an answer that is accepted may still have failed its checks, with nothing left to try
  Count count{};
  bool passes = false;  // no check has failed
  Indices ghosts{};     // the pairs to project out. If there are none, it is the printed digits that must count
};

// The pencil was reduced at this noise. regular is what its shared null space leaves of it.
Verdict verify(const Pencil& regular, const Noise& noise, const Settings& settings, const Wanted& wanted,
               const Outcome& outcome);

}  // namespace densesi
