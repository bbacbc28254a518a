// One pencil of the C interface: from its arrays, by the short way or the driver, to the caller's outputs.
#pragma once

#include "core/arrays.hpp"
#include "core/request.hpp"

namespace densesi {

// Checked arguments.
struct Task {
  Triangle triangle;
  Index order;
  SquareArray a, b;
  densesi_options options;
  Real* w;
  Scalar* v;
  Index ldv;

  bool suits_short_way() const {
    return options.range != DENSESI_INFINITE && SmallPencil::suits(order, settings_of(options));
  }
};

// Writes the outputs and returns what they hold, unless it declines. It neither throws nor allocates.
std::optional<Selection> take_short_way(const Task& task, SmallPencil& small);

void solve_by_driver(const Task& task, densesi_result& result);

// By the one that suits.
void solve_one(const Task& task, densesi_result& result);

}  // namespace densesi
