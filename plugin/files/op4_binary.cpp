// The Fortran records that Nastran's OUTPUT4 writes by default, in either byte order, with words of 4 or 8 bytes.

#include <cmath>
#include <cstring>

#include "files/op4.hpp"

namespace densesi {
namespace {

constexpr Index kMarkBytes = 4;    // the length of a record stands at both its ends
constexpr Index kHeaderWords = 6;  // columns, rows, form, type, and two for the name

struct Op4Encoding {
  Index word;
  bool big_endian;

  Index integer_at(std::string_view bytes, Index offset, Index width) const {
    std::uint64_t bits = 0;
    for (Index k = 0; k < width; ++k)
      bits = bits << 8U | static_cast<unsigned char>(bytes[offset + (big_endian ? k : width - 1 - k)]);
    return width == 4 ? static_cast<std::int32_t>(bits) : static_cast<Index>(bits);
  }
};

// The length of the first record tells it. A file that ends before that record does is taken to be cut short.
std::optional<Op4Encoding> op4_encoding(std::string_view bytes) {
  for (const Op4Encoding& encoding :
       {Op4Encoding{4, false}, Op4Encoding{4, true}, Op4Encoding{8, false}, Op4Encoding{8, true}}) {
    const Index size = kHeaderWords * encoding.word;
    const auto has_mark = [&](Index at) { return encoding.integer_at(bytes, at, kMarkBytes) == size; };
    if (length(bytes) >= kMarkBytes && has_mark(0) &&
        (length(bytes) < size + 2 * kMarkBytes || has_mark(kMarkBytes + size)))
      return encoding;
  }
  return std::nullopt;
}

class Op4Records {
 public:
  Op4Records(const std::string& path, std::string_view bytes)
      : path_(path), bytes_(bytes), encoding_(op4_encoding(bytes).value()) {}

  std::vector<FileMatrix> read() {
    std::vector<FileMatrix> matrices;
    while (next_ < length(bytes_)) {
      const Index start = next_;
      read_header();
      std::vector<Triplet> entries;
      while (read_column(entries)) {
      }
      Rounding rounding;
      if (header_.words * encoding_.word == sizeof(float)) rounding = Rounding::of_single_precision();
      add_op4_matrix(matrices, header_, std::move(entries), rounding, start,
                     [&](Index at, const std::string& cause) { refuse(at, cause); });
    }
    if (matrices.empty()) fail(fault::kWrongInput, path_, ": no matrix of this OP4 file is square");
    return matrices;
  }

 private:
  template <class... Parts>
  [[noreturn]] void refuse(Index at, const Parts&... cause) const {
    fail(fault::kWrongInput, path_, ": byte ", at, ": ", cause...,
         header_.name.empty() ? "" : " (in the matrix " + excerpt(header_.name) + ")");
  }

  Index words_left() const { return (end_ - offset_) / encoding_.word; }

  // Everything else reads within the record that this has checked.
  void open_record() {
    const Index start = next_, room = length(bytes_) - start - 2 * kMarkBytes;
    if (room < 0) refuse(start, "the OP4 file is cut short");
    const Index size = encoding_.integer_at(bytes_, start, kMarkBytes);
    if (size < 0 || size > room)
      refuse(start, "a record of ", size, " bytes does not fit. The OP4 file is cut short or damaged");
    offset_ = start + kMarkBytes, end_ = offset_ + size, next_ = end_ + kMarkBytes;
    if (encoding_.integer_at(bytes_, end_, kMarkBytes) != size || size % encoding_.word != 0)
      refuse(start, "the record does not end as its length says. The OP4 file is damaged");
  }

  Index take(Index width) {
    if (width > end_ - offset_) refuse(offset_, "the record ends too soon");
    offset_ += width;
    return encoding_.integer_at(bytes_, offset_ - width, width);
  }

  // Nastran's sizes have 32 bits, whatever the word, so sums of them cannot overflow.
  Index integer() {
    const Index number = take(encoding_.word);
    if (number < -Index{UINT32_MAX} || number > Index{UINT32_MAX})
      refuse(offset_ - encoding_.word, number, " is no size or index");
    return number;
  }

  Real real() {
    const Index width = header_.words * encoding_.word, bits = take(width);
    const auto half = static_cast<std::int32_t>(bits);
    float single = 0;
    Real value = 0;
    std::memcpy(&single, &half, sizeof single);
    std::memcpy(&value, &bits, sizeof value);
    if (width == sizeof single) value = single;
    if (!std::isfinite(value)) refuse(offset_ - width, "the value is not a finite number");
    return value;
  }

  // A word of 8 bytes holds a double, whatever the type says, and half of the name with blanks after it.
  void read_header() {
    header_ = {};
    open_record();
    const Index start = offset_;
    if (words_left() != kHeaderWords) refuse(start, "expected the header of an OP4 matrix");
    const Index cols = integer(), rows = integer(), form = integer(), type = integer();
    if (cols < 0 || type < 1 || type > 4) refuse(start, "no OP4 matrix has ", cols, " columns and the type ", type);
    std::string name(bytes_.substr(offset_, end_ - offset_));
    name.erase(std::remove_if(name.begin(), name.end(), [](char letter) { return letter == ' ' || letter == 0; }),
               name.end());
    header_ = {cols, std::abs(rows), form, type > 2 ? 2 : 1, type % 2 == 0 && encoding_.word == 4 ? 2 : 1, name};
    is_bigmat_ = rows < 0 || rows >= kOp4Packing;
  }

  // A column beyond the last ends the matrix.
  bool read_column(std::vector<Triplet>& entries) {
    open_record();
    const Index start = offset_, col = integer(), row = integer(), words = integer();
    if (col == header_.cols + 1) return false;
    if (words != words_left())
      refuse(start, "column ", col, " declares ", words, " words, and its record has ", words_left());
    if (row != 0) read_values(row, col, words, entries);
    while (words_left() > 0) {
      const Index first = integer();
      read_values(is_bigmat_ ? integer() : first % kOp4Packing, col, (is_bigmat_ ? first : first / kOp4Packing) - 1,
                  entries);
    }
    return true;
  }

  void read_values(Index row, Index col, Index words, std::vector<Triplet>& entries) {
    if (words > words_left() || words % header_.words != 0)
      refuse(offset_, "a string of ", words, " words does not fit column ", col);
    const Index count = words / header_.words;
    if (const std::string misfit = header_.misfit(row, col, count); !misfit.empty()) refuse(offset_, misfit);
    for (Index k = 0; k < count; k += header_.parts) {
      const Index at = offset_;
      const Triplet entry{row++, col, real(), header_.parts > 1 ? real() : 0, at};
      if (!entry.is_zero()) entries.push_back(entry);
    }
  }

  const std::string& path_;
  std::string_view bytes_;
  Op4Encoding encoding_;
  Index offset_ = 0, end_ = 0, next_ = 0;  // within the open record, its end, and the start of the next
  Op4Header header_{};
  bool is_bigmat_ = false;
};

}  // namespace

bool is_op4_binary(std::string_view bytes) { return op4_encoding(bytes).has_value(); }

std::vector<FileMatrix> read_op4_binary(const std::string& path, std::string_view bytes) {
  return Op4Records(path, bytes).read();
}

}  // namespace densesi
