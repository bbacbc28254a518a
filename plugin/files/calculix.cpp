#include "files/calculix.hpp"

#include "files/bytes.hpp"
#include "files/fields.hpp"
#include "files/paths.hpp"

namespace densesi {

std::vector<NodeAndDof> calculix_dofs(const std::string& path, Index order, std::vector<std::string>& notes) {
  if (extension_of(path) != ".sti") return {};
  const std::string beside = path.substr(0, lower_case(path).rfind(".sti")) + ".dof";
  std::vector<NodeAndDof> dofs;
  if (std::error_code ignored; !std::filesystem::is_regular_file(beside, ignored)) return dofs;
  try {
    Lines lines(beside, read_bytes(beside));
    while (const auto row = lines.next_row()) {
      const Fields parts = split(row->text, ".");
      if (parts.size() != 2) lines.refuse("expected 'node.direction' but found ", excerpt(row->text));
      dofs.emplace_back(lines.integer(parts[0]), lines.integer(parts[1]));
    }
    if (length(dofs) != order) lines.refuse("it names ", dofs.size(), " unknowns, and the matrices have ", order);
  } catch (const Failure& failure) {
    notes.push_back(text(failure.what(), ", so it is not used"));
    return {};
  }
  notes.push_back(beside + ": the unknowns take their nodes and directions from it");
  return dofs;
}

}  // namespace densesi
