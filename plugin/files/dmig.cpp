// Nastran's DMIG entries, in a punch file or among other bulk data: small, large and free fields.

#include <map>
#include <regex>

#include "files/bulk_data.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

// The first quartet of a column's card has the name and the column, and each other a row with its value.
struct Dmig {
  std::string name;
  Card header;
  std::vector<Card> columns;
};

// In the order in which the file first names them. Bulk data may come in any order.
std::vector<Dmig> dmigs_in(Lines& lines) {
  std::vector<Dmig> matrices;
  std::map<std::string, std::size_t> places;
  for_cards(lines, {"dmig"}, [&](const std::string& /*keyword*/, Card& card) {
    const std::string name = card[0].fields[0];
    const auto [place, is_new] = places.emplace(lower_case(name), matrices.size());
    if (is_new) matrices.push_back({name, {}, {}});
    Dmig& matrix = matrices[place->second];
    if (card[0].fields[1] != "0") {
      matrix.columns.push_back(std::move(card));
    } else if (matrix.header.empty()) {
      matrix.header = std::move(card);
    } else {
      lines.refuse("the matrix ", excerpt(name), " has a second header. Keep one matrix of each name");
    }
  });
  return matrices;
}

// A scalar point has a blank or 0 for its component.
NodeAndDof unknown_of(const Lines& lines, const std::string& point, const std::string& component) {
  constexpr Index kComponents = 6;
  const NodeAndDof unknown(lines.integer(point), component.empty() ? 0 : lines.integer(component));
  if (unknown.first < 1 || unknown.second < 0 || unknown.second > kComponents) {
    lines.refuse("point ", unknown.first, " with component ", unknown.second, " is no unknown of Nastran's");
  }
  return unknown;
}

void read_terms(Lines& lines, const Dmig& dmig, Symmetry symmetry, FileMatrix& matrix) {
  const bool complex = lines.integer(dmig.header[0].fields[3]) > 2;
  const std::string polar = dmig.header.size() > 1 ? dmig.header[1].fields[1] : "";
  const bool in_degrees = complex && !polar.empty() && lines.integer(polar) > 0;
  std::vector<NodeAndDof> named;
  std::vector<Triplet> terms;
  for (const Card& card : dmig.columns) {
    lines.point_at(card[0].line);
    const NodeAndDof column = unknown_of(lines, card[0].fields[1], card[0].fields[2]);
    if (!card[0].fields[3].empty()) lines.refuse("the field after the column's component must be blank");
    if (std::all_of(card.begin() + 1, card.end(), std::mem_fn(&Quartet::is_blank)))
      lines.refuse("this column has no term. The file is cut short or damaged");
    for (auto term = card.begin() + 1; term != card.end(); ++term) {
      if (term->is_blank()) continue;
      lines.point_at(term->line);
      named.insert(named.end(), {unknown_of(lines, term->fields[0], term->fields[1]), column});
      std::complex<Real> value(lines.value_in_field(term->fields[2]),
                               term->fields[3].empty() ? 0 : lines.value_in_field(term->fields[3]));
      if (!complex && value.imag() != 0) lines.refuse("this term has two parts, but the header declares a real matrix");
      if (in_degrees) value = value.real() * std::polar(1.0, value.imag() * std::acos(-1.0) / 180);
      terms.push_back({0, 0, value.real(), value.imag(), term->line});
    }
  }
  matrix.dofs = number_unknowns(named, terms);
  matrix.matrix = assemble(lines, terms, length(matrix.dofs), symmetry);
}

}  // namespace

bool is_dmig(Lines& lines) {
  static const std::regex header(R"( *dmig[ \t,*]+\w+[ \t,]*0[ \t,]+[1269]\b.*)");
  lines.rewind();
  while (const auto line = lines.next()) {
    if (lower_case(trimmed(*line).substr(0, 4)) == "dmig" && std::regex_match(lower_case(line->substr(0, 80)), header))
      return true;
  }
  return false;
}

std::vector<FileMatrix> read_dmig(Lines& lines) {
  constexpr Index kSquare = 1, kSymmetric = 6;
  std::vector<FileMatrix> matrices;
  for (const Dmig& dmig : dmigs_in(lines)) {
    lines.point_at(dmig.header.empty() ? dmig.columns[0][0].line : dmig.header[0].line);
    if (dmig.header.empty()) lines.refuse("the matrix ", excerpt(dmig.name), " has no header entry");
    const Index form = lines.integer(dmig.header[0].fields[2]);
    if (form != kSquare && form != kSymmetric) continue;
    matrices.push_back(nastran_matrix(dmig.name, [&](FileMatrix& matrix) {
      read_terms(lines, dmig, form == kSymmetric ? Symmetry::kSymmetric : Symmetry::kGeneral, matrix);
    }));
    matrices.back().rounding = lines.take_rounding(matrices.back().matrix);
  }
  if (matrices.empty()) lines.refuse("no DMIG matrix of this file is square (form 1) or symmetric (form 6)");
  return matrices;
}

}  // namespace densesi
