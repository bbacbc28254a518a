// The last stage: the answer as a whole against the pencil as given, and what to try if it falls short.
#pragma once

#include "method/verify/count.hpp"

namespace densesi {

struct Verdict {
  enum Next { kAccept, kSolveForAll };

  Next next = kAccept;  // an answer that is accepted may still have failed its checks, with nothing left to try
  Count count{};
};

// regular is the given pencil without its shared null space.
Verdict verify(const Pencil& given, const Pencil& regular, const Settings& settings, const Wanted& wanted,
               const Outcome& outcome);

}  // namespace densesi
