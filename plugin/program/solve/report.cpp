#include "program/solve/report.hpp"

#include "densesi.h"
#include "files/fields.hpp"
#include "matrix/indices.hpp"
#include "modal/frequency.hpp"
#include "program/solve/printing.hpp"
#include "program/solve/request.hpp"
#include "program/support/models.hpp"
#include "program/support/program.hpp"

namespace densesi {
namespace {

// A negative eigenvalue gives a negative frequency, so that it shows.
Real angular_frequency(const Measured& pairs, Index i) {
  const Real value = pairs.values[i], imaginary = pairs.imaginary_part(i);
  return imaginary != 0 ? std::real(std::sqrt(std::complex(value, imaginary)))
                        : std::copysign(std::sqrt(std::abs(value)), value);
}

Real hertz(const Measured& pairs, Index i) { return angular_frequency(pairs, i) / kRadiansPerTurn; }

// A column has one of the two cells. Those of the second kind come once for each direction.
const struct {
  std::string_view name;
  std::string (*cell)(const Measured& pairs, Index i);
  std::string (*cell_in)(const Participation& direction, Index i) = nullptr;
} kColumns[] = {
    {"index", [](const Measured& /*pairs*/, Index i) { return text(i); }},
    {"eigenvalue",
     [](const Measured& pairs, Index i) {
       return csv_number({pairs.values[i], pairs.imaginary_part(i)});
     }},
    {"backward_error", [](const Measured& pairs, Index i) { return formatted("%.3e", pairs.errors[i]); }},
    {"value_error", [](const Measured& pairs,
                       Index i) { return pairs.value_errors.empty() ? "" : formatted("%.3e", pairs.value_errors[i]); }},
    {"hz", [](const Measured& pairs, Index i) { return csv_number(hertz(pairs, i)); }},
    {"rad_per_s", [](const Measured& pairs, Index i) { return csv_number(angular_frequency(pairs, i)); }},
    {"period", [](const Measured& pairs, Index i) { return csv_number(1 / hertz(pairs, i)); }},
    {"participation", nullptr,
     [](const Participation& direction, Index i) { return csv_number(direction.factors[i]); }},
    {"effective_mass", nullptr,
     [](const Participation& direction, Index i) { return csv_number(direction.masses[i]); }},
    {"mass_fraction", nullptr,
     [](const Participation& direction, Index i) { return csv_number(direction.fractions[i]); }},
};

// Of mode i, or the header for -1. A factor that is not real shows its modulus.
std::string mass_cells(const Participations& participations, Index i) {
  std::string cells;
  for (const Participation& each : participations) {
    if (i < 0) {
      for (const char* name : {"particip. ", "eff. mass ", "fraction "})
        cells += formatted(" %11s", text(name, each.number).c_str());
      continue;
    }
    const Real factor = each.factors[i].imag() == 0 ? each.factors[i].real() : std::abs(each.factors[i]);
    cells += formatted(" %11.4g %11.4g %11.4f", factor, each.masses[i], each.fractions[i]);
  }
  return cells;
}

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
                  discarded > kRounding ? text(" after dropping ", discarded, " of its norm") : "",
                  count_check_of(eps).confirmed ? "; count confirmed by inertia" : ""));
}

void print_pairs(const Measured& pairs, const Participations& participations, bool in_hertz, bool beside_beam) {
  const bool complex = !pairs.imaginary.empty(), estimated = !pairs.value_errors.empty();
  print_line(formatted("%6s %22s", "index", "eigenvalue") + (complex ? formatted(" %22s", "imaginary part") : "") +
             formatted(" %15s", "backward error") + (in_hertz ? formatted(" %15s", "frequency/Hz") : "") +
             (beside_beam ? formatted(" %15s", "analytic/Hz") : "") +
             (estimated ? formatted(" %12s", "value error") : "") + mass_cells(participations, -1));
  for (Index i = 0; i < length(pairs.values); ++i) {
    print_line(formatted("%6d %22.14g", static_cast<int>(i), pairs.values[i]) +
               (complex ? formatted(" %22.14g", pairs.imaginary[i]) : "") + formatted(" %15.1e", pairs.errors[i]) +
               (in_hertz ? formatted(" %15.7g", hertz(pairs, i)) : "") +
               (beside_beam ? formatted(" %15.7g", std::sqrt(cantilever_eigenvalue(i)) / kRadiansPerTurn) : "") +
               (estimated ? formatted(" %12.1e", pairs.value_errors[i]) : "") + mass_cells(participations, i) +
               (pairs.has_right_digit(i) ? "" : " *"));
  }
}

void print_footnote(const LoadedPencil& pencil, EPS eps, const Listed& listed, bool rounded) {
  constexpr std::size_t kMostLikelyErrors = 8;  // the rigid modes, and the first that are not
  const Measured& pairs = listed.pairs;
  Indices marked = indices_where(length(pairs.values), [&](Index i) { return !pairs.has_right_digit(i); });
  if (marked.empty()) return;
  print_line(
      "* No digit is guaranteed: the value is within its error of 0. It may be a rigid mode, or need more digits in "
      "the data.");
  if (!rounded) return;
  marked.resize(std::min(marked.size(), kMostLikelyErrors));
  const Reals likely = likely_errors(pencil, eps, pick(listed.indices, marked), pick(pairs.values, marked));
  std::string line = "  That error is the worst case. Entries that are rounded independently leave about";
  for (Index k = 0; k < length(marked); ++k)
    line += text(k > 0 ? "," : "", formatted(" %.0e", likely[k]), " in pair ", marked[k]);
  print_line(line + ".");
}

void print_total_masses(const Participations& participations, Index modes) {
  for (const Participation& each : participations) {
    print_line(each.total == 0 ? text("Direction ", each.number, " has no mass.")
                               : formatted("Direction %d has a mass of %.7g, of which these modes carry %.2f%%.",
                                           static_cast<int>(each.number), each.total,
                                           modes > 0 ? 100 * each.fractions[modes - 1] : 0.0));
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

bool CsvColumns::needs_directions() const {
  return std::any_of(chosen_.begin(), chosen_.end(), [](Index k) { return kColumns[k].cell == nullptr; });
}

std::string CsvColumns::table_of(const Measured& pairs, const Participations& participations) const {
  std::string table;
  for (Index i = -1; i < length(pairs.values); ++i) {
    for (Index k : chosen_) {
      const auto& column = kColumns[k];
      if (column.cell != nullptr) {
        table += (i < 0 ? std::string(column.name) : column.cell(pairs, i)) + ",";
        continue;
      }
      for (const Participation& each : participations)
        table += (i < 0 ? text(column.name, "_", each.number) : column.cell_in(each, i)) + ",";
    }
    table.back() = '\n';
  }
  return table;
}

}  // namespace densesi
