// Which unknown each row of a table speaks of.
#pragma once

#include "files/named_table.hpp"
#include "files/unknowns.hpp"

namespace densesi {

struct RowLabels {
  Indices columns;  // that hold labels, and no data

  // For each row and for each unknown, in the same terms. Empty if the two have no kind of label in common.
  std::vector<std::string> of_rows, of_unknowns;
};

// The columns of the node and the degree of freedom, if the header names both.
Indices named_node_and_dof(const NamedTable& table);

RowLabels labels_in(const NamedTable& table, Index order, const Unknowns& unknowns);

// For each row, its unknown. Refuses a label that is unknown, repeated or missing.
Indices unknowns_of_rows(Lines& lines, const NamedTable& table, const RowLabels& labels);

}  // namespace densesi
