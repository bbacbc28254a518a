// Backward error against eigenvalue, or time against the number of pairs, drawn by gnuplot.
#pragma once

#include <optional>
#include <string>

#include "base/scalar.hpp"

namespace densesi {

struct Series {
  std::string label;  // stands in the key even if there are no values
  Reals values, errors;
  enum Style { kPoints, kCurve, kJoined } style = kPoints;
};

struct Panel {
  std::string title;
  std::vector<Series> series;
  std::optional<Real> shift{};  // is marked
  bool shows_time = false;      // its values are numbers of pairs, and its errors are seconds
};

// Fails unless the name ends in .png, .svg or .pdf, the file can be written, and gnuplot runs.
void require_plottable(const std::string& path);

// The panels share the vertical axis. The other is logarithmic unless the values lie close together; then each series
// has its own triangle for the magnitudes of negative values.
void plot(const std::string& path, const std::vector<Panel>& panels);

}  // namespace densesi
