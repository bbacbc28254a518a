// The exports of Nastran, FreeFEM and spreadsheets.
#include "base/sizes.hpp"
#include "support/parsing.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;

// A symmetric matrix with one term for each of the points 7, 8, ...
std::string dmig(const std::string& name, const Reals& diagonal) {
  std::string cards = text("DMIG,", name, ",0,6,2,0\n");
  for (Index i = 0; i < length(diagonal); ++i) {
    if (diagonal[i] != 0) cards += text("DMIG,", name, ",", 7 + i, ",3,,", 7 + i, ",3,", diagonal[i], "\n");
  }
  return cards;
}

// As OUTPUT4 writes it: with dense columns (0), or in strings whose starts have one integer or, for BIGMAT, two.
std::string op4(const char* name, const Dense& m, int integers = 0, int words = 2) {
  const int parts = kComplex ? 2 : 1, rows = static_cast<int>(m.rows()), cols = static_cast<int>(m.cols());
  std::string bytes =
      formatted("%8d%8d%8d%8d%-8s1P,3E23.16\n", cols, integers == 2 ? -rows : rows, 2, words + 2 * (parts - 1), name);
  for (int j = 0; j < cols; ++j) {
    std::string column;
    int total = 0;
    for (int first = 0, end = 0; first < rows; first = end + 1) {
      for (end = first; end < rows && (integers == 0 || m(end, j) != Scalar(0));) ++end;
      const int count = (end - first) * parts;
      if (count == 0) continue;
      if (integers == 1) column += formatted("%8d\n", first + 1 + 65536 * (count * words + 1));
      if (integers == 2) column += formatted("%8d%8d\n", count * words + 1, first + 1);
      total += integers == 0 ? count : count * words + integers;
      for (int k = 0; k < count; ++k) {
        const Scalar value = m(first + k / parts, j);
        column += formatted("%23.16E", k % parts == 0 ? std::real(value) : std::imag(value)) +
                  (k % 3 == 2 || k + 1 == count ? "\n" : "");
      }
    }
    if (total > 0) bytes += formatted("%8d%8d%8d\n", j + 1, integers == 0 ? 1 : 0, total) + column;
  }
  return bytes + formatted("%8d%8d%8d\n 1.0000000000000000E+00\n", cols + 1, 1, 1);
}

void expect_diagonals(const FilePencil& pencil, const Reals& a, const Reals& b) {
  EXPECT_EQ(Dense(pencil.a).entries(), Dense::diagonal(a).entries());
  EXPECT_EQ(Dense(pencil.b.value_or(Sparse{})).entries(), Dense::diagonal(b).entries());
}

TEST(FileFormats, EachLayoutOfOp4GivesARandomMatrixBack) {
  Random random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const Index n = random.integer(1, 9);
    Dense m = random.gaussian(n, n);
    for (Index k = 0; k < n * n; ++k) m(random.integer(0, n - 1), random.integer(0, n - 1)) = 0;
    const std::string loads = op4("PG", random.gaussian(n + 1, 1), trial % 3),
                      bytes = op4("KGG", m, trial % 3, 1 + trial % 2);
    EXPECT_EQ(parsed(loads + bytes).entries(), m.entries()) << bytes;
    EXPECT_ERROR(parsed(bytes.substr(0, bytes.rfind('\n', bytes.size() - 30))), "cut short in the matrix 'KGG'");
  }
}

TEST(FileFormats, NastransNamesTellStiffnessFromMass) {
  const std::string loads = "DMIG,PAX,0,9,2,0,,,1\nDMIG,PAX,1,0,,7,3,1.\n";
  const std::string damping = "DMIG,K4AAX,0,1,4,0\nDMIG,K4AAX,7,3,,7,3,1.,2.\n";
  const std::string punch = dmig("MAAX", {0, 5}) + loads + damping + dmig("KDAAX", {-1, 1}) + dmig("KAAX", {2, 3});
  const std::string both = op4("MXX", Dense::diagonal({0, 5})) + op4("KXX", Dense::diagonal({2, 3}));
  for (const FilePencil& pencil :
       {pencil_of(punch), pencil_of(punch, punch), pencil_of(punch, punch + "\n"), pencil_of(both)}) {
    expect_diagonals(pencil, {2, 3}, {0, 5});
    EXPECT_THAT(pencil.notes, testing::Contains(ContainsRegex("'K(AA|X)X' is taken as A")));
  }
  EXPECT_THAT(pencil_of(punch).unknowns.dofs, ElementsAre(NodeAndDof(7, 3), NodeAndDof(8, 3)));
  expect_diagonals(pencil_of(punch, punch, "", ":kdaax"), {2, 3}, {-1, 1});
  expect_diagonals(pencil_of(punch, "", ":KAAX"), {2, 3}, {});
  EXPECT_ERROR(pencil_of(punch, "", ":KGG"),
               "0 square matrices named 'KGG'. It holds 'MAAX', 'K4AAX', 'KDAAX', 'KAAX'");
  EXPECT_ERROR(pencil_of(punch + dmig("KGG", {1, 1})), "holds 5 matrices .*Choose one as .*a:NAME");
  if (!kComplex) {
    EXPECT_ERROR(pencil_of(punch, "", ":K4AAX"), "a:6: the data is complex");
  }
}

TEST(FileFormats, ComplexTermsOfExportsKeepTheirMeaning) {
  const std::string freefem = "#  HashMatrix Matrix (COO)\n1 1 1 0 0 0 0\n0 0 (3,4)\n";
  for (const std::string& bytes : {std::string("DMIG,K,0,1,4,0\nDMIG,K,1,1,,1,1,3.,4.\n"),
                                   std::string("DMIG,K,0,1,4,0,1\nDMIG,K,1,1,,1,1,5.,53.13010235415598\n"), freefem,
                                   std::string("row,col,real,imag\n1,1,3,4\n")}) {
    if (kComplex) {
      EXPECT_LT(std::abs(Dense(pencil_of(bytes).a)(0, 0) - from_parts(3, 4)), 1e-14) << bytes;
    } else {
      EXPECT_ERROR(pencil_of(bytes), "the data is complex");
    }
  }
}

TEST(FileFormats, DamagedExportsAreRefused) {
  const std::string head = "DMIG,K,0,6,2,0\n", morse = "# Sparse Matrix (Morse)\n";
  const std::string columns = "       2       2       1       2K       1P,5E16.9\n";
  const std::pair<std::string, const char*> cases[] = {
      {head + "DMIG,K,1,1,,2,1,5.\nDMIG,K,2,1,,1,1,5.\n", "a:3: both .* are given"},
      {head + "DMIG,K,1,1,,1,7,5.\n", "a:2: point 1 with component 7"},
      {head + "DMIG,K,1,1,,1,1,5.,6.\n", "a:2: this term has two parts"},
      {head + "DMIG*   K                              1               1\n", "a:2: this column has no term"},
      {head + "DMIG K 1 1 1 1 5.\n", "a:2: the fields of DMIG must be"},
      {head + "DMIG,M,1,1,,1,1,5.\n", "a:2: the matrix 'M' has no header"},
      {head + head, "a:2: the matrix 'K' has a second header"},
      {"DMIG,P,0,9,2,0\n", "no DMIG matrix of this file is square"},
      {columns + "       1       2       2\n", "a:2: 2 numbers from row 2 of column 1 do not fit"},
      {columns + "       1       1       2\n 1.0E+00\n       2       2       1\n",
       "a:4: expected 2 values for column 1"},
      {morse + "2 2 0 2\n1 1 4\n", "a:3: the file is cut short after 1 of its 2"},
      {morse + "2 2 0 1\n1 1 4\n2 2 4\n", "a:4: there are more entries"},
      {"name;u;v\nu;2 400,5;\nv;;7\n", "a:2: '2 400,5' is not a number"},
      {"2.5,,\n,3.5,\n,,n.a.\n", "a:[0-9]: "},
      {"i,j,K,M\n1,1,4.5,2.5\n", "a:2: it is not clear which column holds the entries"},
      {"row,col,value,unit\n1,1,4,5,N\n", "a:2: the header has 4 fields, but there are 5"},
      {"4,-1,,\n-1,4,-1,\n,,4,-1\n,,-1,4\n", "a:3: the entry .3, 2. is blank, but its mirror image is not"},
  };
  for (const auto& each : cases) EXPECT_ERROR(pencil_of(each.first), each.second);
}

TEST(FileFormats, ARandomTableWithBlankZerosIsReadRight) {
  Random random(8);
  for (int trial = 0; trial < 400; ++trial) {
    const Index n = 3 + trial % 5, style = random.integer(0, 4);
    const char separator = ",;\t"[random.integer(0, 2)];
    Dense m(n, n);
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j <= i; ++j)
        m(i, j) = m(j, i) = random.integer(0, 1) == 0 ? 0 : static_cast<Real>(random.integer(-9, 9)) + 0.5;
    }
    m(0, 0) = m(2, 2) = 7.5, m(2, 0) = m(0, 2) = 0;
    if (trial % 2 == 0) m = m.padded(n + 1);  // an unknown without mass
    const bool above = style == 1 || style >= 3, beside = style >= 2;
    const char* prefix = style == 4 ? "" : "u";
    std::string bytes;
    for (Index j = 0; above && j < m.rows(); ++j)
      bytes += text(j > 0 || beside ? text(separator) : "", prefix, j, j + 1 == m.rows() ? "\n" : "");
    for (Index i = 0; i < m.rows(); ++i) {
      if (beside) bytes += text(prefix, i, separator);
      for (Index j = 0; j < m.rows(); ++j)
        bytes += text(m(i, j) == Scalar(0) ? "" : text(std::real(m(i, j))), j + 1 < m.rows() ? separator : '\n');
    }
    SCOPED_TRACE(bytes);
    const FileMatrix table = first_matrix(bytes);
    ASSERT_EQ(Dense(table.matrix).entries(), m.entries());
    ASSERT_EQ(length(table.labels), style == 0 ? 0 : m.rows());
  }
}

TEST(FileFormats, BlankRowsAreUnknownsOnlyInsideTheTable) {
  EXPECT_EQ(parsed("Mass,,\n,u,v,w\nu,,,\nv,,2,\nw,,,3\n").entries(), Dense::diagonal({0, 2, 3}).entries());
  EXPECT_EQ(parsed("name,u,v\nu,2,\nv,,\n").entries(), Dense::diagonal({2, 0}).entries());
  EXPECT_EQ(parsed(",,\n,4.5,1\n,1,4.5\n").entries(), Dense::of_rows({{4.5, 1}, {1, 4.5}}).entries());
  EXPECT_EQ(parsed("4,1,,1\n1,4,1,\n,1,4,1\n1,,1,4\n")(3, 0), Scalar(1));  // three fields in each line, as in a list
  EXPECT_THAT(notes_on("2,\n,3\n"), ElementsAre("f:1: the blank cells of this table of order 2 are taken as zeros"));
}

TEST(FileFormats, CalculixNamesItsUnknownsInAFileBeside) {
  const ScratchFolder folder;
  write_file(folder / "job.sti", "1 1 4.0\n2 2 5.0\n");
  write_file(folder / "job.dof", "12.1\n12.3\n");
  EXPECT_THAT(read_pencil(folder / "job.sti", "").unknowns.dofs, ElementsAre(NodeAndDof(12, 1), NodeAndDof(12, 3)));
  write_file(folder / "job.dof", "12.1\n");
  const FilePencil pencil = read_pencil(folder / "job.sti", "");
  EXPECT_TRUE(pencil.unknowns.dofs.empty());
  EXPECT_THAT(pencil.notes, ElementsAre(ContainsRegex("names 1 unknowns, .* so it is not used")));
}

TEST(FileFormats, TheDeckTellsWhichNodesCalculixHasAdded) {
  const ScratchFolder folder;
  const auto read = [&] { return read_pencil(folder / "job.sti", ""); };
  write_file(folder / "job.sti", "1 1 4.0\n2 2 5.0\n3 3 6.0\n4 4 7.0\n");
  write_file(folder / "job.dof", "1.3\n1.3\n2.1\n9.3\n");
  EXPECT_THAT(read().unknowns.doubt, ContainsRegex("no readable .inp file"));
  write_file(folder / "job.inp", "*NODE\n1, 0\n2, 0\n*RIGID BODY, REF NODE=1, ROT NODE=2\n");
  EXPECT_THAT(read().unknowns.axes, ElementsAre(3, 3, 4, 0));
  EXPECT_EQ(read().unknowns.doubt, "");
  EXPECT_THAT(read().unknowns.rotation_doubt, ContainsRegex("repeats its labels"));
  write_file(folder / "job.inp", "*NODE\n1, 0\n3, 0\n");
  EXPECT_THAT(read().unknowns.doubt, ContainsRegex("has no node 2"));
  write_file(folder / "job.mas", "1 1 4.0\n");
  EXPECT_THAT(read().notes.back(), ContainsRegex("job.mas lies beside"));
}

TEST(FileFormats, SizesAreReadable) {
  EXPECT_EQ(readable_size(2.56e12), "2.6 TB");
  EXPECT_EQ(readable_size(9.997e8), "1.0 GB");
  EXPECT_EQ(readable_size(4.2e8), "420 MB");
  EXPECT_ERROR(parsed("%%MatrixMarket matrix coordinate real general\n6400000000 6400000000 1\n"), "at least 2.6 TB");
}

TEST(FileFormats, PlaceholdersAndRecoveryMatricesAreNeitherStiffnessNorMass) {
  const Dense k = Dense::diagonal({2, 3}), m = Dense::diagonal({0, 5}), none(1, 1);
  const std::string others = op4("KASMX", none) + op4("MASMX", none) + op4("MEF1", Dense::diagonal({1, 1, 1}));
  expect_diagonals(pencil_of(others + op4("MASS", m) + op4("KAA", k)), {2, 3}, {0, 5});
  expect_diagonals(pencil_of(op4("KAA", k) + op4("MUG1", k) + op4("MAA", m) + others), {2, 3}, {0, 5});
  expect_diagonals(pencil_of(op4("KAA", k) + op4("MAA", none)), {2, 3}, {});
  EXPECT_THAT(pencil_of(op4("KAA", k) + op4("MAA", none)).notes, ElementsAre(ContainsRegex("but 'KAA' are empty")));
  expect_diagonals(pencil_of(op4("KAA", none) + op4("MAA", Dense::diagonal({4}))), {0}, {4});
  expect_diagonals(pencil_of(op4("KAA", k) + op4("MAA", none), "", ":MAA"), {0}, {});
}

TEST(FileFormats, ANameThatComesTwiceIsNumbered) {
  const std::string bytes = op4("KAA", Dense::diagonal({2, 3})) + op4("KAA", Dense::diagonal({4, 5}));
  expect_diagonals(pencil_of(bytes, bytes, ":KAA", ":KAA#2"), {2, 3}, {4, 5});
  EXPECT_THAT(pencil_of(bytes, "", ":KAA").notes, ElementsAre(ContainsRegex("the first is read. The next is KAA#2")));
}

TEST(FileFormats, AnOp4HeaderMayHaveWideIntegers) {
  const std::string loads =
      "               2      -100000001       2       2LOADS   1P,3E23.16|I16\n"
      "       110000001       1\n 2.5E+00\n       3       1       1\n 1.0E+00\n";
  EXPECT_EQ(parsed(loads + op4("K", Dense::diagonal({2, 3}))).entries(), Dense::diagonal({2, 3}).entries());
}

TEST(FileFormats, OnlyRoundingIsAveragedOutOfASymmetricOp4) {
  const auto read = [](Real lower) {
    std::string bytes = op4("K", Dense::of_rows({{1e9, 0, 0}, {0, 1e-7, 3e-8}, {0, lower, 1e-7}}));
    return parsed(bytes.replace(23, 1, "6"));
  };
  EXPECT_EQ(read(-3e-8)(2, 1), Scalar(0));
  EXPECT_EQ(read(-3e-8)(1, 2), Scalar(0));
  EXPECT_EQ(read(50)(2, 1), Scalar(50));
}

TEST(FileFormats, BulkDataEndsAtEnddata) {
  for (const char* end : {"ENDDATA\n", "ENDDATA 5e3a9c1b\n", "   enddata\n", "\tENDDATA\n", "ENDDATA,\n"})
    EXPECT_EQ(parsed(dmig("K", {2}) + end + "DMIG,K,9,3,,9,3,1.\n").entries(), Scalars{2}) << end;
}

TEST(FileFormats, AHalfMatrixOfFreeFemIsHermitian) {
  const std::string bytes = text("#  HashMatrix Matrix (COO)\n2 2 1 1 0 0 0\n1 0 (3,", kComplex ? 4 : 0, ")\n");
  EXPECT_EQ(parsed(bytes)(0, 1), from_parts(3, -4));
}

TEST(FileFormats, ASubstructureIsReadAsEitherProgramWritesIt) {
  const std::string matrices =
      "*MATRIX,TYPE=STIFFNESS\n 1.,\n 0., 2.,\n 0., 0., 3.,\n 0., 0., 0., 4.\n -1., 0., 0., 0.\n 5.,\n"
      "*Matrix, type=MASS\n 6.,\n 0., 0.,\n 0., 0., 0.,\n 0., 0., 0., 0.\n 0., 0., 0., 0.\n 7.,\n";
  const std::string
      abaqus = "**\n*USER ELEMENT, NODES=  3, LINEAR\n** ELEMENT NODES\n**  8,  4,\n** -1\n 1, 3\n 3, 1\n",
      calculix =
          "**\n*USER ELEMENT,NODES= 5,LINEAR\n** ELEMENT NODES\n** 8, 8, 4, 4, -1,\n 1\n 2, 3\n 3, 1\n 4, 3\n 5, 1\n";
  for (const std::string& element : {abaqus, calculix}) {
    const FilePencil pencil = pencil_of(element + matrices);
    Dense k = Dense::diagonal({5, 3, 4, 1, 2});
    k(0, 3) = k(3, 0) = -1;
    EXPECT_EQ(Dense(pencil.a).entries(), k.entries());
    EXPECT_EQ(Dense(pencil.b.value()).entries(), Dense::diagonal({7, 0, 0, 6, 0}).entries());
    EXPECT_EQ(pencil.unknowns.dofs, (std::vector<NodeAndDof>{{-1, 1}, {4, 1}, {4, 3}, {8, 1}, {8, 3}}));
    EXPECT_ERROR(pencil_of(element + replaced(matrices, " 7.,\n", "")), "cut short after 14 of its 15");
    EXPECT_ERROR(pencil_of(element + matrices + "1.\n"), "more values than the 15");
    EXPECT_ERROR(pencil_of(replaced(element, "8,", "4,") + matrices), "twice");
  }
}

TEST(FileFormats, ASuperelementMayGiveEachPairInEitherTriangle) {
  const std::string once = "1,1,1,1,2\n1,1,3,1,-1\n3,1,3,1,2\n3,1,2,1,-1\n2,1,2,1,2\n";
  EXPECT_EQ(parsed(once).entries(), Dense::of_rows({{2, 0, -1}, {0, 2, -1}, {-1, -1, 2}}).entries());
  EXPECT_EQ(parsed(once + "3,1,1,1,-4.5\n").entries(),
            Dense::of_rows({{2, 0, -1}, {0, 2, 0}, {-4.5, -1, 2}}).entries());
}

TEST(FileFormats, EachSmallFieldHasItsOwnDigits) {
  const std::pair<const char*, Real> fields[] = {{"1234.567", 5e-4}, {"1.2346+7", 5e2}, {"-1.234+7", 5e3},
                                                 {"-123.457", 5e-4}, {"1.23+7", 5e2},   {".0012346", 5e-8},
                                                 {"7.654+11", 5e7}};
  std::string cards = "DMIG,K,0,6,1,0\n";
  for (const auto& field : fields)
    cards += text("DMIG,K,", &field - fields + 1, ",1,,", &field - fields + 1, ",1,", field.first, "\n");
  const Rounding rounding = first_matrix(cards).rounding;
  for (const auto& [field, error] : fields)
    EXPECT_NEAR(rounding.error_of(parse_real(field).value()), error, 1e-9 * error) << field;
  EXPECT_NEAR(rounding.relative, 5e3 / 1.234e7, 1e-12);
}

TEST(FileFormats, EachMatrixOfAFileHasItsOwnDigits) {
  const auto printed = [](const char* name, const char* format) {
    std::string cards = text("DMIG,", name, ",0,6,2,0\n");
    for (int k = 1; k <= 6; ++k)
      cards += text("DMIG,", name, ",", k, ",1,,", k, ",1,", formatted(format, k / 7.0), "\n");
    return cards;
  };
  const FilePencil pencil = pencil_of(printed("K", "%.9E") + printed("M", "%.4E"));
  EXPECT_DOUBLE_EQ(pencil.rounding_a.relative, 5e-10);
  EXPECT_DOUBLE_EQ(pencil.rounding_b.relative, 5e-5);
}

}  // namespace
}  // namespace densesi::test
