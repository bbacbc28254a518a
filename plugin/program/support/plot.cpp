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

std::string commands_for(const Panel& panel) {
  const char* colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7"};  // distinct to colour-blind eyes too
  // A dot, a square, a cross and a diamond, which show through each other where solvers agree; and four triangles.
  const char* markers[2][4] = {{"7 ps 0.45", "4 ps 1.1", "2 ps 1.1", "12 ps 1.6"},
                               {"8 ps 1.1", "10 ps 1.1", "9 ps 0.8", "11 ps 0.8"}};
  std::string command = text("set title '", panel.title, "'\nplot 1/0 notitle"), data;
  for (Index k = 0; k < length(panel.series); ++k) {
    const Series& series = panel.series[k];
    if (series.values.empty()) command += text(", 1/0 with points lc rgb 'white' title '", series.label, "'");
    for (Real sign : {1, -1}) {
      const Indices shown = indices_where(length(series.values), [&](Index i) { return sign * series.values[i] > 0; });
      if (shown.empty()) continue;
      const std::string style = series.is_curve ? "lines" : text("points pt ", markers[sign > 0 ? 0 : 1][k % 4]);
      command += text(", '-' with ", style, " lc rgb '", series.is_curve ? "black" : colours[k % 4], "' title '",
                      series.label, sign > 0 ? "" : text(": ", shown.size(), " negative"), "'");
      for (Index i : shown) {
        data += text(std::setprecision(6), sign * series.values[i], " ",
                     std::clamp(series.errors[i], kLowestError, series.is_curve ? 1e9 : 1.0), "\n");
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
  Real lowest = kInfinity, highest = 0;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) {
      for (Real value : series.values) {
        if (value == 0 || !std::isfinite(value)) continue;
        lowest = std::min(lowest, std::abs(value));
        highest = std::max(highest, std::abs(value));
      }
    }
  }
  if (highest == 0) fail(PETSC_ERR_ARG_WRONG, path, ": there is no nonzero eigenvalue to plot");
  const Index cols = std::min<Index>(length(panels), 2), rows = (length(panels) + 1) / 2;
  std::string script =
      text("set encoding utf8\nset terminal ", terminal_for(path, rows, cols),
           "\nset logscale xy\nset format xy '10^{%L}'\nset ytics 1000\nunset mxtics\nunset mytics\nset grid\n"
           "set key below Left reverse\nset xlabel '|λ|'\nset ylabel 'backward error'\nset xrange [",
           lowest / 3, ":", highest * 3, "]\nset yrange [", kLowestError, ":1]\nset multiplot layout ", rows, ",", cols,
           "\n");
  for (const Panel& panel : panels) script += commands_for(panel);
  write_file(path, run_gnuplot(script + "unset multiplot\n"));
}

}  // namespace densesi
