#include "program/support/models.hpp"

#include <cmath>
#include <random>

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "slepc/mat_reader.hpp"
#include "slepc/peers/measure.hpp"

namespace densesi {
namespace {

// A bar of 1.5 m with a square section of 40 mm.
constexpr Real kLength = 1.5;
constexpr Real kRigidity = 210e9 * 0.04 * 0.04 * 0.04 * 0.04 / 12;
constexpr Real kMassPerLength = 7850 * 0.04 * 0.04;

}  // namespace

Model cantilever(Index elements) {
  const Real h = kLength / static_cast<Real>(elements);
  const Real shape[4][4] = {{6, 3, -6, 3}, {3, 2, -3, 1}, {-6, -3, 6, -3}, {3, 1, -3, 2}};
  const Real units[4] = {1, h, 1, h};
  Model model{{2 * elements, {}}, {2 * elements, {}}};
  for (Index element = 0; element < elements; ++element) {
    const Index first = 2 * element - 2, clamped = element == 0 ? 2 : 0;
    for (Index i = clamped; i < 4; ++i) {
      for (Index j = clamped; j < 4; ++j) {
        model.stiffness.entries.push_back(
            {first + i, first + j, 2 * kRigidity / (h * h * h) * shape[i][j] * (units[i] * units[j])});
      }
      if (i % 2 == 0) model.mass.entries.push_back({first + i, first + i, kMassPerLength * h / 2});
    }
  }
  return model;
}

Real cantilever_eigenvalue(Index mode) {
  // The roots of cos x cosh x = -1 lie near the odd multiples of pi / 2.
  const Real near = (static_cast<Real>(mode) + 0.5) * std::acos(-1.0);
  Real x = near;
  for (int step = 0; step < 50; ++step) x = near + (mode % 2 == 0 ? 1 : -1) * std::asin(1 / std::cosh(x));
  return std::pow(x / kLength, 4) * kRigidity / kMassPerLength;
}

Model steklov(Index side) {
  Model model{{side * side, {}}, {side * side, {}}};
  const auto link = [&](Index i, Index j) {
    model.stiffness.entries.insert(model.stiffness.entries.end(), {{i, i, 1}, {j, j, 1}, {i, j, -1}, {j, i, -1}});
  };
  for (Index node = 0; node < side * side; ++node) {
    const Index x = node % side, y = node / side;
    if (x > 0) link(node, node - 1);
    if (y > 0) link(node, node - side);
    if (x == 0 || y == 0 || x == side - 1 || y == side - 1) model.mass.entries.push_back({node, node, 1});
  }
  return model;
}

Model membrane(Index side) {
  // Both matrices are sums of tensor products of those of a string, which depend only on the distance of two nodes.
  const Real stiffness[2] = {2, -1}, mass[2] = {4.0 / 6, 1.0 / 6};
  Model model{{side * side, {}}, {side * side, {}}};
  for (Index node = 0; node < side * side; ++node) {
    const Index x = node % side, y = node / side;
    for (Index row = std::max<Index>(y - 1, 0); row < std::min(y + 2, side); ++row) {
      for (Index col = std::max<Index>(x - 1, 0); col < std::min(x + 2, side); ++col) {
        const Index other = col + side * row, dx = std::abs(col - x), dy = std::abs(row - y);
        model.stiffness.entries.push_back({node, other, stiffness[dx] * mass[dy] + mass[dx] * stiffness[dy]});
        model.mass.entries.push_back({node, other, mass[dx] * mass[dy]});
      }
    }
  }
  return model;
}

Model numbered_at_random(Model model) {
  Indices numbers = range(model.stiffness.order);
  std::shuffle(numbers.begin(), numbers.end(), std::mt19937_64(1));
  for (Sparse* matrix : {&model.stiffness, &model.mass}) {
    for (Entry& entry : matrix->entries) entry = {numbers[entry.row], numbers[entry.col], entry.value};
  }
  return model;
}

MatPair mats_of(MPI_Comm comm, const Model& model) {
  return {make_sparse_mat(comm, model.stiffness), make_sparse_mat(comm, model.mass)};
}

MatPair with_graded_masses(const MatPair& pencil) {
  const Real norm = norm_of(pencil.b);
  MatPair dense = convert(pencil, MATDENSE);
  const Index n = order_of(dense.b);
  for_entries(write_dense_array(dense.b), [&](Scalar& entry, Index i, Index j) {
    if (i == j) entry += norm * std::exp(-0.02 * static_cast<Real>(n - i));
  });
  return dense;
}

}  // namespace densesi
