// Files with the places of nodes.
#include "files/mesh.hpp"

#include "support/parsing.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::Pointwise;

Mesh mesh_of(const std::string& bytes, const std::string& included = "") {
  const ScratchFolder folder;
  write_file(folder / "f", bytes);
  write_file(folder / "more", included);
  return read_mesh(folder / "f");
}

Node node_in(const Mesh& mesh, const std::string& name) { return mesh.nodes().at(mesh.find(name).value_or(-1)); }
auto is_near(const Point& point) { return Pointwise(DoubleNear(1e-14), point); }

TEST(FileFormats, NodesComeAsPeopleSaveThem) {
  for (const char* bytes :
       {"7 1.5 2 0\n9 0 -3 0\n", "node,x,y,z\n7,1.5,2,0\n9,0,-3,0\n", "Node,X,Y\n007,1.5,2\n9.0,0,-3\n",
        "Tower;;;\nZ [m];Y [m];X [m];Node ID\n0;2;1,5;7\n0;-3;0;9\n;;;\n",
        "node\tx\ty\tz\n-\tm\tm\tm\n7\t1.5\t2\t0\n9\t0\t-3\t0\n", ",node,x,y,z,mass\n0,7,1.5,2,0,4\n1,9,0,-3,0,4\n",
        "\"x\" \"y\" \"z\"\n\"7\" 1.5 2 0\n\"9\" 0 -3 0\n",
        "*Heading\n1, 2\n*Node, nset=all\n7, 1.5, 2.\n** 8, 1\n9, , -3., 0, 0, 0, 1\n*NODE PRINT\nU\n",
        "BEGIN BULK\nGRID           7             1.5      2.\nGRID,9,,,-.3+1\nENDDATA\nGRID,8\n"}) {
    const Mesh mesh = mesh_of(bytes);
    ASSERT_EQ(mesh.nodes().size(), 2U) << bytes;
    EXPECT_THAT(node_in(mesh, "7").place, ElementsAre(1.5, 2, 0)) << bytes;
    EXPECT_THAT(node_in(mesh, "9").place, ElementsAre(0, -3, 0)) << bytes;
  }
  EXPECT_ERROR(mesh_of("1,2,3\n2,3,4\n"), "f:1: the columns are not clear");
  EXPECT_ERROR(mesh_of("node,x,y,h\n1,2,3,4\n"), "f:2: the columns are not clear");
  EXPECT_ERROR(mesh_of("1,0,0,0\n2,1,,0\n"), "f:2: the node '2' has no y");
  EXPECT_ERROR(mesh_of("1,0,0,0\n1,1,0,0\n"), "f:2: the node '1' has two places");
  EXPECT_ERROR(mesh_of("1.5,0,0,0\n"), "not a whole number");
  EXPECT_ERROR(mesh_of("nothing\n"), "has no node");
}

TEST(FileFormats, ADeckHasElementsAndIncludesFiles) {
  const Mesh mesh = mesh_of("*NODE\n*INCLUDE, INPUT=more\n*ELEMENT, TYPE=B32\n1, 1,\n2, 3\n*ELEMENT, TYPE=U1\n2, 1\n",
                            "1, 0\n2, 1\n3, 2\n");
  EXPECT_EQ(mesh.nodes().size(), 3U);
  ASSERT_EQ(mesh.elements.size(), 1U);
  EXPECT_THAT(mesh.elements[0].nodes, ElementsAre("1", "3", "2"));
  EXPECT_THAT(mesh.notes, ElementsAre(testing::HasSubstr("'U1' are not drawn")));
  EXPECT_THAT(mesh_of("*NODE\n1, 0\n*TRANSFORM, NSET=all\n").axes_doubt, testing::HasSubstr("f:3: *TRANSFORM"));
  EXPECT_ERROR(mesh_of("*INCLUDE, INPUT=f\n"), "include one another");
  EXPECT_ERROR(mesh_of("*INCLUDE, INPUT=gone\n"), "f:1: there is no file 'gone'");
}

TEST(FileFormats, GridsArePlacedAndTurnedByTheirSystems) {
  const Mesh mesh = mesh_of(
      "GRID,1,5,2.,90.,3.,5\nGRID,2,6,2.,90.,90.,6\nGRID,3,,1.,1.,1.,4\nINCLUDE 'more'\nCTRIA3,1,1,1,2,3,45.\n",
      "CORD2R,4,,1.,0.,0.,1.,0.,1.\n,1.,1.,0.\nCORD2C,5,4,0.,0.,0.,0.,0.,1.\n,1.\nCORD2S,6,,0.,0.,0.,0.,0.,1.\n,1.\n");
  EXPECT_THAT(node_in(mesh, "1").place, is_near({-1, 0, 3}));
  EXPECT_THAT(node_in(mesh, "1").axes, ElementsAre(is_near({-1, 0, 0}), is_near({0, -1, 0}), is_near({0, 0, 1})));
  EXPECT_THAT(node_in(mesh, "2").place, is_near({0, 2, 0}));
  EXPECT_THAT(node_in(mesh, "2").axes, ElementsAre(is_near({0, 1, 0}), is_near({0, 0, -1}), is_near({-1, 0, 0})));
  EXPECT_THAT(node_in(mesh, "3").axes, ElementsAre(is_near({0, 1, 0}), is_near({-1, 0, 0}), is_near({0, 0, 1})));
  EXPECT_THAT(mesh.elements.at(0).nodes, ElementsAre("1", "2", "3"));
  EXPECT_ERROR(mesh_of("GRID,1,5\n"), "the node 1 needs the coordinate system 5");
  EXPECT_ERROR(mesh_of("GRID,1,5\nCORD2R,5,5\n"), "the system 5 needs the coordinate system 5");
}

}  // namespace
}  // namespace densesi::test
