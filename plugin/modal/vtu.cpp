#include "modal/vtu.hpp"

#include <cstdio>

namespace densesi {
namespace {

// Bytes beyond ASCII may be of any encoding, and a reader refuses the whole file for one that is not UTF-8.
std::string as_attribute(const std::string& name) {
  std::string escaped;
  for (std::size_t k = 0; k < name.size(); ++k) {
    int code = static_cast<unsigned char>(name[k]);
    const std::size_t more = code >= 0xF0 ? 0 : code >= 0xE0 ? 2 : code >= 0xC2 ? 1 : 0;
    const std::string rest = name.substr(k + 1, more);
    if (rest.size() == more && more > 0 &&
        std::all_of(rest.begin(), rest.end(), [](char c) { return (c & 0xC0) == 0x80; })) {
      code &= more == 1 ? 0x1F : 0x0F;
      for (char c : rest) code = code * 64 + (c & 0x3F);
      k += more;
    }
    if (code < ' ' || (code >= 0xD800 && code < 0xE000) || code >= 0xFFFE) code = '?';
    const bool plain = code < 0x7F && std::string("<>&\"'").find(static_cast<char>(code)) == std::string::npos;
    escaped += plain ? std::string(1, static_cast<char>(code)) : text("&#", code, ";");
  }
  return escaped;
}

// size is the attribute that gives the number of components or of tuples.
std::string data_array(const char* type, const std::string& name, const std::string& size, const Reals& numbers) {
  std::string xml =
      text("<DataArray type=\"", type, "\" Name=\"", as_attribute(name), "\"", size, " format=\"ascii\">\n");
  char number[32];
  for (Index k = 0; k < length(numbers); ++k)
    xml.append(number, std::snprintf(number, sizeof number, k % 3 == 2 ? "%.17g\n" : "%.17g ", numbers[k]));
  return xml + "\n</DataArray>\n";
}

std::string vector_array(const std::string& name, const Reals& numbers) {
  return data_array("Float64", name, " NumberOfComponents=\"3\"", numbers);
}

// The translations of the nodes, or their rotations, along the global axes. Unknowns with one label are averaged.
std::string mode_arrays(const Mesh& mesh, const Freedoms& freedoms, const Shape& mode, const std::string& name,
                        bool rotations) {
  Shape sums(3 * mesh.nodes().size());
  Reals counts(sums.size(), 0), parts[2] = {counts, counts};
  for (Index i = 0; i < length(freedoms); ++i) {
    if (freedoms[i].axis == 0 || (freedoms[i].axis > kTranslations) != rotations) continue;
    const Index at = 3 * mesh.find(freedoms[i].node).value_or(0) + (freedoms[i].axis - 1) % kTranslations;
    sums[at] += mode[i], ++counts[at];
  }
  if (rotations && counts == parts[0]) return "";
  for (Index at = 0; at < length(sums); ++at) {
    for (Index k = 0; k < 3 && counts[at] > 0; ++k) {
      const std::complex<Real> share = sums[at] / counts[at] * mesh.nodes()[at / 3].axes[at % 3][k];
      parts[0][at / 3 * 3 + k] += share.real(), parts[1][at / 3 * 3 + k] += share.imag();
    }
  }
  const bool is_real = parts[1] == Reals(sums.size(), 0);
  return vector_array(name, parts[0]) + (is_real ? "" : vector_array(name + "_imaginary", parts[1]));
}

struct Cells {
  Reals connectivity, offsets, types;

  void add(CellType type, const Reals& nodes) {
    connectivity.insert(connectivity.end(), nodes.begin(), nodes.end());
    offsets.push_back(static_cast<Real>(connectivity.size()));
    types.push_back(static_cast<int>(type));
  }
};

// ParaView draws only cells, so a mesh without elements gets one for each node.
Cells cells_in(const Mesh& mesh) {
  Cells cells;
  for (const Element& element : mesh.elements) {
    Reals nodes;
    for (const std::string& name : element.nodes) {
      if (const auto node = mesh.find(name)) nodes.push_back(static_cast<Real>(*node));
    }
    if (nodes.size() == element.nodes.size()) cells.add(element.type, nodes);
  }
  if (!cells.types.empty()) return cells;
  for (Index k = 0; k < length(mesh.nodes()); ++k) cells.add(CellType::kVertex, {static_cast<Real>(k)});
  return cells;
}

}  // namespace

void write_vtu(const Mesh& mesh, const Freedoms& freedoms, const std::vector<Shape>& modes, const Reals& eigenvalues,
               const std::function<void(const std::string&)>& write) {
  Reals places, numbers;
  for (const Node& node : mesh.nodes()) {
    places.insert(places.end(), node.place.begin(), node.place.end());
    if (const auto number = parse_real(node.name); number && *number == std::floor(*number) && std::abs(*number) < 1e15)
      numbers.push_back(*number);
  }
  const bool numbered = numbers.size() == mesh.nodes().size();
  const Cells cells = cells_in(mesh);
  write(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"0.1\" "
      "byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n<FieldData>\n");
  if (!modes.empty())
    write(data_array("Float64", "eigenvalue", text(" NumberOfTuples=\"", modes.size(), "\""), eigenvalues));
  // Not every reader takes an array of strings.
  for (Index k = 0; k < length(mesh.nodes()) && !numbered; ++k)
    write(data_array("Int64", "node " + mesh.nodes()[k].name, " NumberOfTuples=\"1\"", {static_cast<Real>(k)}));
  write(text("</FieldData>\n<Piece NumberOfPoints=\"", mesh.nodes().size(), "\" NumberOfCells=\"", cells.types.size(),
             "\">\n"));
  write("<Points>\n" + vector_array("Points", places) + "</Points>\n<Cells>\n");
  write(data_array("Int64", "connectivity", "", cells.connectivity) +
        data_array("Int64", "offsets", "", cells.offsets) + data_array("UInt8", "types", "", cells.types));
  write(text("</Cells>\n<PointData", modes.empty() ? "" : " Vectors=\"mode_0\"", ">\n"));
  if (numbered) write(data_array("Int64", "node", "", numbers));
  for (Index k = 0; k < length(modes); ++k) {
    write(mode_arrays(mesh, freedoms, modes[k], text("mode_", k), false));
    write(mode_arrays(mesh, freedoms, modes[k], text("rotation_", k), true));
  }
  write("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

}  // namespace densesi
