// The one shape of the steps that settle a pencil's structure.
#pragma once

#include "method/pencil/pairs.hpp"
#include "method/pencil/pencil.hpp"
#include "method/pencil/wanted.hpp"

namespace densesi {

class Step {
 public:
  Step() = default;
  virtual ~Step() = default;
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;

  // The simpler pencil.
  virtual Pencil& pencil() = 0;

  // What must be found in it, for these pairs of the one before.
  virtual Wanted ask(Wanted wanted) const { return wanted; }

  // Its own unknowns, for vectors of the one before that lie in its space.
  virtual Matrix coordinates(const View& vectors) const { return copy_of(vectors); }

  // Turns what was found into pairs of the one before.
  virtual void lift(Outcome& outcome) const = 0;
};

}  // namespace densesi
