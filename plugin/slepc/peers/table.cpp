#include "slepc/peers/table.hpp"

#include <cstring>
#include <fstream>
#include <iostream>

#include "slepc/peers/trial.hpp"

namespace densesi {
namespace {

std::string number_or(const char* otherwise, const char* format, std::optional<Real> number) {
  return number ? formatted(format, *number) : otherwise;
}

std::string describe_request(const Comparison& comparison) {
  const KrylovRequest& request = comparison.request;
  return text("The peers are asked for the ", request.count, " pairs nearest ", formatted("%g", request.target),
              request.interval ? ", or slice the interval" : "", ", to a tolerance of ", request.tolerance, ", as a ",
              request.hermitian_definite ? "Hermitian" : "non-Hermitian", " problem.",
              request.is_from_answer
                  ? "\nThat point and their shift come from densesi's own answer, which a Krylov method would not have."
                  : "");
}

std::string row_of(const Route& route, bool is_judged) {
  const std::string name = formatted("%-26s", route.name.c_str());
  if (!route.failure.empty()) return name + "failed: " + route.failure;
  const Agreement& agreement = route.agreement;
  return text(name, formatted("%5zu", route.pairs.values.size()),
              is_judged
                  ? formatted(" %6ld %8ld", static_cast<long>(agreement.missed), static_cast<long>(agreement.spurious))
                  : formatted(" %6s %8s", "-", "-"),
              formatted(" %8.3f", route.seconds),
              route.iterates ? formatted(" %8.3f %8.3f %6ld", route.factor_seconds,
                                         route.seconds - route.factor_seconds, static_cast<long>(route.solves))
                             : formatted(" %8s %8s %6s", "-", "-", "-"),
              formatted(" %14.1e %13.1e %10s", route.pairs.worst_error(), route.orthogonality,
                        number_or("-", "%.1e", agreement.difference).c_str()));
}

std::string quoted_cell(const std::string& cell) {
  std::string result = "\"";
  for (char letter : cell) result += letter == '"' ? "\"\"" : std::string(1, letter);
  return result + "\"";
}

void write_lines(MPI_Comm comm, const std::string& path, std::ios::openmode mode, const std::string& lines) {
  on_first_rank(comm, [&] {
    std::ofstream file;
    if (path != "-") file.open(path, mode);
    if (!((path == "-" ? std::cout : file) << lines << std::flush))
      fail(PETSC_ERR_FILE_WRITE, path, ": cannot write the comparison (", std::strerror(errno), ")");
  });
}

}  // namespace

std::vector<std::string> table_of(const Comparison& comparison) {
  const std::vector<Route>& routes = comparison.routes;
  std::vector<std::string> lines{
      describe_request(comparison), "",
      formatted("%-26s%5s %6s %8s %8s %8s %8s %6s %14s %13s %10s", "solver", "pairs", "missed", "spurious", "seconds",
                "factor", "iterate", "solves", "backward error", "orthogonality", "difference")};
  for (const Route& route : routes)
    lines.push_back(row_of(route, &route != routes.data() && routes[0].failure.empty()));
  lines.emplace_back();
  for (const Route& route : routes) {
    if (!route.iterates || !route.failure.empty()) continue;
    lines.push_back(text("Used by ", route.name, ": ", number_or("spectrum slicing", "shift %g", route.shift), ", ncv ",
                         route.ncv, ", mpd ", route.mpd, ", ", route.linear_solver));
  }
  lines.emplace_back(
      "Missed, spurious and the largest relative difference are against densesi's eigenvalues, once they are matched.");
  return lines;
}

void begin_csv(MPI_Comm comm, const std::string& path) {
  write_lines(comm, path, std::ios::trunc,
              "solver,nev,shift,pairs,missed,spurious,seconds,solves,tolerance,backward_error,difference,"
              "factor_seconds,iterate_seconds,orthogonality,ncv,mpd,linear_solver,failure\n");
}

void add_to_csv(MPI_Comm comm, const std::string& path, const Comparison& comparison) {
  const KrylovRequest& request = comparison.request;
  std::string lines;
  for (const Route& route : comparison.routes) {
    const auto measured = [&](Real number) { return route.failure.empty() ? formatted("%.6g", number) : "nan"; };
    const auto iterated = [&](Real number) { return route.iterates ? measured(number) : "nan"; };
    const std::optional<Real> shift = route.iterates && !route.failure.empty() ? request.shift : route.shift;
    lines += text(quoted_cell(route.name), ",", request.count, ",", number_or("nan", "%.17g", shift), ",",
                  route.pairs.values.size(), ",", route.agreement.missed, ",", route.agreement.spurious, ",",
                  measured(route.seconds), ",", route.solves, ",", formatted("%.15g", request.tolerance), ",",
                  measured(route.pairs.worst_error()), ",", measured(route.agreement.difference.value_or(0)), ",",
                  iterated(route.factor_seconds), ",", iterated(route.seconds - route.factor_seconds), ",",
                  measured(route.orthogonality), ",", route.ncv, ",", route.mpd, ",", route.linear_solver, ",",
                  quoted_cell(route.failure), "\n");
  }
  write_lines(comm, path, std::ios::app, lines);
}

}  // namespace densesi
