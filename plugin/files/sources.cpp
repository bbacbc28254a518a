#include "files/sources.hpp"

#include <filesystem>
#include <map>

#include "files/bytes.hpp"
#include "files/paths.hpp"
#include "matrix/indices.hpp"

namespace densesi {
namespace {

using Matrices = std::vector<FileMatrix>;

bool is_there(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::exists(path, ignored);
}

std::string names_of(const Matrices& matrices) {
  constexpr Index kMostNames = 12;
  std::string names;
  for (Index k = 0; k < std::min(kMostNames, length(matrices)); ++k) names += (k > 0 ? ", " : "") + matrices[k].name;
  return names + (length(matrices) > kMostNames ? ", ..." : "");
}

// Nastran's matrices for the recovery of results begin with M too. The mass has the order of the stiffness, and
// mostly the same end of its name.
std::optional<Index> only_one_with(Role role, const Matrices& matrices) {
  Indices found = indices_where(length(matrices), [&](Index k) { return matrices[k].role == role; });
  const std::optional<Index> stiffness =
      role == Role::kMass && found.size() > 1 ? only_one_with(Role::kStiffness, matrices) : std::nullopt;
  if (stiffness) {
    const FileMatrix& other = matrices[*stiffness];
    const auto where = [&](const auto& holds) {
      return pick(found, indices_where(length(found), [&](Index k) { return holds(matrices[found[k]]); }));
    };
    const Indices alike = where([&](const FileMatrix& each) { return each.name.substr(2) == other.name.substr(2); });
    found = !alike.empty() ? alike : where([&](const FileMatrix& each) {
      return !each.dofs.empty() || each.matrix.order == other.matrix.order;
    });
  }
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

// A later matrix of the same name becomes NAME#2, and so on.
void tell_names_apart(const Source& source, MatrixFile& file) {
  std::map<std::string, Index> counts;
  for (FileMatrix& each : file.matrices) {
    if (each.name.empty() || ++counts[each.name] == 1) continue;
    each.name.insert(each.name.size() - 1, text("#", counts[each.name]));
  }
  for (const auto& [name, count] : counts) {
    if (count > 1 && lower_case(name) == lower_case(excerpt(source.matrix)))
      file.notes.push_back(text(name_of_input(source.path), ": of its ", count, " matrices named ", name,
                                ", the first is read. The next is ", source.matrix, "#2"));
  }
}

[[noreturn]] void refuse_choice(const std::string& file, const Matrices& matrices) {
  fail(fault::kWrongInput, file, ": the file holds ", matrices.size(), " matrices",
       matrices[0].name.empty() ? ". Save A and B each in a file of its own"
                                : text(" (", names_of(matrices), "). Choose one as ", file, ":NAME"));
}

// The one matrix that a source stands for.
Index choose_one(const Source& source, Role role, const Matrices& matrices, std::vector<std::string>& notes) {
  const std::string file = name_of_input(source.path);
  if (!source.matrix.empty()) {
    const Indices named =
        indices_where(length(matrices), [&](Index k) { return matrices[k].name == excerpt(source.matrix); });
    const Indices alike = indices_where(
        length(matrices), [&](Index k) { return lower_case(matrices[k].name) == lower_case(excerpt(source.matrix)); });
    if (named.size() == 1 || alike.size() == 1) return named.size() == 1 ? named[0] : alike[0];
    fail(
        fault::kWrongInput, file, ": the file has ", alike.size(), " square matrices named ", excerpt(source.matrix),
        matrices[0].name.empty() ? ". Its format has no names, so leave that out" : ". It holds " + names_of(matrices));
  }
  if (matrices.size() == 1) return 0;
  if (matrices[0].name.empty()) {
    notes.push_back(text(file, ": only the first of its ", matrices.size(), " matrices is read"));
    return 0;
  }
  const std::optional<Index> chosen = only_one_with(role, matrices);
  if (!chosen) refuse_choice(file, matrices);
  notes.push_back(text(file, ": of its ", matrices.size(), " matrices, ", matrices[*chosen].name, " is taken as ",
                       role == Role::kMass ? "B" : "A"));
  return *chosen;
}

// PETSc's programs write A and then B, and Nastran's names tell them apart. Variables come in any order, so their file
// alone does not say which is which.
Indices choose_both(const std::string& file, const Matrices& matrices, bool named_twice,
                    std::vector<std::string>& notes) {
  if (matrices.size() == 1) {
    if (named_twice) notes.push_back(file + ": its one matrix is taken as both A and B");
    return Indices(named_twice ? 2 : 1, 0);
  }
  const std::optional<Index> stiffness = only_one_with(Role::kStiffness, matrices),
                             mass = only_one_with(Role::kMass, matrices);
  const bool has_names = !matrices[0].name.empty(), has_roles = stiffness && mass;
  if (!has_roles && matrices.size() > 2) refuse_choice(file, matrices);
  Indices chosen = has_roles ? Indices{*stiffness, *mass} : stiffness == 1 || mass == 0 ? Indices{1, 0} : Indices{0, 1};
  const std::string first = has_names ? matrices[chosen[0]].name : "the first",
                    second = has_names ? matrices[chosen[1]].name : "the second";
  if (has_names && !has_roles && !named_twice) {
    fail(fault::kWrongInput, file, ": the file holds two matrices. Give it as both -f1 and -f2 to take ", first,
         " as A and ", second, " as B, or choose one as ", file, ":NAME");
  }
  notes.push_back(text(file, ": of its ", matrices.size() == 2 ? "two" : text(matrices.size()), " matrices, ", first,
                       " is taken as A and ", second, " as B"));
  return chosen;
}

// Beside a matrix of order 1, a placeholder may be a true zero.
void drop_placeholders(Matrices& all) {
  if (std::none_of(all.begin(), all.end(), [](const FileMatrix& each) { return each.matrix.order > 1; })) return;
  const auto is_empty = [](const FileMatrix& each) { return each.is_placeholder; };
  all.erase(std::remove_if(all.begin(), all.end(), is_empty), all.end());
}

MatrixFile read_source(const Source& source) {
  MatrixFile file = parse_matrices(name_of_input(source.path), read_bytes(source.path));
  const std::size_t count = file.matrices.size();
  if (source.matrix.empty()) drop_placeholders(file.matrices);
  if (count > 1 && file.matrices.size() == 1)
    file.notes.push_back(name_of_input(source.path) + ": all its matrices but " + file.matrices[0].name + " are empty");
  tell_names_apart(source, file);
  return file;
}

}  // namespace

Source::Source(const std::string& argument) : path(argument) {
  const std::size_t colon = argument.rfind(':');
  if (colon == std::string::npos || is_there(argument) || !is_there(argument.substr(0, colon))) return;
  path = argument.substr(0, colon);
  matrix = argument.substr(colon + 1);
}

MatrixFile read_sources(const Source& a, const Source& b) {
  const bool named_twice = !b.path.empty() && is_same_file(a.path, b.path), apart = !b.path.empty() && !named_twice;
  MatrixFile file = read_source(a);
  Indices chosen;
  if (!apart && a.matrix.empty() && b.matrix.empty()) {
    chosen = choose_both(name_of_input(a.path), file.matrices, named_twice, file.notes);
  } else {
    chosen = {choose_one(a, Role::kStiffness, file.matrices, file.notes)};
    if (named_twice) chosen.push_back(choose_one(b, Role::kMass, file.matrices, file.notes));
  }
  Matrices both;
  both.push_back(std::move(file.matrices[chosen[0]]));
  if (chosen.size() > 1)
    both.push_back(chosen[1] == chosen[0] ? FileMatrix(both[0]) : std::move(file.matrices[chosen[1]]));
  if (apart) {
    MatrixFile other = read_source(b);
    file.notes.insert(file.notes.end(), other.notes.begin(), other.notes.end());
    both.push_back(std::move(other.matrices[choose_one(b, Role::kMass, other.matrices, file.notes)]));
  }
  for (const FileMatrix& matrix : both) {
    if (!matrix.fault.empty()) fail(fault::kWrongInput, matrix.fault);
  }
  return {std::move(both), std::move(file.notes)};
}

}  // namespace densesi
