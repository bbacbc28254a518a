// The kinds of pencil that users bring, each with what theory says of it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "support/dense.hpp"

namespace densesi::test {

struct TestPencil {
  Dense a, b;
  std::optional<Index> finite{};  // unset where rounding leaves the number open
  Reals lowest{};                 // the smallest eigenvalues, where they are known
  Real noise = 0;                 // the relative error of the input itself
};

using Generator = std::function<TestPencil(Random&, Index order)>;
const std::map<std::string, Generator>& pencil_kinds();
TestPencil make_pencil(const std::string& kind, Index order, unsigned seed = 1);

// Pencils of order 4 at most, each with one trouble.
const std::map<std::string, TestPencil>& tiny_pencils();

// Springs and masses in a row between two walls. Only every second node has a mass; there are masses of them, and the
// eigenvalues are 1 - cos(k pi / (masses + 1)).
TestPencil spring_chain(Index masses);

}  // namespace densesi::test
