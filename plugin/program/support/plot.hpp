// Backward error against eigenvalue, drawn by gnuplot.
#pragma once

#include <string>

#include "base/scalar.hpp"

namespace densesi {

struct Series {
  std::string label;  // stands in the key even if there are no values
  Reals values, errors;
  bool is_curve = false;
};

struct Panel {
  std::string title;
  std::vector<Series> series;
};

// Fails unless the name ends in .png, .svg or .pdf, the file can be written, and gnuplot runs.
void require_plottable(const std::string& path);

// Both axes are logarithmic. Each series has its own marker, and its own triangle for the magnitudes of negative
// values.
void plot(const std::string& path, const std::vector<Panel>& panels);

}  // namespace densesi
