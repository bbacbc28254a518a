// The file formats.
#include <cstring>

#include "files/formats.hpp"
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

Dense parsed(const std::string& bytes) { return Dense(parse_matrix("f", bytes).matrix); }

std::string replaced(std::string bytes, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = bytes.find(from, at)) != std::string::npos; at += to.size())
    bytes.replace(at, from.size(), to);
  return bytes;
}

std::string utf16(const std::string& bytes, bool big_endian) {
  std::string wide;
  for (char letter : bytes) wide += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return wide;
}

std::string petsc_binary(int width, const Indices& integers, const Reals& values) {
  std::string bytes;
  const auto append = [&](Index bits, int size) {
    for (int k = size - 1; k >= 0; --k) bytes += static_cast<char>(bits >> 8 * k);
  };
  append(MAT_FILE_CLASSID, width);
  for (Index integer : integers) append(integer, width);
  for (Real value : values) {
    Index bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    append(bits, sizeof bits);
  }
  return bytes;
}

std::string market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

std::string boeing(const std::string& type, const std::string& rest) {
  return text("Title\n 3 1 1 1 0\n", type, " 3 3 4 0\n", rest);
}

// All of these hold the same matrix.
Scalars the_matrix() { return Dense::of_rows({{4, -1.5, 0}, {-1.5, 2, 0}, {0, 0, 250}}).entries(); }

std::vector<std::string> text_samples() {
  return {
      market("coordinate real symmetric\n% comment\n3 3 4\n1 1 4\n2 1 -1.5\n2 2 2\n3 3 2.5e2\n"),
      market("coordinate real symmetric\n3 3 4\n1 1 4\n1 2 -1.5\n2 2 +2.\n3 3 .25D+03"),
      market("coordinate real general\n3 3 6\n1 1 3\n1 2 -1.5\n2 1 -1.5\n2 2 2\n3 3 250\n1 1 1\n"),
      market("coordinate complex hermitian\n3 3 4\n1 1 4 0\n2 1 -1.5 0\n2 2 2 0\n3 3 250 0\n"),
      market("array real general\n3 3\n4\n-1.5\n0\n-1.5\n2\n0\n1e-999\n0\n250\n"),
      market("array real symmetric\n3 3\n4\n-1.5\n0\n2\n0\n0.25+003\n"),
      "  %matrixmarket MATRIX Coordinate REAL Symmetric\n\n\t3\t3\t4\n\n1 1 4\n% here\n2 1 -1,5\n2 2 2\n3 3 250\n\n",
      "1 1 4\n1 2 -1.5\n2 2 2\n3 3 250\n",
      "** Abaqus\n1, 1, 4.0\n2, 1, -1.5\n1, 2, -1.5\n2, 2, 2.0\n3, 3, 2.5E+02\n",
      "1 1 4\n2 1 -1.5\n2 2 2\n3 3 250\n\x1A",
      "1,1,4\n2,1,-1.5\n2,2,2\n3,3,250\n",
      "1;1;4\n2;1;-1,5\n2;2;2\n3;3;250\n",
      "1.0e+00 1.0e+00 4\n2.0e+00 1.0e+00 -1.5\n2 2 2\n3 3 250\n",
      "3 3 4\n1 1 4\n2 1 -1.5\n2 2 2\n3 3 250\n",
      boeing("RSA",
             "(4I3) (4I3) (2E12.4)\n  1  3  4  5\n  1  2  2  3\n  0.4000E+01 -0.1500E+01\n  0.2000E+01  0.2500E+03\n"),
      boeing("rsa", "(4i1) (4i1) (1P,4D9.2)\n1345\n1223\n 4.00D+00-1.50D+002.000D+00 2.50D 02\n"),
      boeing("RSA", "(16I5) (16I5) (1P4F10.2)\n1 3 4 5\n1 2 2 3\n40. -15. 20. 2500.\n"),
  };
}

std::vector<std::string> binary_samples() {
  const Indices sparse{3, 3, 5, 2, 2, 1, 0, 1, 0, 1, 2};
  return {
      petsc_binary(4, sparse, {4, -1.5, -1.5, 2, 250}),
      petsc_binary(8, sparse, {4, 0, -1.5, 0, -1.5, 0, 2, 0, 250, 0}),
      petsc_binary(4, {3, 3, -1}, {4, -1.5, 0, -1.5, 2, 0, 0, 0, 250}) + petsc_binary(4, {1, 1, -1}, {7}),
  };
}

TEST(FileFormats, EveryFormGivesTheSameMatrix) {
  for (const std::string& sample : text_samples()) {
    SCOPED_TRACE(sample);
    for (const std::string& form :
         {sample, replaced(sample, "\n", "\r\n"), replaced(sample, "\n", "\r"), "\xEF\xBB\xBF" + sample,
          "\xFF\xFE" + utf16(sample, false), "\xFE\xFF" + utf16(sample, true), utf16(sample, false)}) {
      EXPECT_EQ(parsed(form).entries(), the_matrix());
    }
  }
  for (const std::string& sample : binary_samples()) EXPECT_EQ(parsed(sample).entries(), the_matrix());
}

TEST(FileFormats, NoBreakSpacesAreBlanks) {
  EXPECT_EQ(parsed(replaced(text_samples()[0], " ", "\xC2\xA0")).entries(), the_matrix());
}

TEST(FileFormats, WhatPetscWritesIsRead) {
  const Dense m = Random(1).gaussian(5, 5);
  std::string path = testing::TempDir() + "densesi-XXXXXX";
  close(mkstemp(path.data()));
  for (MatType type : {MATAIJ, MATDENSE}) {
    Owned<PetscViewer> viewer;
    set_options("-viewer_binary_skip_info");
    check(PetscViewerBinaryOpen(PETSC_COMM_SELF, path.c_str(), FILE_MODE_WRITE, viewer.receive()));
    check(PetscViewerPushFormat(viewer, PETSC_VIEWER_NATIVE));
    check(MatView(mat_of(m, type, PETSC_COMM_SELF), viewer));
    check(PetscViewerPopFormat(viewer));
    EXPECT_EQ(parsed(read_bytes(path)).entries(), m.entries());
  }
  std::remove(path.c_str());
}

TEST(FileFormats, PatternsAndSkewMatricesKeepTheirMeaning) {
  const Scalars pattern = Dense::of_rows({{1, 1, 0}, {1, 1, 0}, {0, 0, 1}}).entries();
  EXPECT_EQ(parsed(market("coordinate pattern symmetric\n3 3 4\n1 1\n2 1\n2 2\n3 3\n")).entries(), pattern);
  EXPECT_EQ(parsed(boeing("PSA", "(4I1) (4I1)\n1345\n1223\n")).entries(), pattern);
  EXPECT_EQ(parsed(market("array integer skew-symmetric\n2 2\n7\n")).entries(),
            Dense::of_rows({{0, -7}, {7, 0}}).entries());
}

TEST(FileFormats, ComplexDataNeedsAComplexBuild) {
  for (const std::string& sample : {market("array complex hermitian\n3 3\n1 0\n2 3\n0 0\n1 0\n0 0\n1 0\n"),
                                    boeing("CHA", "(4I1) (4I1) (8F2.0)\n1345\n1223\n1.0.2.3.1.0.1.0.\n"),
                                    petsc_binary(4, {2, 2, -1}, {1, 0, 2, -3, 2, 3, 1, 0})}) {
    if (kComplex) {
      EXPECT_EQ(parsed(sample)(0, 1), from_parts(2, -3));
    } else {
      EXPECT_ERROR(parsed(sample), "the data is complex, and this build is real");
    }
  }
}

TEST(FileFormats, RefusalsNameTheLineAndTheCause) {
  const std::string general = market("coordinate real general\n");
  const std::pair<std::string, const char*> cases[] = {
      {"", "f:1: the file holds no matrix"},
      {"Dear reader,\n", "f:1: expected Matrix Market, Harwell-Boeing"},
      {general, "f:1: the file is cut short before its sizes"},
      {general + "2 2 2\n1 1 1\n", "f:3: the file is cut short after 1 of its 2"},
      {general + "2 2 1\n1 1 1\n2 2 1\n", "f:4: there are more entries than the 1"},
      {general + "2 2 1\n3 1 1\n", "f:3: the index .3, 1. is out of range"},
      {general + "2 2 1\n1 1\n", "f:3: expected 'row column value' but found 2"},
      {general + "2 2 1\n1.5 1 1\n", "f:3: '1.5' is not a whole number"},
      {general + "2 2 1\n1 1 1x\n", "f:3: '1x' is not a number"},
      {general + "2 2 1\n1 1 NaN\n", "f:3: 'NaN' is not a finite number"},
      {general + "2 2 1\n1 1 1e999\n", "f:3: '1e999' is not a finite number"},
      {general + "2 2 1\n1 1 1,234\n", "f:3: the comma in '1,234' may mark decimals or thousands"},
      {general + "2 3 0\n", "f:2: the matrix is 2 by 3"},
      {general + "9000000000000 9000000000000 1\n", "f:2: a matrix of order 9000000000000 cannot fit"},
      {market("coordinate rational general\n"), "f:1: the word 'rational'"},
      {market("coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5\n"), "f:4: both .1, 2. and .2, 1. are given"},
      {"1 1 1\n0 0 1\n", "f:2: the index .0, 0. is out of range"},
      {"3 3 4\n1 1 4\n2 2 2\n", "f:1: this line may be an entry, or the sizes"},
      {boeing("RSE", ""), "f:3: the matrix is in elemental form"},
      {boeing("RSA", "(4I1) (4I1) (4F2.0)\n1345\n1223\n"), "f:6: the file is cut short: 4 values"},
      {boeing("RSA", "(4I1) (4I1) (4F2.0)\n1435\n"), "f:5: the column pointer 3 is out of range"},
      {boeing("RSA", "(4I1) (4I1) (4F2.0)\n1345\n1293\n"), "f:6: the index .9, "},
      {petsc_binary(4, {1, 1, 1, 1, 1}, {2}), "f: byte 24: the index .1, 2. is out of range"},
      {petsc_binary(4, {2, 2, -1}, {1, 2, 3}), "f: byte 16: the file is cut short"},
  };
  for (const auto& each : cases) EXPECT_ERROR(parsed(each.first), each.second);
}

TEST(FileFormats, MutatedFilesAreReadSoundlyOrRefusedInOneLine) {
  std::vector<std::string> samples = text_samples();
  for (const std::string& sample : binary_samples()) samples.push_back(sample);
  const std::string letters("0123456789 \n\r,.-+eD%(I\xFF\0", 24);
  Random random(11);
  Index read = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    std::string bytes = samples[trial % samples.size()];
    for (Index edits = random.integer(1, 3); edits > 0; --edits) {
      const Index at = random.integer(0, length(bytes)), removed = trial % 20 == 0 ? 999 : random.integer(0, 2);
      bytes.replace(at, removed, random.integer(0, trial % 7 == 0 ? 20 : 1),
                    letters[random.integer(0, length(letters) - 1)]);
    }
    try {
      const Sparse m = parse_matrix("f", bytes).matrix;
      for (const Entry& entry : m.entries) {
        ASSERT_TRUE(std::min(entry.row, entry.col) >= 0 && std::max(entry.row, entry.col) < m.order) << bytes;
        ASSERT_TRUE(std::isfinite(magnitude(entry.value))) << bytes;
      }
      ++read;
    } catch (const Failure& failure) {
      ASSERT_THAT(failure.what(), testing::MatchesRegex("f:( byte )?[0-9]+: [ -~]+")) << bytes;
    }
  }
  EXPECT_GT(read, 300);
}

}  // namespace
}  // namespace densesi::test
