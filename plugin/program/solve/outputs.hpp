// The files that densesi-solve writes. All of it is collective.
#pragma once

#include "program/solve/directions.hpp"
#include "program/solve/report.hpp"
#include "program/solve/study.hpp"

namespace densesi {

class Outputs {
 public:
  // Reads the options, and refuses before any solve a file that cannot be written or is in use already.
  explicit Outputs(std::vector<std::string> inputs);

  bool needs_directions() const { return columns_.needs_directions(); }

  void write(const LoadedPencil& pencil, const Geometry& geometry, const Measured& pairs, const Shapes& shapes,
             const Participations& participations) const;
  void draw(const std::vector<Panel>& panels) const;

 private:
  std::string csv_, vectors_, shapes_, plot_;  // empty if not wanted
  CsvColumns columns_;
};

}  // namespace densesi
