// Backward error against eigenvalue, drawn by gnuplot.
#pragma once

#include <string>

#include "base/scalar.hpp"

namespace densesi {

struct Series {
  std::string label;
  Reals values, errors;
  bool is_curve = false;
};

struct Panel {
  std::string title;
  std::vector<Series> series;
};

// Fails unless the name ends in .png, .svg or .pdf, and gnuplot runs.
void require_plottable(const std::string& path);

// Both axes are logarithmic, and negative eigenvalues are drawn as triangles at their magnitude.
void plot(const std::string& path, const std::vector<Panel>& panels);

}  // namespace densesi
