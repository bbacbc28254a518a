// Bare "row column value" lines, as Abaqus and CalculiX export them, perhaps after a line of sizes.

#include <algorithm>

#include "files/fields.hpp"
#include "files/formats.hpp"

namespace densesi {
namespace {

struct Triplet {
  Index row, col;
  Real value;
  Index line;
  Index reach() const { return std::max(row, col); }
};

// The first line may be "rows columns entries". It is, if it holds the others in and counts them.
bool starts_with_sizes(const Lines& lines, const std::vector<Triplet>& triplets) {
  const Triplet& head = triplets.front();
  const auto rest = triplets.begin() + 1;
  const auto is_inside = [&](const Triplet& t) { return t.row <= head.row && t.col <= head.col; };
  if (head.reach() <= 1 || triplets.size() == 1 || !std::all_of(rest, triplets.end(), is_inside)) return false;
  const bool counts = head.value == static_cast<Real>(triplets.size() - 1);
  const bool repeated =
      std::any_of(rest, triplets.end(), [&](const Triplet& t) { return t.row == head.row && t.col == head.col; });
  if (counts && (repeated || head.row != head.col)) return true;
  if (head.row != head.col) return false;
  lines.refuse_line(head.line, "this line may be an entry, or the sizes of a file with ", triplets.size() - 1,
                    " entries", counts ? "" : " that should have more or fewer",
                    ". Add a Matrix Market banner and sizes");
}

}  // namespace

FileMatrix read_triplets(Lines& lines) {
  lines.rewind();
  FieldReader reader(lines);
  std::vector<Triplet> triplets;
  bool whole_first_value = false;
  while (const auto fields =
             reader.next(3, triplets.empty() ? "Matrix Market, Harwell-Boeing, PETSc binary or 'row column value'"
                                             : "'row column value'")) {
    if (triplets.empty()) whole_first_value = fields->back().find_first_not_of("0123456789") == std::string_view::npos;
    triplets.push_back(
        {lines.integer((*fields)[0]), lines.integer((*fields)[1]), lines.real((*fields)[2]), lines.number()});
  }
  if (triplets.empty()) lines.refuse("the file holds no matrix");
  reader.require_clear_commas();

  const bool sized = whole_first_value && starts_with_sizes(lines, triplets);
  const auto begin = triplets.begin() + (sized ? 1 : 0), end = triplets.end();
  const Triplet corner =
      sized ? triplets.front()
            : *std::max_element(begin, end, [](const Triplet& a, const Triplet& b) { return a.reach() < b.reach(); });
  const bool both_triangles = std::any_of(begin, end, [](const Triplet& t) { return t.row < t.col && t.value != 0; }) &&
                              std::any_of(begin, end, [](const Triplet& t) { return t.row > t.col && t.value != 0; });
  Index line = corner.line;
  const Index order = std::max<Index>(corner.reach(), 0);
  EntryList entries([&](const std::string& cause) { lines.refuse_line(line, cause); }, sized ? corner.row : order,
                    sized ? corner.col : order, both_triangles ? Symmetry::kGeneral : Symmetry::kSymmetric);
  std::for_each(begin, end, [&](const Triplet& triplet) {
    line = triplet.line;
    entries.add(triplet.row, triplet.col, triplet.value);
  });
  return {entries.take(), sized};
}

}  // namespace densesi
