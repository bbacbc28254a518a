// Nastran's DMIG entries, in a punch file or among other bulk data: small, large and free fields.

#include <map>
#include <regex>

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

// The fields after the keyword come in fours: the name and the column, and then each row with its value.
struct Quartet {
  Index line;
  std::string fields[4];
  bool is_blank() const { return (fields[0] + fields[1] + fields[2] + fields[3]).empty(); }
};
using Card = std::vector<Quartet>;

struct Dmig {
  std::string name;
  Card header;
  std::vector<Card> columns;
};

constexpr std::size_t kSmallField = 8, kDataColumns = 64;

std::string with_tabs_expanded(std::string_view line) {
  std::string wide;
  for (char letter : line)
    wide += letter == '\t' ? std::string(kSmallField - wide.size() % kSmallField, ' ') : std::string(1, letter);
  return wide;
}

// The keyword or the mark of a continuation, and then the data. The mark at the end of the line is left out.
Fields bulk_fields(std::string_view line) {
  const bool free = line.find(',') != std::string_view::npos;
  Fields fields = free ? cells_of(line, ',') : Fields{trimmed(line.substr(0, kSmallField))};
  const std::size_t count = fields[0].find('*') != std::string_view::npos ? 4 : 8, width = kDataColumns / count;
  for (std::size_t at = kSmallField; !free && at < std::min(line.size(), kSmallField + kDataColumns); at += width) {
    fields.push_back(trimmed(line.substr(at, width)));
  }
  const bool runs_on = fields.size() > count + 2;  // a free line may do without continuations
  fields.resize(1 + (runs_on ? (fields.size() + 2) / 4 * 4 : count));
  return fields;
}

std::vector<Card> dmig_cards(Lines& lines) {
  std::vector<Card> cards;
  bool inside = false;
  lines.rewind();
  while (const auto whole = lines.next()) {
    const std::string line = with_tabs_expanded(whole->substr(0, whole->find('$')));
    if (trimmed(line).empty()) continue;
    const Fields fields = bulk_fields(line);
    const std::string keyword = lower_case(fields[0]);
    if (keyword == "enddata") break;
    if (starts_with(lower_case(trimmed(line)), "dmig") && !starts_with(keyword, "dmigo") &&
        !starts_with(keyword, "dmigr")) {
      if (split(keyword, " *") != Fields{"dmig"})
        lines.refuse("the fields of DMIG must be 8 or 16 columns wide, or have commas between them");
      cards.emplace_back();
      inside = true;
    } else if (!keyword.empty() && keyword[0] != '+' && keyword[0] != '*') {
      if (inside && keyword[0] < 'a')
        lines.refuse(excerpt(keyword), " is neither a keyword nor the mark of a continuation");
      inside = false;
    }
    for (std::size_t k = 1; inside && k < fields.size(); k += 4) {
      Quartet& quartet = cards.back().emplace_back(Quartet{lines.number(), {}});
      std::copy_n(&fields[k], 4, quartet.fields);
    }
  }
  return cards;
}

// In the order in which the file first names them. Bulk data may come in any order.
std::vector<Dmig> dmigs_in(Lines& lines) {
  std::vector<Dmig> matrices;
  std::map<std::string, std::size_t> places;
  for (Card& card : dmig_cards(lines)) {
    const std::string name = card[0].fields[0];
    const auto [place, is_new] = places.emplace(lower_case(name), matrices.size());
    if (is_new) matrices.push_back({name, {}, {}});
    Dmig& matrix = matrices[place->second];
    lines.point_at(card[0].line);
    if (card[0].fields[1] != "0") {
      matrix.columns.push_back(std::move(card));
    } else if (matrix.header.empty()) {
      matrix.header = std::move(card);
    } else {
      lines.refuse("the matrix ", excerpt(name), " has a second header. Keep one matrix of each name");
    }
  }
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
      std::complex<Real> value(lines.value(term->fields[2]),
                               term->fields[3].empty() ? 0 : lines.value(term->fields[3]));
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
  }
  if (matrices.empty()) lines.refuse("no DMIG matrix of this file is square (form 1) or symmetric (form 6)");
  return matrices;
}

}  // namespace densesi
