// -compare and its sweeps. All of it is collective.
#pragma once

#include "program/support/plot.hpp"
#include "slepc/peers/comparison.hpp"

namespace densesi {

// Whether the options ask for a comparison, or for a sweep of them.
bool wants_comparison();

// The solvers' backward errors.
Panel errors_of(const std::string& title, const std::vector<Route>& routes, std::optional<Real> shift);

class Study {
 public:
  // Reads the options. If they ask for a comparison, it takes that over from the EPS.
  explicit Study(EPS eps);

  bool sweeps() const { return !counts_.empty() || !scaled_shifts_.empty(); }

  // Of the last solve, of which these pairs are listed. Prints the table.
  Comparison compare_once(const Route& direct, const Indices& indices) const;

  // Solves and compares for each value. Returns the picture.
  std::vector<Panel> sweep(const MatPair& pencil) const;

 private:
  Route solve_direct(const MatPair& pencil) const;
  Comparison report(Comparison comparison) const;
  std::vector<Panel> sweep_counts(const MatPair& pencil) const;
  std::vector<Panel> sweep_shifts(const MatPair& pencil) const;

  EPS eps_;
  Reals counts_, scaled_shifts_;
  std::string csv_;
};

}  // namespace densesi
