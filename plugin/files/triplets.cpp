#include "files/formats.hpp"

namespace densesi {

bool has_both_triangles(const std::vector<Triplet>& triplets) {
  const auto any = [&](const auto& holds) { return std::any_of(triplets.begin(), triplets.end(), holds); };
  return any([](const Triplet& t) { return t.row < t.col && !t.is_zero(); }) &&
         any([](const Triplet& t) { return t.row > t.col && !t.is_zero(); });
}

Sparse assemble(Lines& lines, const std::vector<Triplet>& triplets, Index order, Symmetry symmetry) {
  EntryList entries(refusal_of(lines), order, order, symmetry);
  for (const Triplet& triplet : triplets) {
    lines.point_at(triplet.line);
    entries.add(triplet.row, triplet.col, triplet.value, triplet.imaginary);
  }
  return entries.take();
}

std::vector<NodeAndDof> number_unknowns(const std::vector<NodeAndDof>& named, std::vector<Triplet>& triplets) {
  std::vector<NodeAndDof> unknowns = named;
  std::sort(unknowns.begin(), unknowns.end());
  unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
  for (std::size_t k = 0; k < triplets.size(); ++k) {
    triplets[k].row = position_of(named[2 * k], unknowns) + 1;
    triplets[k].col = position_of(named[2 * k + 1], unknowns) + 1;
  }
  return unknowns;
}

}  // namespace densesi
