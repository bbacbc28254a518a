// The files that densesi-solve writes. All of it is collective.
#pragma once

#include "program/solve/compare.hpp"
#include "program/solve/report.hpp"

namespace densesi {

class Outputs {
 public:
  // Reads the options, and refuses before any solve a file that cannot be written or is in use already.
  explicit Outputs(std::vector<std::string> inputs);

  bool needs_directions() const { return columns_.needs_directions(); }

  // The first route is that of the shapes.
  void write(const LoadedPencil& pencil, const std::vector<Route>& routes, const Shapes& shapes,
             const Participations& participations) const;

 private:
  std::string csv_, vectors_, shapes_, plot_;  // empty if not wanted
  CsvColumns columns_;
};

}  // namespace densesi
