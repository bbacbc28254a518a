#include "solve/report.hpp"

#include "densesi.h"
#include "files/fields.hpp"
#include "matrix/indices.hpp"
#include "solve/request.hpp"
#include "support/models.hpp"
#include "support/program.hpp"

namespace densesi {
namespace {

constexpr Real kRadiansPerTurn = 2 * PETSC_PI;

// A negative eigenvalue gives a negative frequency, so that it shows.
Real angular_frequency(const Measured& pairs, Index i) {
  const Real value = pairs.values[i], imaginary = pairs.imaginary_part(i);
  return imaginary != 0 ? std::real(std::sqrt(std::complex(value, imaginary)))
                        : std::copysign(std::sqrt(std::abs(value)), value);
}

Real hertz(const Measured& pairs, Index i) { return angular_frequency(pairs, i) / kRadiansPerTurn; }

std::string in_full(Real value) { return formatted("%.17g", value); }

const struct {
  std::string_view name;
  std::string (*cell)(const Measured& pairs, Index i);
} kColumns[] = {
    {"index", [](const Measured& /*pairs*/, Index i) { return text(i); }},
    {"eigenvalue",
     [](const Measured& pairs, Index i) {
       return in_full(pairs.values[i]) +
              (pairs.imaginary_part(i) != 0 ? formatted("%+.17gj", pairs.imaginary_part(i)) : "");
     }},
    {"backward_error", [](const Measured& pairs, Index i) { return formatted("%.3e", pairs.errors[i]); }},
    {"value_error", [](const Measured& pairs,
                       Index i) { return pairs.value_errors.empty() ? "" : formatted("%.3e", pairs.value_errors[i]); }},
    {"hz", [](const Measured& pairs, Index i) { return in_full(hertz(pairs, i)); }},
    {"rad_per_s", [](const Measured& pairs, Index i) { return in_full(angular_frequency(pairs, i)); }},
    {"period", [](const Measured& pairs, Index i) { return in_full(1 / hertz(pairs, i)); }},
};

// The exact count may take a second solve, which only a small problem is worth. The rank of B bounds it.
std::string number_of_finite(EPS eps, Index found, Index rank) {
  constexpr Index kLargestOrderToCount = 2500;
  EPSWhich which{};
  PetscInt finite = 0;
  check(EPSGetWhichEigenpairs(eps, &which));
  if (found == rank) return text(rank);
  if (rank > kLargestOrderToCount && (which != EPS_ALL || wants_interval(eps))) return text("at most ", rank);
  const bool counted = failure_of([&] { check(EPSDenseSIGetCounts(eps, &finite, nullptr, nullptr)); }).empty();
  return counted ? text(finite) : text("at most ", rank);
}

}  // namespace

void print_summary(EPS eps, const Measured& pairs, Real seconds) {
  constexpr Real kRounding = 1e-13;
  EPSType type = nullptr;
  Mat a = nullptr;
  PetscInt order = 0, rank = 0;
  Real discarded = 0;
  check(EPSGetType(eps, &type));
  check(EPSGetOperators(eps, &a, nullptr));
  check(MatGetSize(a, &order, nullptr));
  const Index found = length(pairs.values);
  const std::string rest = text(" finite eigenvalues in ", seconds, " s; order ", order);
  if (!has_type(eps, EPSDENSESI)) return print_line(text(type, ": ", found, rest));
  check(EPSDenseSIGetRank(eps, &rank, &discarded));
  print_line(text(type, ": ", found, " of ", number_of_finite(eps, found, rank), rest, ", rank of B ", rank,
                  discarded > kRounding ? text(" after dropping ", discarded, " of its norm") : ""));
}

void print_pairs(const Measured& pairs, bool in_hertz, bool beside_beam) {
  const bool complex = !pairs.imaginary.empty(), estimated = !pairs.value_errors.empty();
  print_line(formatted("%6s %22s", "index", "eigenvalue") + (complex ? formatted(" %22s", "imaginary part") : "") +
             formatted(" %15s", "backward error") + (in_hertz ? formatted(" %15s", "frequency/Hz") : "") +
             (beside_beam ? formatted(" %15s", "analytic/Hz") : "") +
             (estimated ? formatted(" %12s", "value error") : ""));
  bool marked = false;
  for (Index i = 0; i < length(pairs.values); ++i) {
    print_line(formatted("%6d %22.14g", static_cast<int>(i), pairs.values[i]) +
               (complex ? formatted(" %22.14g", pairs.imaginary[i]) : "") + formatted(" %15.1e", pairs.errors[i]) +
               (in_hertz ? formatted(" %15.7g", hertz(pairs, i)) : "") +
               (beside_beam ? formatted(" %15.7g", std::sqrt(cantilever_eigenvalue(i)) / kRadiansPerTurn) : "") +
               (estimated ? formatted(" %12.1e", pairs.value_errors[i]) : "") + (pairs.has_right_digit(i) ? "" : " *"));
    marked = marked || !pairs.has_right_digit(i);
  }
  if (marked) {
    print_line(
        "* No digit is right: the value is within its error of 0. It is a rigid mode, or one that the data do not "
        "determine.");
  }
}

CsvColumns::CsvColumns(const std::string& list) {
  std::string all;
  for (const auto& column : kColumns) all += text(all.empty() ? "" : ", ", column.name);
  for (std::string_view name : split(list, ",")) {
    const Indices found =
        indices_where(std::size(kColumns), [&](Index k) { return kColumns[k].name == lower_case(name); });
    if (found.empty()) fail(PETSC_ERR_ARG_WRONG, "-csv_columns has no column ", excerpt(name), ". Choose from ", all);
    chosen_.push_back(found[0]);
  }
  if (chosen_.empty()) fail(PETSC_ERR_ARG_WRONG, "-csv_columns names no column. Choose from ", all);
}

std::string CsvColumns::table_of(const Measured& pairs) const {
  std::string table;
  for (Index i = -1; i < length(pairs.values); ++i) {
    for (Index k : chosen_) table += (i < 0 ? std::string(kColumns[k].name) : kColumns[k].cell(pairs, i)) + ",";
    table.back() = '\n';
  }
  return table;
}

}  // namespace densesi
