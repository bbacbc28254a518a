// The pairs as a table, on the screen and in a CSV file.
#pragma once

#include "support/measure.hpp"

namespace densesi {

// Collective.
void print_summary(EPS eps, const Measured& pairs, Real seconds);

void print_pairs(const Measured& pairs, bool in_hertz, bool beside_beam);

class CsvColumns {
 public:
  // Refuses a name that is no column's.
  explicit CsvColumns(const std::string& list);
  std::string table_of(const Measured& pairs) const;

 private:
  Indices chosen_;
};

}  // namespace densesi
