// A table with a row for each node or unknown, whose columns may have names.
#pragma once

#include "files/grid.hpp"

namespace densesi {

struct NamedTable {
  // Refuses a quote that is not closed. The rows begin with the first one that has a number.
  explicit NamedTable(Lines& lines);

  char separator;
  CellGrid grid;
  Index top = 0;                   // above it stand titles, a header and units
  std::vector<std::string> names;  // in lower case, without units, marks or an ending such as "id"; empty if none

  // Sets top, and takes the names from the header among the rows above it.
  void begin_at(Index row);

  void drop_blank_rows();

  // Moves top past rows in which these columns hold no numbers.
  void skip_units(const Indices& columns);

  bool has_numbers(Index row) const;
  bool has_header() const;
  std::optional<Index> column_named(std::initializer_list<std::string_view> choices) const;
  std::optional<Index> column_of_nodes() const;
  Fields column(Index j) const;  // from top down
};

// 7, 007 and 7.0 are the same node. Any other label stays as it is, without the apostrophe that keeps it text.
std::string plain_label(std::string_view cell);

}  // namespace densesi
