// Nastran's binary OP4 files.
#include <cstring>

#include "support/parsing.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

struct BinaryOp4 {
  enum Columns { kDense, kPacked, kBigmat };
  Index word;
  bool big_endian, single;
  Columns columns;

  static BinaryOp4 number(int k) { return {k % 2 == 0 ? 4 : 8, k / 2 % 2 == 1, k / 4 % 2 == 1, Columns(k / 8 % 3)}; }
  bool has_floats() const { return single && word == 4; }

  std::string integer(Index value, Index width = 0) const {
    std::string bytes;
    for (Index k = 0; k < (width > 0 ? width : word); ++k) bytes += static_cast<char>(value >> (8 * k));
    return big_endian ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
  }

  std::string real(Real value) const {
    const auto rounded = static_cast<float>(value);
    Index bits = 0;
    std::int32_t half = 0;
    std::memcpy(&bits, &value, sizeof bits);
    std::memcpy(&half, &rounded, sizeof half);
    return has_floats() ? integer(half, 4) : integer(bits, 8);
  }

  std::string record(const std::string& body) const {
    return integer(length(body), 4) + body + integer(length(body), 4);
  }

  std::string matrix(std::string name, const Dense& m) const {
    name.resize(8, ' ');
    if (word == 8) name = name.substr(0, 4) + "    " + name.substr(4) + "    ";
    std::string bytes = record(integer(m.cols()) + integer(columns == kBigmat ? -m.rows() : m.rows()) + integer(2) +
                               integer((single ? 1 : 2) + (kComplex ? 2 : 0)) + name);
    for (Index j = 0; j < m.cols(); ++j) {
      std::string body;
      for (Index first = 0, end = 0; first < m.rows(); first = end + 1) {
        std::string values;
        for (end = first; end < m.rows() && (columns == kDense || m(end, j) != Scalar(0)); ++end)
          values += real(std::real(m(end, j))) + (kComplex ? real(std::imag(m(end, j))) : "");
        const Index words = length(values) / word;
        if (words > 0 && columns == kPacked) body += integer(first + 1 + 65536 * (words + 1));
        if (words > 0 && columns == kBigmat) body += integer(words + 1) + integer(first + 1);
        body += values;
      }
      if (!body.empty())
        bytes += record(integer(j + 1) + integer(columns == kDense ? 1 : 0) + integer(length(body) / word) + body);
    }
    return bytes + record(integer(m.cols() + 1) + integer(1) + integer(1) + real(1));
  }
};

Dense with_random_zeros(Random& random, Index n) {
  Dense m = random.gaussian(n, n);
  for (Index k = 0; k < n * n; ++k) m(random.integer(0, n - 1), random.integer(0, n - 1)) = 0;
  return m;
}

TEST(FileFormats, EachLayoutOfBinaryOp4GivesARandomMatrixBack) {
  Random random(4);
  for (int trial = 0; trial < 72; ++trial) {
    const BinaryOp4 layout = BinaryOp4::number(trial);
    const Index n = random.integer(2, 9);
    const Dense m = with_random_zeros(random, n);
    const FileMatrix read = first_matrix(layout.matrix("PG", random.gaussian(n + 1, 1)) + layout.matrix("KGGSTAR", m));
    const Dense got(read.matrix);
    EXPECT_EQ(read.name, "'KGGSTAR'");
    EXPECT_EQ(read.rounding.relative > 0, layout.has_floats());
    for (Index k = 0; k < n * n; ++k)
      ASSERT_LE(std::abs(got.entries()[k] - m.entries()[k]), read.rounding.error_of(got.entries()[k])) << trial;
  }
}

TEST(FileFormats, ABinaryOp4ThatIsCutAnywhereIsRefusedAtAByte) {
  for (int k = 0; k < 24; ++k) {
    const std::string bytes = BinaryOp4::number(k).matrix("KAA", Dense::diagonal({2, 3}));
    for (std::size_t size = 4; size < bytes.size(); ++size)
      EXPECT_ERROR(parsed(bytes.substr(0, size)), "f: byte [0-9]+: .*cut short");
  }
}

TEST(FileFormats, TheSizesInABinaryOp4AreNotTrusted) {
  const BinaryOp4 layout = BinaryOp4::number(1);
  const std::string bytes = layout.matrix("KAA", Dense::diagonal({2, 3}));
  const auto with = [&](Index offset, const std::string& part) {
    return std::string(bytes).replace(offset, part.size(), part);
  };
  EXPECT_ERROR(parsed(with(4, layout.integer(2'000'000'000) + layout.integer(2'000'000'000))), "byte .*'KAA'");
  EXPECT_ERROR(parsed(with(12, layout.integer(INT64_MIN))), "byte 12: .* is no size");
  EXPECT_ERROR(parsed(with(56, layout.integer(INT32_MAX, 4))), "byte 56: a record of 2147483647 bytes does not fit");
  EXPECT_ERROR(parsed(with(76, layout.integer(1'000'000))), "column 1 declares 1000000 words");
  EXPECT_ERROR(parsed(with(84, layout.real(kInfinity))), "byte 84: the value is not a finite number");
  EXPECT_ERROR(parsed(layout.matrix("PG", Dense(3, 1))), "no matrix of this OP4 file is square");
}

TEST(FileFormats, MutatedBinaryOp4IsReadSoundlyOrRefusedInOneLine) {
  const Index extremes[] = {0, 1, -1, 2, 65535, 65536, 131073, INT32_MAX, INT32_MIN, INT64_MAX, INT64_MIN};
  Random random(5);
  Index read = 0;
  for (int trial = 0; trial < 12000; ++trial) {
    const BinaryOp4 layout = BinaryOp4::number(trial);
    std::string bytes =
        layout.matrix("K", with_random_zeros(random, 3)) + layout.matrix("M", with_random_zeros(random, 2));
    for (Index edits = random.integer(1, 3); edits > 0; --edits) {
      const Index at = random.integer(0, length(bytes) - 1), kind = random.integer(0, 9);
      if (kind == 0) bytes.erase(at, random.integer(1, 8));
      if (kind > 0 && kind < 5) bytes[at] = static_cast<char>(random.integer(0, 255));
      if (kind >= 5)
        bytes.replace(at / 4 * 4, layout.word, layout.integer(extremes[random.integer(0, std::size(extremes) - 1)]));
    }
    try {
      for (const FileMatrix& each : parse_matrices("f", bytes).matrices) {
        for (const Entry& entry : each.matrix.entries) {
          ASSERT_TRUE(std::min(entry.row, entry.col) >= 0 && std::max(entry.row, entry.col) < each.matrix.order)
              << trial;
          ASSERT_TRUE(std::isfinite(magnitude(entry.value))) << trial;
        }
      }
      ++read;
    } catch (const Failure& failure) {
      ASSERT_THAT(failure.what(), testing::MatchesRegex("f:(( byte )?[0-9]+:)? [ -~]+")) << trial;
    }
  }
  EXPECT_GT(read, 500);
}

}  // namespace
}  // namespace densesi::test
