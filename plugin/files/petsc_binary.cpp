// The matrices in a PETSc binary file.
//
// The file does not record its scalar type, and MatLoad() takes it on trust, as it does the indices. Here the length of
// the data tells the type, so that any build reads any file or says why not.

#include <cmath>
#include <cstring>

#include "files/formats.hpp"

namespace densesi {
namespace {

constexpr Index kDenseMark = -1;
constexpr Index kSmallestClassId = 1211211, kVecId = 1211214, kMatId = 1211216;  // which open the objects of a file

// Big-endian and signed.
Index integer_at(std::string_view bytes, Index offset, Index width) {
  std::uint64_t bits = (bytes[offset] & 0x80) != 0 ? ~std::uint64_t{0} : 0;
  for (Index k = 0; k < width; ++k) bits = bits << 8U | static_cast<unsigned char>(bytes[offset + k]);
  return static_cast<Index>(bits);
}

// The size of the file's integers, or 0.
Index integer_width(std::string_view bytes) {
  for (Index width : {4, 8}) {
    if (length(bytes) >= width && integer_at(bytes, 0, width) == kMatId) return width;
  }
  return 0;
}

class Cursor {
 public:
  Cursor(const std::string& path, std::string_view bytes) : path_(path), bytes_(bytes), width_(integer_width(bytes)) {}

  [[noreturn]] void refuse(const std::string& cause) const {
    fail(fault::kWrongInput, path_, ": byte ", offset_, ": ", cause);
  }

  Index integer() { return take(width_); }

  Real real() {
    const Index bits = take(sizeof(Real));
    Real value = 0;
    std::memcpy(&value, &bits, sizeof value);
    if (!std::isfinite(value)) refuse("the value is not a finite number");
    return value;
  }

  bool at_end() const { return offset_ == length(bytes_); }
  void skip(Index numbers) { offset_ += 8 * numbers; }

  // 1 if the values that follow are real, and 2 if they are complex.
  Index numbers_per_value(Index values) const {
    if (values >= 0 && values <= length(bytes_)) {
      for (Index numbers : {1, 2}) {
        if (object_ends_after(numbers * values)) return numbers;
      }
    }
    refuse(text("the file is cut short, or not of double precision: ", values, " values should follow"));
  }

 private:
  // Whether so many numbers are followed by the end of the file or by another object.
  bool object_ends_after(Index numbers) const {
    const Index left = length(bytes_) - offset_;
    if (numbers > left / 8) return false;
    if (left == 8 * numbers) return true;
    const Index id = left - 8 * numbers >= width_ ? integer_at(bytes_, offset_ + 8 * numbers, width_) : 0;
    return id >= kSmallestClassId && id < kSmallestClassId + 20;
  }

  Index take(Index width) {
    if (offset_ + width > length(bytes_)) refuse("the file is cut short");
    offset_ += width;
    return integer_at(bytes_, offset_ - width, width);
  }

  const std::string& path_;
  std::string_view bytes_;
  Index width_, offset_ = 0;
};

// The row and the column of each value, counted from 1.
std::vector<std::pair<Index, Index>> read_positions(Cursor& file, EntryList& entries, Index order, Index count) {
  Indices lengths;
  std::vector<std::pair<Index, Index>> positions;
  for (Index i = 0; i < order; ++i) lengths.push_back(file.integer());
  for (Index i = 0; i < order; ++i) {
    for (Index k = 0; k < lengths[i]; ++k) {
      positions.emplace_back(i + 1, std::min(file.integer(), Index{1} << 62) + 1);
      entries.add(i + 1, positions.back().second, 0);  // checks the index at its own offset
    }
  }
  if (length(positions) != count) file.refuse(text("the rows hold ", positions.size(), " entries, not ", count));
  return positions;
}

// What follows the sizes of a Mat.
Sparse read_mat(Cursor& file, Index n, Index cols) {
  const Index declared = file.integer();
  EntryList entries([&](const std::string& cause) { file.refuse(cause); }, n, cols, Symmetry::kGeneral);
  const bool dense = declared == kDenseMark;
  const Index count = dense ? n * n : declared;
  const auto positions = read_positions(file, entries, dense ? 0 : n, dense ? 0 : count);
  const bool complex = file.numbers_per_value(count) == 2;
  for (Index k = 0; k < count; ++k) {
    const auto [i, j] = dense ? std::pair(k / n + 1, k % n + 1) : positions[k];
    const Real real = file.real();
    entries.add(i, j, real, complex ? file.real() : 0);
  }
  return entries.take();
}

}  // namespace

bool is_petsc_binary(std::string_view bytes) { return integer_width(bytes) > 0; }

std::vector<FileMatrix> read_petsc_binary(const std::string& path, std::string_view bytes) {
  Cursor file(path, bytes);
  std::vector<FileMatrix> matrices;
  while (!file.at_end()) {
    const Index id = file.integer();
    if (id != kMatId && id != kVecId) break;
    const Index rows = file.integer();
    if (id == kVecId) {
      file.skip(rows * file.numbers_per_value(rows));
      continue;
    }
    const Index cols = file.integer();
    if (!matrices.empty() && (rows != matrices[0].matrix.order || cols != rows)) break;
    matrices.emplace_back(read_mat(file, rows, cols));
  }
  return matrices;
}

}  // namespace densesi
