// Files of directions.
#include "files/directions.hpp"

#include "support/parsing.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

using testing::ContainsRegex;
using testing::ElementsAre;

std::vector<Scalars> directions(const std::string& bytes, const Unknowns& unknowns = {{"u", "v", "w"}, {}}) {
  std::vector<std::string> notes;
  return parse_directions("f", bytes, 3, unknowns, notes);
}

Unknowns three_dofs() { return {{}, {{4, 1}, {4, 6}, {5, 2}}}; }

TEST(FileFormats, DirectionsComeAsPeopleSaveThem) {
  for (const char* bytes :
       {"1 0\n0 0\n0 1.5\n", "x,y\r\n1,0\r\n0,0\r\n0,1.5\r\n", "1,\n,\n,1.5\n",
        "Rigid motions;\n;\nx;y\n1;0\n0;0\n0;1,5\n;\n", "0,1\n1,0\n0,0\n0,1.5\n", ",x,y\n0,1,0\n1,0,0\n2,0,1.5\n",
        "name\tx\ty\nu\t1\t\nv\t\t\nw\t\t1.5\n", "node,dof,x,y\n4,1,1,0\n4,6,0,0\n5,2,0,1.5\n",
        "\"x\" \"y\"\n\"1\" 1 0\n\"2\" 0 0\n\"3\" 0 1.5\n",
        "%%MatrixMarket matrix array real general\n3 2\n1\n0\n0\n0\n0\n1.5\n",
        "%%MatrixMarket matrix coordinate real general\n3 2 2\n1 1 1\n3 2 1.5\n"}) {
    EXPECT_THAT(directions(bytes), ElementsAre(Scalars{1, 0, 0}, Scalars{0, 0, 1.5})) << bytes;
  }
  EXPECT_ERROR(directions("x\n1\n0\n"), "have 2 rows, but the matrices have order 3");
  EXPECT_ERROR(directions("0\n1\n0\n1\n"), "have 4 rows");
  EXPECT_ERROR(directions("1 0\n0\n0 1\n"), "f:2: this row has 1 fields");
  EXPECT_ERROR(directions("1;1 250,5\n0;0\n0;1 250,5\n"), "f:1: '1 250,5' is not a number");
}

TEST(FileFormats, DirectionsFollowTheirLabels) {
  for (const char* bytes :
       {"node,direction,r\n5,2,9\n4,1,7\n4,6,8\n", "Node ID,DOF,r\n-,-,m\n5,2,9\n4,1,7\n4,6,8\n",
        "Pitch;;\nr [m];Component;Grid\n1;;\n9;2;5\n7;1;4\n8;6;4\n", "5 2 9\n4 1 7\n4 6 8\n",
        "Node,DOF,1\n5,2,9\n4,1,7\n4,6,8\n", "Knoten,Richtung,r\n5,2,9\n4,1,7\n4,6,8\n",
        "node,dof,r\n5,UY,9\n4,x,7\n4,R3,8\n", "5.2 9\n4.1 7\n4.6 8\n",
        ",node,dof,r\n2,5.0,2.0,9\n0,4.0,1.0,7\n1,4.0,6.0,8\n", "row,r\n3,9\n1,7\n2,8\n", "node,r\n4,7\n4,8\n5,9\n"}) {
    EXPECT_THAT(directions(bytes, three_dofs()), ElementsAre(Scalars{7, 8, 9})) << bytes;
  }
  EXPECT_THAT(directions("w 9\nu 7\nv 8\n"), ElementsAre(Scalars{7, 8, 9}));
  EXPECT_THAT(directions("label,r\n,m\n'w,9\nu,7\nv,8\n"), ElementsAre(Scalars{7, 8, 9}));
}

TEST(FileFormats, ALabelThatIsUnknownRepeatedOrMissingIsNamed) {
  const std::string start = "node,dof,r\n4,1,7\n4,6,8\n";
  EXPECT_ERROR(directions(start + "5,3,9\n", three_dofs()), "f:4: the matrices have no unknown 'node 5, dof 3'");
  EXPECT_ERROR(directions(start + "4,1,9\n", three_dofs()), "f:4: 'node 4, dof 1' is repeated from line 2");
  EXPECT_ERROR(directions(start + "5,2,9\n6,1,0\n", three_dofs()), "f:5: .* no unknown 'node 6, dof 1'");
  EXPECT_ERROR(directions(start, three_dofs()), "no row for the unknown 'node 5, dof 2'");
  EXPECT_ERROR(directions("u 1\nq 0\nw 0\n"), "f:2: the matrices have no unknown 'q'");
  EXPECT_ERROR(directions("node,r\n5,7\n4,8\n4,9\n", three_dofs()), "several unknowns .* the label '4'");
}

TEST(FileFormats, LabelsThatTheMatricesLackAreNoDirections) {
  for (const char* bytes : {"node,direction,r\n-,-,m\n4,1,7\n4,2,8\n5,1,9\n", "4,1,7\n4,2,8\n5,1,9\n"}) {
    std::vector<std::string> notes;
    EXPECT_THAT(parse_directions("f", bytes, 3, {}, notes), ElementsAre(Scalars{7, 8, 9})) << bytes;
    EXPECT_THAT(notes, ElementsAre(ContainsRegex("rows are taken in their order")));
  }
  EXPECT_THAT(directions("direction\n7\n8\n9\n"), ElementsAre(Scalars{7, 8, 9}));
  EXPECT_EQ(directions("1 1 0\n1 2 0\n1 3 1\n", three_dofs()).size(), 3U);
}

}  // namespace
}  // namespace densesi::test
