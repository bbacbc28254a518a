#include "program/solve/shapes.hpp"

#include <regex>

#include "densesi.h"
#include "files/output_file.hpp"
#include "matrix/entrywise.hpp"
#include "modal/clusters.hpp"
#include "program/support/program.hpp"
#include "slepc/mat_reader.hpp"

namespace densesi {
namespace {

// A spreadsheet would run =A1 or -x as a formula, and turn 007, 1.10 or 3-1 into a number or a date. An apostrophe
// keeps them text.
std::string csv_label(std::string label) {
  static const std::regex doubled("\"\""), quote("\"");
  constexpr std::size_t kLongestWhole = 15;  // the digits that a spreadsheet keeps
  if (label.empty()) return label;
  const bool whole = std::all_of(label.begin(), label.end(), is_digit) && label.size() <= kLongestWhole &&
                     (label[0] != '0' || label == "0");
  const bool numeric = ends_mantissa(label[0]) && label.find_first_not_of("0123456789.,+-/:eE% ") == std::string::npos;
  if (label.find_first_of("=+-@\t") == 0 || (numeric && !whole)) label.insert(0, "'");
  if (label.find_first_of(",;\t\"") == std::string::npos) return label;
  return '"' + std::regex_replace(std::regex_replace(label, doubled, "\""), quote, "\"\"") + '"';
}

}  // namespace

Normalization requested_normalization() {
  const std::string given = string_option("-normalize"), name = lower_case(given);
  if (!name.empty() && name != "mass" && name != "max")
    fail(PETSC_ERR_ARG_WRONG, "the option -normalize takes mass or max, but has ", excerpt(given));
  return name.empty() ? Normalization::kSolvers : name == "mass" ? Normalization::kMass : Normalization::kLargest;
}

Shapes::Shapes(const MatPair& pencil, EPS eps, const Indices& indices, Normalization normalization)
    : eps_(eps), normalization_(normalization) {
  const Reals masses = quadratic_forms(pencil.b, eps, indices);
  for (Index k = 0; k < length(indices); ++k) {
    vectors_.push_back({indices[k], masses[k]});
    normalize(k);
  }
}

void Shapes::normalize(Index k) {
  Vector& vector = vectors_[k];
  if (normalization_ == Normalization::kMass && vector.mass != 0) vector.divisor = std::sqrt(std::abs(vector.mass));
  if (normalization_ != Normalization::kLargest) return;
  const Shape shape = unscaled(k);
  const auto largest =
      *std::max_element(shape.begin(), shape.end(), [](auto x, auto y) { return std::abs(x) < std::abs(y); });
  vector.divisor =
      has_type(eps_, EPSDENSESI) || vector.turned ? std::abs(largest) : largest;  // ties are settled in those
}

bool Shapes::align(const Indices& cluster, const Loads& loads) {
  std::vector<Shape> modes;
  Reals masses;
  for (Index k : cluster) modes.push_back(unscaled(k)), masses.push_back(vectors_[k].mass);
  if (!align_with(loads, modes, masses)) return false;
  for (Index j = 0; j < length(cluster); ++j) {
    vectors_[cluster[j]] = {vectors_[cluster[j]].index, masses[j], 1,
                            std::make_shared<const Shape>(std::move(modes[j]))};
    normalize(cluster[j]);
  }
  return true;
}

Shape Shapes::operator[](Index k) const {
  const std::complex<Real> divisor = vectors_[k].divisor;
  Shape shape = unscaled(k);
  for (std::complex<Real>& entry : shape) entry = divisor.imag() == 0 ? entry / divisor.real() : entry / divisor;
  return shape;
}

Shape Shapes::unscaled(Index k) const {
  if (vectors_[k].turned) return *vectors_[k].turned;
  Mat a = nullptr;
  Owned<Vec> real, imaginary;  // as a real SLEPc splits a complex vector; a complex one leaves the second zero
  check(EPSGetOperators(eps_, &a, nullptr));
  check(MatCreateVecs(a, real.receive(), imaginary.receive()));
  check(EPSGetEigenvector(eps_, static_cast<PetscInt>(vectors_[k].index), real, imaginary));
  const Scalars first = entries_of(read_vec(real)), second = entries_of(read_vec(imaginary));
  Shape shape;
  for (Index i = 0; i < length(first); ++i)
    shape.emplace_back(std::real(first[i]), std::imag(first[i]) + std::real(second[i]));
  return shape;
}

Reals Shapes::masses() const {
  Reals masses;
  for (const Vector& vector : vectors_) masses.push_back(vector.mass / std::norm(vector.divisor));
  return masses;
}

std::vector<Shape> Shapes::gathered(Index count) const {
  std::vector<Shape> shapes;
  for (Index k = 0; k < count; ++k) {
    Shape shape = (*this)[k];
    if (rank_of(comm_of(eps_)) == 0) shapes.push_back(std::move(shape));
  }
  return shapes;
}

void Shapes::write_table(const std::string& path, Index count, const Unknowns& unknowns) const {
  Mat a = nullptr;
  check(EPSGetOperators(eps_, &a, nullptr));
  const std::vector<Shape> shapes = gathered(count);
  const Index order = order_of(a);
  on_first_rank(comm_of(eps_), [&] {
    const bool by_node = !unknowns.dofs.empty(), labelled = !unknowns.labels.empty();
    OutputFile file(path);
    std::string line = by_node ? "node,dof" : labelled ? "label" : "row";
    for (Index k = 0; k < count; ++k) line += text(",mode_", k);
    file.write(line + "\n");
    for (Index i = 0; i < order; ++i) {
      line = by_node    ? text(unknowns.dofs[i].first, ",", unknowns.dofs[i].second)
             : labelled ? csv_label(unknowns.labels[i])
                        : text(i + 1);
      for (const Shape& shape : shapes) line += "," + csv_number(shape[i]);
      file.write(line + "\n");
    }
    file.commit();
  });
}

std::string csv_number(std::complex<Real> number) {
  return formatted("%.17g", number.real()) + (number.imag() != 0 ? formatted("%+.17gj", number.imag()) : "");
}

}  // namespace densesi
