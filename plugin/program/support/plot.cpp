#include "program/support/plot.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <iomanip>
#include <memory>

#include "base/failure.hpp"
#include "files/output_file.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

constexpr Real kLowestError = 1e-21;  // smaller ones are drawn on the axis

using TemporaryFile = std::unique_ptr<FILE, int (*)(FILE*)>;

TemporaryFile temporary_with(const std::string& contents) {
  TemporaryFile file(std::tmpfile(), std::fclose);
  if (!file || std::fputs(contents.c_str(), file.get()) < 0 || std::fseek(file.get(), 0, SEEK_SET) != 0) {
    fail(PETSC_ERR_FILE_WRITE, "cannot write a temporary file for gnuplot (", std::strerror(errno), ")");
  }
  return file;
}

// Returns the picture. It comes through standard output, so that no file name passes through gnuplot's parser.
std::string run_gnuplot(const std::string& script) {
  const TemporaryFile input = temporary_with(script), output = temporary_with("");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  char program[] = "gnuplot";
  char* arguments[] = {program, nullptr};
  pid_t child = 0;
  int status = posix_spawnp(&child, program, &actions, nullptr, arguments, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0) fail(PETSC_ERR_SYS, "plots need gnuplot, which is not on the PATH. On Debian, install gnuplot-nox");
  if (waitpid(child, &status, 0) != child || status != 0) fail(PETSC_ERR_SYS, "gnuplot could not draw the plot");
  std::string picture;
  std::rewind(output.get());
  for (int byte = 0; (byte = std::fgetc(output.get())) != EOF;) picture += static_cast<char>(byte);
  return picture;
}

std::string terminal_for(const std::string& path, Index rows, Index cols) {
  const std::string extension = extension_of(path);
  const Index width = cols == 1 ? 900 : 640 * cols, height = 560 * rows;
  if (extension == ".png") return text("pngcairo size ", width, ",", height);
  if (extension == ".svg") return text("svg background 'white' size ", width, ",", height);
  if (extension == ".pdf") return text("pdfcairo size ", width / 90, ",", height / 90);
  fail(PETSC_ERR_ARG_WRONG, path, ": the name of a plot must end in .png, .svg or .pdf");
}

struct Span {
  Real low = kInfinity, high = -kInfinity;

  void include(Real x) {
    if (std::isfinite(x)) low = std::min(low, x), high = std::max(high, x);
  }
};

struct ValueAxis {
  Span span;
  bool is_logarithmic;
};

ValueAxis axis_of(const Panel& panel) {
  constexpr Real kLeastRatio = 30;  // a logarithmic axis then has a label on it
  Span values, sizes;
  for (const Series& series : panel.series) {
    for (Real value : series.values) {
      values.include(value);
      if (value != 0) sizes.include(std::abs(value));
    }
  }
  if (values.low > values.high) return {{1, 10}, true};
  if (panel.shows_time) return {{sizes.low / 1.3, sizes.high * 1.3}, true};
  if (sizes.high > kLeastRatio * sizes.low) {
    if (panel.shift && std::abs(*panel.shift) < kLeastRatio * sizes.high &&
        kLeastRatio * std::abs(*panel.shift) > sizes.low)
      sizes.include(std::abs(*panel.shift));
    return {{sizes.low / 2, sizes.high * 2}, true};
  }
  const Real width = std::max({values.high - values.low, 1e-6 * sizes.high, 1e-300});
  if (panel.shift && values.low - width < *panel.shift && *panel.shift < values.high + width)
    values.include(*panel.shift);
  return {{values.low - width / 20, values.high + width / 20}, false};
}

std::string tics_of(const Panel& panel, const ValueAxis& axis) {
  if (panel.shows_time) {
    std::string places;
    for (Real count : panel.series.front().values) places += text(places.empty() ? "" : ",", static_cast<Index>(count));
    return text("set format x '%g'\nset xtics (", places, ")\n");
  }
  const auto [low, high] = axis.span;
  const int digits = 3 + static_cast<int>(std::log10(std::max(-low, high) / (high - low) + 1));
  return axis.is_logarithmic ? "set format x '10^{%L}'\n" : text("set format x '%.", digits, "g'\n");
}

std::string frame_of(const Panel& panel, const ValueAxis& axis) {
  const Real place = axis.is_logarithmic ? std::abs(panel.shift.value_or(0)) : panel.shift.value_or(0);
  const bool is_marked = panel.shift && axis.span.low < place && place < axis.span.high;
  return text("unset arrow\nunset logscale x\nset xrange [", std::setprecision(17), axis.span.low, ":", axis.span.high,
              "]\n", axis.is_logarithmic ? "set logscale x\n" : "", tics_of(panel, axis), "set xlabel '",
              panel.shows_time      ? "pairs wanted"
              : axis.is_logarithmic ? "|λ|"
                                    : "λ",
              "'\n",
              is_marked ? text(std::setprecision(17), "set arrow from ", place, ", graph 0 to ", place,
                               ", graph 1 nohead dt 2 lc rgb 'gray40'\n")
                        : "",
              "set title '", panel.title, "'\nplot 1/0 notitle",
              panel.shift ? text(", 1/0 with lines dt 2 lc rgb '", is_marked ? "gray40" : "white", "' title 'shift ",
                                 std::setprecision(6), *panel.shift, is_marked ? "'" : ", off the axis'")
                          : "");
}

std::string commands_for(const Panel& panel, const Span& heights) {
  constexpr Index kStyles = 5;
  const char* colours[kStyles] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                  "#e69f00"};  // distinct to colour-blind eyes too
  // A dot, a square, a cross, a diamond and a plus, which show through each other where solvers agree; and triangles.
  const char* markers[2][kStyles] = {{"7 ps 0.6", "4 ps 1.1", "2 ps 1.1", "12 ps 1.6", "1 ps 1.3"},
                                     {"8 ps 1.1", "10 ps 1.1", "9 ps 0.8", "11 ps 0.8", "8 ps 1.7"}};
  const ValueAxis axis = axis_of(panel);
  std::string command = frame_of(panel, axis), data;
  for (Index k = 0; k < length(panel.series); ++k) {
    const Series& series = panel.series[k];
    if (series.values.empty()) command += text(", 1/0 with points lc rgb 'white' title '", series.label, "'");
    for (Real sign : {1, -1}) {
      const Indices shown = indices_where(
          length(series.values), [&](Index i) { return axis.is_logarithmic ? sign * series.values[i] > 0 : sign > 0; });
      if (shown.empty()) continue;
      const bool is_curve = series.style == Series::kCurve;
      const std::string style = is_curve ? "lines"
                                         : text(series.style == Series::kJoined ? "linespoints" : "points", " pt ",
                                                markers[sign > 0 ? 0 : 1][k % kStyles]);
      command += text(", '-' with ", style, " lc rgb '", is_curve ? "black" : colours[k % kStyles], "' title '",
                      series.label, sign > 0 ? "" : text(": ", shown.size(), " negative"), "'");
      for (Index i : shown) {
        data += text(std::setprecision(15), sign * series.values[i], " ",
                     is_curve ? std::max(series.errors[i], kLowestError)
                              : std::clamp(series.errors[i], heights.low, heights.high),
                     "\n");
      }
      data += "e\n";
    }
  }
  return command + "\n" + data;
}

}  // namespace

void require_plottable(const std::string& path) {
  require_writable(path);
  run_gnuplot(text("set terminal ", terminal_for(path, 1, 1), "\n"));
}

void plot(const std::string& path, const std::vector<Panel>& panels) {
  Span heights;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) {
      for (Real error : series.errors) {
        if (series.style != Series::kCurve) heights.include(std::max(error, kLowestError));
      }
    }
  }
  if (heights.low > heights.high) fail(PETSC_ERR_ARG_WRONG, path, ": there is no eigenvalue to plot");
  heights = {std::pow(10, std::floor(std::log10(heights.low / 1.2))),
             std::pow(10, std::ceil(std::log10(heights.high)))};
  const bool shows_time = panels[0].shows_time;
  const Index cols = std::min<Index>(length(panels), 2), rows = (length(panels) + 1) / 2;
  std::string script =
      text("set encoding utf8\nset terminal ", terminal_for(path, rows, cols), "\nset logscale y\nset format y '",
           shows_time ? "%g" : "10^{%L}", "'\nset ytics ", heights.high > 1e10 * heights.low ? 1000 : 10,
           shows_time ? "" : "\nunset mxtics\nunset mytics",
           "\nset grid\nset key below Left reverse height 1\nset ylabel '", shows_time ? "seconds" : "backward error",
           "'\nset yrange [", heights.low, ":", heights.high, "]\nset multiplot layout ", rows, ",", cols, "\n");
  for (const Panel& panel : panels) script += commands_for(panel, heights);
  write_file(path, run_gnuplot(script + "unset multiplot\n"));
}

}  // namespace densesi
