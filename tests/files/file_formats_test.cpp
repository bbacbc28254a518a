// The file formats.
#include <cstring>

#include "files/bytes.hpp"
#include "matrix/indices.hpp"
#include "support/parsing.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;
using testing::IsEmpty;

std::string utf16(const std::string& bytes, bool big_endian) {
  std::string wide;
  for (char letter : bytes) wide += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return wide;
}

std::string petsc_binary(int width, const Indices& integers, const Reals& values, Index id = MAT_FILE_CLASSID) {
  std::string bytes;
  const auto append = [&](Index bits, int size) {
    for (int k = size - 1; k >= 0; --k) bytes += static_cast<char>(bits >> 8 * k);
  };
  append(id, width);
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

std::string octave(const std::string& name, const std::string& type, Index order, const std::string& rest) {
  const Index entries = std::count(rest.begin(), rest.end(), '\n');
  return text("# name: ", name, "\n# type: ", type, starts_with(type, "sparse") ? text("\n# nnz: ", entries) : "",
              "\n# rows: ", order, "\n# columns: ", order, "\n", rest, "\n\n");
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
      "1 1 4 % first\n#2,1,7\n2 1 -1.5! second\n#NOTE! a remark\n2,2,2,# third\n3 3 250\n",
      "Stiffness matrix;;\n;;\nrow;col;value\n1;1;4\n2;1;-1,5\n2;2;2\n3;3;250\n",
      "Value (N/m),Row index,Column index\n4,1,1\n-1.5,2,1\n2,2,2\n250,3,3\n",
      ",row,col,data\n0,1,1,4\n1,2,1,-1.5\n2,2,2,2\n3,3,3,250\n",
      "Pi\nj i k_ij\n1 1 4\n1 2 -1.5\n2 2 2\n3 3 250\n",
      "1 1; 4\n2 1; -1.5\n2 2; 2\n3 3; 250\n",
      "sep=|\n1|1|4\n2|1|-1.5\n2|2|2\n3|3|250\n",
      "\"1\",\"1\",\"4\"\n\"2\",\"1\",\"-1,5\"\n\"2\",\"2\",\"2\"\n\"3\",\"3\",\"250\"\n",
      "0 0 4\n1 0 -1.5\n1 1 2\n2 2 250\n",
      "3 3 4\n0 0 4\n1 0 -1.5\n1 1 2\n2 2 250\n",
      "-1,1, -1,1, 4.0\n7,2, -1,1, -1.5\n7,2, 7,2, 2.0\n12,1, 12,1, 2.5e+02\n",
      "4 -1.5 0\n-1.5 2 0\n0 0 250\n",
      "# savetxt\n4.0e+00,-1.5e+00,0.0e+00\n-1.5e+00,2.0e+00,0.0e+00\n0.0e+00,0.0e+00,2.5e+02\n",
      "4\t-1,5\t0\n-1,5\t2\t0\n0\t0\t250\n",
      "u v w\n4 -1,5 0\n-1,5 2 0\n0 0 250\n",
      ",node 1,node 2,node 3\nnode 1,4,-1.5,0\nnode 2,-1.5,2,0\nnode 3,0,0,250\n",
      "u1 4 -1,5 0\nu2 -1,5 2 0\nu3 0 0 250\n",
      ",0,1,2\n0,4,-1.5,0\n1,-1.5,2,0\n2,0,0,250\n",
      "0,1,2\n4,-1.5,0\n-1.5,2,0\n0,0,250\n",
      "dof;11;12;21\n11;4;-1,5;0\n12;-1,5;2;0\n21;0;0;250\n",
      "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",4,-1.5,0\n\"2\",-1.5,2,0\n\"3\",0,0,250\n",
      "# Created by Octave\n" + octave("K", "sparse matrix", 3, "1 1 4\n2 1 -1.5\n1 2 -1.5\n2 2 2\n3 3 250\n"),
      "# name: n\n# type: scalar\n3\n\n\n" + octave("K", "matrix", 3, " 4 -1.5 0\n -1.5 2 0\n 0 0 250\n"),
      "4,-1.5,\n-1.5,2,\n,,250\n",
      "name;u;v;w\nu;4;;\nv;-1,5;2;\nw;;;250\n",
      "\t11\t12\t21\n11\t4\t-1.5\n12\t-1.5\t2\n21\t\t\t250\n",
      "row,col,value,part,remark\n1,1,4,,\n2,1,-1.5,beam,\"a, b\"\n2,2,2,beam,c d\n3,3,250,7\n",
      "id;Column;Row;k (N/m);unit\n1;1;1;4;N/m\n2;1;2;-1,5;N/m\n3;2;2;2;N/m\n4;3;3;250;N/m\n",
      "i j value a b c d\n1 1 4 w x y z\n2 1 -1.5 w x y z\n2 2 2 w x y z\n3 3 250 w\n",
      std::string("$ punch\nDMIG    KAAX           0       6       2       0                       3\n"
                  "DMIG*   KAAX                           5               1\n"
                  "*                      5               1 4.000000000D+00\n"
                  "DMIG*   KAAX                           5               2\n"
                  "*                      5               1-1.500000000D+00\n"
                  "*                      5               2 2.000000000D+00\n"
                  "DMIG*   KAAX                         101               0\n"
                  "*                    101               0 2.500000000D+02\n"),
      std::string("BEGIN BULK\nDMIG    STIF    101                     101             2.5+2\nGRID    5\n"
                  "DMIG    STIF    5       1               5       1       4.              +A\n"
                  "+A      5       2       -1.5\ndmig\tSTIF\t5\t2\t\t5\t2\t2. $ last\nDMIG    STIF    0       6       "
                  "1\nENDDATA\n"),
      "DMIG,K,0,1,1\nDMIG,K,5,1,,5,1,4.,,+\n+,5,2,-1.5\nDMIG,K,5,2,,5,1,-1.5\n,5,2,2.\nDMIG,K,6,1,,6,1,250.\n",
      std::string("       3       3       6       2KAA     1P,5E16.9\n       1       1       2\n "
                  "4.000000000E+00-1.500000000E+00\n"
                  "       2       2       1\n 2.000000000E+00\n       3       0       3\n  196611\n 2.500000000D+02\n"
                  "       4       1       1\n 1.000000000E+00\n"),
      std::string(
          "#  HashMatrix Matrix (COO) 0x5a\n#    n       m        nnz     half     fortran   state  \n3 3 4 1 0 0 0 \n"
          "         0         0 4\n         1         0 -1.5\n         1         1 2\n         2         2 250\n"),
      std::string("# Sparse Matrix (Morse)  \n# first line: n m (is symmetic) nbcoef \n3 3 0  5\n"
                  "        1         1 4\n        1         2 -1.5\n        2         1 -1.5\n        2         2 2\n  "
                  "      3     "
                  "    3 250\n"),
      "3 3\t\n\t   4 -1.5   0\n\t -1.5   2   0\n\t   0   0 250\n\t",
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

TEST(FileFormats, TypesetBlanksAndSignsArePlainOnes) {
  EXPECT_EQ(parsed(replaced(text_samples()[0], "-", "\xE2\x88\x92")).entries(), the_matrix());
  EXPECT_EQ(parsed(replaced(text_samples()[0], " ", "\xC2\xA0")).entries(), the_matrix());
}

TEST(FileFormats, WhatPetscWritesIsRead) {
  const Dense m = Random(1).gaussian(5, 5);
  const ScratchFolder folder;
  const std::string path = folder / "mat";
  for (MatType type : {MATAIJ, MATDENSE}) {
    Owned<PetscViewer> viewer;
    set_options("-viewer_binary_skip_info");
    check(PetscViewerBinaryOpen(PETSC_COMM_SELF, path.c_str(), FILE_MODE_WRITE, viewer.receive()));
    check(PetscViewerPushFormat(viewer, PETSC_VIEWER_NATIVE));
    check(MatView(mat_of(m, type, PETSC_COMM_SELF), viewer));
    check(PetscViewerPopFormat(viewer));
    EXPECT_EQ(parsed(read_bytes(path)).entries(), m.entries());
  }
}

TEST(FileFormats, PatternsAndSkewMatricesKeepTheirMeaning) {
  const Scalars pattern = Dense::of_rows({{1, 1, 0}, {1, 1, 0}, {0, 0, 1}}).entries();
  EXPECT_EQ(parsed(market("coordinate pattern symmetric\n3 3 4\n1 1\n2 1\n2 2\n3 3\n")).entries(), pattern);
  EXPECT_EQ(parsed(boeing("PSA", "(4I1) (4I1)\n1345\n1223\n")).entries(), pattern);
  EXPECT_EQ(parsed(market("array integer skew-symmetric\n2 2\n7\n")).entries(),
            Dense::of_rows({{0, -7}, {7, 0}}).entries());
}

TEST(FileFormats, ComplexDataNeedsAComplexBuild) {
  for (const std::string& sample :
       {market("array complex hermitian\n3 3\n1 0\n2 3\n0 0\n1 0\n0 0\n1 0\n"),
        boeing("CHA", "(4I1) (4I1) (8F2.0)\n1345\n1223\n1.0.2.3.1.0.1.0.\n"),
        std::string("(1+0j) (2.0e+00-3.0e+00j)\n(2+3j) (1+0j)\n"), std::string("1,2-3i\n2+3i,1\n"),
        std::string("1 1 1\n2 1 2+3i\n"), octave("H", "complex matrix", 2, "(1,0) (2,-3)\n(2,3) (1,0)\n"),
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
      {general + "2 2 1\n0 0 1\n", "f:3: the index .0, 0. is out of range"},
      {"1 1 1\n0 0 0\n", "f:2: the index .0, 0. is out of range"},
      {general + "2 2 1\n1 1 1.#INF\n", "f:3: '1.#INF' is not a number"},
      {"#DIV/0!,1,4\n2,2,5\n", "f:1: '#DIV/0!' is not a number"},
      {"1,1,4\n#N/A,#N/A,#N/A\n", "f:2: '#N/A' is not a number"},
      {"1,1,50%\n2,2,25%\n", "f:1: '50%' is not a number"},
      {"1;1;50 %\n2;2;25\n", "f:1: '50 %' is not a number"},
      {"1;1;2.500\n2;1;-0,5\n", "f:2: '-0,5' has a comma, but '2.500' in line 1 has a point"},
      {"1;1;1 234 567\n2;2;5\n", "f:1: '1 234 567' is not a number"},
      {"1 1 1,234,567\n2 2 2,345,678\n", "f:1: '1,234,567' is not a number"},
      {"l,1,4\n2,2,5\n3,3,6\n4,4,7\n", "f:1: 'l' is not a number"},
      {"1 1 4 kN\n2 2 5\n3 3 6\n4 4 7\n", "f:1: expected 'row column value' but found 4"},
      {"1 1 2\n1 2 2\n2 2 3\n", "f:1: these lines may be a table of order 3 or a list"},
      {"4 1 2\n3 5 1\n1 2 6\n", "f:1: these lines may be a table of order 3 or a list"},
      {"4,1,0,0\n1,4,1,0\n0,1,4,1\n", "f:3: the file has 3 rows and 4 columns"},
      {"4 1 0 0\n1 4 1 0\n0 1 4 1\n0 1 4\n", "f:4: expected 4 numbers but found 3"},
      {"4 1 0 0 0\n1 4 1 0 0\n0 1 4 1 0\n", "f:1: these 3 rows are no square table"},
      {",-1,0,0\n-1,4,-1,0\n0,-1,4,-1\n0,0,-1,4\n", "f:1: the entry .1, 1. is blank, but other zeros are written out"},
      {"about 4,-1,0,0\n-1,4,-1,0\n0,-1,4,-1\n0,0,-1,4\n", "f:1: 'about 4' is not a number"},
      {",v,u\nu,1.5,2\nv,2,1.5\n", "the same labels in different orders"},
      {replaced(octave("K", "sparse matrix", 2, "1 1 4\n2 2 5\n"), "2 2 5\n", ""),
       "f:1: the matrix 'K' has 1 lines, and should have 2"},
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

TEST(FileFormats, SmallTablesAreToldFromLists) {
  EXPECT_EQ(parsed("2 1 1\n1 2 1\n1 1 2\n").entries(), Dense::of_rows({{2, 1, 1}, {1, 2, 1}, {1, 1, 2}}).entries());
  EXPECT_EQ(parsed("1 0 0\n0 1 0\n0 0 1\n").entries(), Dense::identity(3).entries());
  EXPECT_EQ(parsed("1 1 4\n2 2 5\n3 3 6\n").entries(), Dense::diagonal({4, 5, 6}).entries());
  EXPECT_EQ(parsed("Two masses\n1 1 4\n2 2 5\n").entries(), Dense::diagonal({4, 5}).entries());
  EXPECT_EQ(parsed("1,1, 1,1, 1\n1,2, 1,2, 2\n2,1, 2,1, 3\n2,2, 2,2, 4\n3,1, 3,1, 5\n").entries(),
            Dense::diagonal({1, 2, 3, 4, 5}).entries());

  // The ways out that the refusals name.
  const Scalars list = Dense::of_rows({{2, 2}, {2, 3}}).entries();
  EXPECT_EQ(parsed("row column value\n1 1 2\n1 2 2\n2 2 3\n").entries(), list);
  EXPECT_EQ(parsed("1 1 2.0\n1 2 2.0\n2 2 3.0\n").entries(), list);
  EXPECT_EQ(parsed("a 1 1 2\nb 1 2 2\nc 2 2 3\n").entries(),
            Dense::of_rows({{1, 1, 2}, {1, 2, 2}, {2, 2, 3}}).entries());
  EXPECT_EQ(parsed("row column value\n2 2 3\n1 1 2\n2 1 2\n").entries(), list);
}

// Whole numbers are the hard case, since they may be indices or labels too.
TEST(FileFormats, ARandomTableIsReadRightOrCalledAmbiguous) {
  Random random(5);
  Index refused = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Index n = 2 + trial % 5, style = random.integer(0, 4);
    const char separator = " ,;\t"[random.integer(0, 3)];
    Dense m(n, n);
    std::string header, rows;
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j <= i; ++j) m(i, j) = m(j, i) = static_cast<Real>(random.integer(0, 3) + (i == j ? 3 : 0));
    }
    for (Index i = 0; i < n; ++i) {
      header += text(separator, style == 3 ? "" : "u", i);
      rows += style < 2 ? "" : text(style == 2 ? "u" : "", i, separator);
      for (Index j = 0; j < n; ++j) rows += text(std::real(m(i, j)), j + 1 < n ? separator : '\n');
    }
    const std::string bytes = style == 0 ? rows : text(header, "\n", rows);
    const std::string failure = failure_of([&] { EXPECT_EQ(parsed(bytes).entries(), m.entries()) << bytes; });
    if (failure.empty()) continue;
    EXPECT_THAT(failure, ContainsRegex("may be a table")) << bytes;
    ++refused;
  }
  EXPECT_LT(refused, 30);
}

TEST(FileFormats, OctaveStatesSizeAndKind) {
  EXPECT_EQ(parsed(octave("M", "sparse matrix", 3, "1 1 4\n")).entries(), Dense::diagonal({4, 0, 0}).entries());
  EXPECT_EQ(parsed(octave("M", "diagonal matrix", 2, "4\n5\n")).entries(), Dense::diagonal({4, 5}).entries());
}

TEST(FileFormats, WhatIsAssumedIsNoted) {
  const std::string head = market("array real general\n1 1\n");
  EXPECT_THAT(notes_on(head + "2.5"), ElementsAre(ContainsRegex("f:3: .* '2.5', so it may be cut short")));
  EXPECT_THAT(notes_on(head + "2.5\n"), IsEmpty());
  EXPECT_THAT(notes_on(head + "2.5\n% 2024"), IsEmpty());
  EXPECT_THAT(notes_on("1 1 4\n0 0 5\n"), ElementsAre(ContainsRegex("f:2: .* counted from 0")));
  EXPECT_THAT(notes_on("1;1;2.500\n"), ElementsAre(ContainsRegex("f:1: .* decimals, not thousands")));
  EXPECT_THAT(notes_on("Model 7\n1 1 4.5\n"), ElementsAre("f:1: 'Model 7' is skipped as a title"));
  EXPECT_THAT(notes_on("Stiffness\nrow,col,value\n1,1,4\n"), IsEmpty());
}

TEST(FileFormats, ForeignFormatsAreNamedWithAWayOut) {
  const std::string zeros(24, '\0'), zip = "PK\x03\x04" + zeros;
  const std::pair<std::string, const char*> cases[] = {
      {"\x93NUMPY\x01" + zeros, "NumPy .npy file.*numpy.load"},
      {zip + "indices.npy", "NumPy .npz file.*load_npz"},
      {zip + "K.npy", "NumPy .npz file.*numpy.load"},
      {"MATLAB 5.0 MAT-file" + zeros, "MATLAB MAT file.*loadmat"},
      {"MATLAB 7.3 MAT-file" + zeros, "version 7.3.*-v7"},

      {zip + "[Content_Types].xml", "Excel.*CSV"},
      {zip + "K.mtx", "zip archive.*unzip"},
      {"BZh91AY&SY", "bzip2 -dk"},
      {"\xFD\x37zXZ" + zeros, "xz -dk"},
      {"K.mtx" + std::string(252, '\0') + "ustar", "tar -xf"},
      {"\x7F\x45LF" + zeros, "binary data in no known format"},
  };
  for (const auto& each : cases) EXPECT_ERROR(parsed(each.first), each.second);
}

TEST(FileFormats, AnEndlessLineIsRefused) {
  EXPECT_ERROR(read_bytes("/dev/zero"), "/dev/zero: a line is longer than 10 MB");
}

TEST(FileFormats, OneFileMayHoldBothMatrices) {
  const std::string a = petsc_binary(4, {2, 2, -1}, {4, 1, 1, 4}), b = petsc_binary(4, {2, 2, 1, 1, 0, 0}, {7});
  const std::string load = petsc_binary(4, {2}, {1, 1}, VEC_FILE_CLASSID);
  const std::string variables = octave("K", "matrix", 2, "4 1\n1 4\n") + octave("M", "sparse matrix", 2, "1 1 7\n");
  for (const FilePencil& pencil :
       {pencil_of(a + b), pencil_of(text(a, load, b), text(a, load, b)), pencil_of(variables, variables)}) {
    EXPECT_EQ(Dense(pencil.a).entries(), Dense::of_rows({{4, 1}, {1, 4}}).entries());
    EXPECT_EQ(Dense(pencil.b.value()).entries(), Dense::diagonal({7, 0}).entries());
    EXPECT_THAT(pencil.notes, ElementsAre(ContainsRegex("is taken as A and")));
  }
  EXPECT_FALSE(pencil_of(a + load).b);
  EXPECT_EQ(Dense(pencil_of(a + b, "1 1 2\n2 2 3\n").b.value()).entries(), Dense::diagonal({2, 3}).entries());
  EXPECT_ERROR(pencil_of(variables), "Give it as both -f1 and -f2 to take 'K' as A and 'M' as B");
  EXPECT_ERROR(pencil_of(a + b + b), "holds 3 matrices");
  EXPECT_ERROR(pencil_of((a + b).substr(0, a.size() + b.size() - 1)), "cut short");
}

// In each B the first unknown has no entry.
TEST(FileFormats, TwoFilesNumberTheirUnknownsAlike) {
  const std::string from_zero = "0 0 1.0\n1 1 2.0\n2 2 3.0\n", abaqus = "1,3, 1,3, 1.0\n5,1, 5,1, 2.0\n5,3, 5,3, 3.0\n";
  for (const FilePencil& pencil : {pencil_of(from_zero, "1 1 5\n2 2 6\n"), pencil_of(from_zero, "2 2 5\n3 3 6\n"),
                                   pencil_of(abaqus, "5,1, 5,1, 5.0\n5,3, 5,3, 6.0\n")}) {
    EXPECT_EQ(Dense(pencil.a).entries(), Dense::diagonal({1, 2, 3}).entries());
    EXPECT_EQ(Dense(pencil.b.value()).entries(), Dense::diagonal({0, 5, 6}).entries());
  }
  EXPECT_ERROR(pencil_of("u 2 -1\nv -1 3\n", "v 1 0\nu 0 2\n"), "the labels are those of .* in another order");
}

TEST(FileFormats, OnlyAListOfMassesMayEndEarly) {
  const FilePencil pencil = pencil_of(text_samples()[0], "1 1 5\n");
  EXPECT_EQ(Dense(pencil.b.value()).entries(), Dense::diagonal({5, 0, 0}).entries());
  EXPECT_THAT(pencil.notes, ElementsAre(ContainsRegex("b: the last index is 1; .* get no mass")));
  EXPECT_ERROR(pencil_of(text_samples()[0], "5\n"), "b: the matrix has order 1, but .* has order 3");
  EXPECT_ERROR(read_pencil("absent.mtx", ""), "absent.mtx: cannot open");
}

TEST(FileFormats, OnlyClearlyRoundedDigitsCountAsAnError) {
  const auto error_of = [](const char* format, const Reals& diagonal) {
    std::string bytes;
    for (Index i = 0; i < length(diagonal); ++i)
      bytes += text(i + 1, " ", i + 1, " ", formatted(format, diagonal[i]), "\n");
    return first_matrix(bytes).rounding.relative;
  };
  const Reals thirds{2, -0.5, 100 / 3.0, 200 / 3.0, 400 / 3.0, 500 / 3.0, 700 / 3.0, 800 / 3.0};
  EXPECT_DOUBLE_EQ(error_of("%g", thirds), 5e-6);
  EXPECT_DOUBLE_EQ(error_of("%.5g", thirds), 5e-5);
  EXPECT_EQ(error_of("%.4g", thirds), 0);
  Reals roots;
  for (int k = 2; k < 30; ++k) roots.push_back(std::sqrt(k));
  EXPECT_DOUBLE_EQ(error_of("%.4g", roots), 5e-4);
  EXPECT_DOUBLE_EQ(error_of("%.13e", thirds), 5e-14);
  EXPECT_DOUBLE_EQ(error_of("%.8f", thirds), 5e-9 / 0.5);
  EXPECT_EQ(error_of("%.17g", thirds), 0);
  const Reals eight_digits{98143.703, 1.2345679e-5, -7654.3211, 0.99999999, 31415.927, 2};
  for (const char* format : {"%.8g", "%.16g", "%.17g", "%.18e"}) EXPECT_DOUBLE_EQ(error_of(format, eight_digits), 5e-8);
  EXPECT_EQ(error_of("%.6e", {2, -0.5, 3, 1e30, 12.5}), 0);
  EXPECT_EQ(error_of("%.12e", {1234.56, 2345.67, 3456.78, 4567.89}), 0);
  EXPECT_EQ(error_of("%.15g", {1234567, 2345678, 3456789, 4567891}), 0);
  EXPECT_EQ(error_of("%.15g", {1.000001, 2.000001, 3.000001, 4.000001}), 0);
  EXPECT_EQ(error_of("%.15g", {129 / 128.0, 131 / 128.0, 133 / 128.0, 135 / 128.0}), 0);
  EXPECT_EQ(error_of("%.15g", {9.80665, 9.80665, 9.80665, 9.80665, 2}), 0);
}

TEST(FileFormats, MutatedFilesAreReadSoundlyOrRefusedInOneLine) {
  std::vector<std::string> samples = text_samples();
  for (const std::string& sample : binary_samples()) samples.push_back(sample);
  const std::string letters("0123456789 \n\r,.-+eD%(I#\";\xFF\0", 27);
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
      const Sparse m = first_matrix(bytes).matrix;
      for (const Entry& entry : m.entries) {
        ASSERT_TRUE(std::min(entry.row, entry.col) >= 0 && std::max(entry.row, entry.col) < m.order) << bytes;
        ASSERT_TRUE(std::isfinite(magnitude(entry.value))) << bytes;
      }
      ++read;
    } catch (const Failure& failure) {
      ASSERT_THAT(failure.what(), testing::MatchesRegex("f:(( byte )?[0-9]+:)? [ -~]+")) << bytes;
    }
  }
  EXPECT_GT(read, 300);
}

}  // namespace
}  // namespace densesi::test
