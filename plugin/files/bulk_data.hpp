// The entries of Nastran's bulk data, in small, large or free fields.
#pragma once

#include <functional>

#include "files/lines.hpp"

namespace densesi {

// The fields after the keyword come in fours, of which a line of small fields has two.
struct Quartet {
  Index line;
  std::string fields[4];
  bool is_blank() const { return (fields[0] + fields[1] + fields[2] + fields[3]).empty(); }
};
using Card = std::vector<Quartet>;

// Calls take(keyword, card) for each card that has one of the keywords, which are in lower case.
void for_cards(Lines& lines, const std::vector<std::string>& keywords,
               const std::function<void(const std::string& keyword, Card& card)>& take);

}  // namespace densesi
