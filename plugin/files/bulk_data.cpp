#include "files/bulk_data.hpp"

#include "files/fields.hpp"

namespace densesi {
namespace {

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

}  // namespace

void for_cards(Lines& lines, const std::vector<std::string>& keywords,
               const std::function<void(const std::string& keyword, Card& card)>& take) {
  std::vector<std::pair<std::string, Card>> cards;
  bool inside = false;
  lines.rewind();
  while (const auto whole = lines.next()) {
    const std::string line = with_tabs_expanded(whole->substr(0, whole->find('$')));
    if (trimmed(line).empty()) continue;
    const Fields fields = bulk_fields(line);
    const std::string keyword = lower_case(fields[0]),
                      first_word = lower_case(trimmed(line).substr(0, trimmed(line).find_first_of(" *,")));
    if (first_word == "enddata") break;
    // A digit straight after a keyword shows a damaged card, and no other keyword.
    const std::string stem = first_word.substr(0, first_word.find_last_not_of("0123456789") + 1);
    if (std::count(keywords.begin(), keywords.end(), first_word) + std::count(keywords.begin(), keywords.end(), stem) >
        0) {
      if (split(keyword, " *") != Fields{first_word} || std::count(keywords.begin(), keywords.end(), first_word) == 0)
        lines.refuse("the fields of ", trimmed(line).substr(0, first_word.size()),
                     " must be 8 or 16 columns wide, or have commas between them");
      cards.emplace_back(first_word, Card());
      inside = true;
    } else if (!keyword.empty() && keyword[0] != '+' && keyword[0] != '*') {
      if (inside && keyword[0] < 'a')
        lines.refuse(excerpt(keyword), " is neither a keyword nor the mark of a continuation");
      inside = false;
    }
    for (std::size_t k = 1; inside && k < fields.size(); k += 4) {
      Quartet& quartet = cards.back().second.emplace_back(Quartet{lines.number(), {}});
      std::copy_n(&fields[k], 4, quartet.fields);
    }
  }
  for (auto& [keyword, card] : cards) {
    lines.point_at(card[0].line);
    take(keyword, card);
  }
}

}  // namespace densesi
