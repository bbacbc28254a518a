// The pairs as a table, on the screen and in a CSV file.
#pragma once

#include "program/solve/listed.hpp"
#include "program/solve/participation.hpp"

namespace densesi {

// Collective.
void print_summary(EPS eps, const Measured& pairs, Real seconds);

void print_pairs(const Measured& pairs, const Participations& participations, bool in_hertz, bool beside_beam);

// Explains the marks in that table, if there are any. Collective.
void print_footnote(const LoadedPencil& pencil, EPS eps, const Listed& listed, bool rounded);

void print_total_masses(const Participations& participations, Index modes);

class CsvColumns {
 public:
  // Refuses a name that is no column's.
  explicit CsvColumns(const std::string& list);
  bool needs_directions() const;
  std::string table_of(const Measured& pairs, const Participations& participations) const;

 private:
  Indices chosen_;
};

}  // namespace densesi
