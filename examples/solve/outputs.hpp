// The files that densesi-solve writes. All of it is collective.
#pragma once

#include "support/measure.hpp"

namespace densesi {

struct Outputs {
  // Reads the options, and refuses before any solve a file that cannot be written or is in use already.
  explicit Outputs(std::vector<std::string> inputs);

  void write_csv(const Measured& measured) const;
  void write_vectors(EPS eps, Mat a) const;

  std::string csv, vectors, plot;  // empty if not wanted
};

}  // namespace densesi
