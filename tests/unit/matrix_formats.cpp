#include <fmt/format.h>

#include "campaign/study.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using namespace std::string_literals;
using MatrixRows = std::vector<TrafficMatrix::Row>;

/// A crossbar of four processors and modules with this matrix.
Scenario with_matrix(const std::string& bytes, const std::vector<std::string>& overrides = {}) {
  const Sandbox sandbox;
  sandbox.write("m", bytes);
  return parse_study(
             "network.topology = 'crossbar'\nprocessors = { count = 4, load = 0.1 }\n"
             "traffic = { pattern = 'matrix', file = 'm' }",
             sandbox / "s.toml", overrides)
      .points[0]
      .scenario;
}

std::string npy_file(const std::string& type, bool by_columns, const std::string& shape,
                     const std::string& data) {
  const std::string header =
      fmt::format("{{'descr': '{}', 'fortran_order': {}, 'shape': ({}), }}\n", type,
                  by_columns ? "True" : "False", shape);
  return "\x93NUMPY\x01\x00"s + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST_CASE("A matrix reads the same in every form") {
  const auto bytes = GENERATE(
      as<std::string>{}, "src,dst,weight\n0,1,1\n0,2,3\n1,2,4\n2,3,4\n3,0,2\n3,1,2\n",
      "Weight;To;From\n1;m1;p0\n3;m2;p0\n4;m2;p1\n4;m3;p2\n2;m0;p3\n1;m1;p3\n1;m1;p3\n",
      "0 1 1\n0 2 3\n1 2 4\n2 3 4\n3 0 2\n3 1 2\n", "1,2,1\n1,3,3\n2,3,4\n3,4,4\n4,1,2\n4,2,2\n",
      "# dst src bytes\n1 0 1\n2 0 3\n2 1 4\n3 2 4\n0 3 2\n1 3 2\n",
      ",src,dst\n0,0,1\n1,0,2\n2,0,2\n3,0,2\n4,1,2\n5,2,3\n6,3,0\n7,3,1\n",
      "% src dst pir por\n0 1 0.125 0.125\n0 2 0.375\n1 2 0.5\n2 3 0.5\n3 0 0.25\n3 1 0.25\n",
      "% window\n0 1 0.5 0.5 0 26 100\n0 2 0.375\n1 2 0.5\n2 3 0.5\n3 0 0.25\n3 1 0.25\n",
      "src,0,1,2,3\n0,,1.0,3.0,\n1,,,4.0,\n2,,,,4.0\n3,2.0,2.0,,\n",
      "cycle,src,dst\n9,0,1\n20,0,2\n30,0,2\n40,0,2\n50,1,2\n60,2,3\n70,3,0\n80,3,1\n",
      "# columns: dst src bytes\n1 0 1\n2 0 3\n2 1 4\n3 2 4\n0 3 2\n1 3 2\n",
      "src,dst,\n0,1,1\n0,2,3\n1,2,4\n2,3,4\n3,0,2\n3,1,2\n",
      ",src,dst,0\n0,0,1,1\n1,0,2,3\n2,1,2,4\n3,2,3,4\n4,3,0,2\n5,3,1,2\n",
      "# cpu to bank\n0 1 3 0\n0 0 4 0\n0 0 0 4\n2 2 0 0\n",
      "double w[4][4] = {{0,1,3,0},{0,0,4,0},{0,0,0,4},{2,2,0,0}};",
      "dst,0,1,2,3\nsrc,,,,\n0,,1,3,0\n1,0,,4,0\n2,0,0,,4\n3,2,2,0,\n",
      ",1,3,0\n0,,4,0\n0,0,,4\n2,2,0,\n", "- 1 3 0\n0 - 4 0\n0 0 - 4\n2 2 0 -\n",
      "tile,core,0,1,2,3\n0,0,0,1,3,0\n0,1,0,0,4,0\n1,0,0,0,0,4\n1,1,2,2,0,0\n",
      "7,big,a,0,1,3,0,x,y\n7,big,b,0,0,4,0,x,y\n9,small,c,0,0,0,4,x,y\n9,small,d,2,2,0,0,x,y",
      "cpu,a,b,c,d,Total\np,0,1,3,0,4\nq,0,0,4,0,4\nr,0,0,0,4,4\ns,2,2,0,0,4\nTotal,2,3,7,4,16\n",
      "src,0,1,2,3,All\n0,,1,3,,4\n1,,,4,,4\n2,,,,4,4\n3,2,2,,,4\nAll,2,3,7,4,16\n",
      "0,1,3,0,4\n0,0,4,0,4\n0,0,0,4,4\n2,2,0,0,4\n2,3,7,4,16\n",
      "[[0, 1, 3, 0], [0, 0, 4, 0], [0, 0, 0, 4], [2, 2, 0, 0]]",
      "[[0. 1. 3. 0.]\n [0. 0. 4.\n  0.]\n [0. 0. 0. 4.]\n [2. 2. 0. 0.]]\n",
      "array([[0, 1, 3, 0],\n [0, 0, 4, 0],\n [0, 0, 0, 4],\n [2, 2, 0, 0]], dtype=int32)",
      "[[0, np.float64(1.0), 3, 0], [0, 0, 4, 0], [0, 0, 0, 4], [2, 2, 0, 0]]",
      "W = [0 1 3 0; 0 0 4 0\n0 0 0 4; 2 2 0 0];", "{{0,1,3,0},{0,0,4,0},{0,0,0,4},{2,2,0,0}}",
      "%%MatrixMarket matrix coordinate real general\n%\n4 4 6\n1 2 1\n1 3 3\n2 3 4\n3 4 4\n4 1 "
      "2\n4 2 2\n",
      "%%MatrixMarket matrix array integer general\n4 "
      "4\n0\n0\n0\n2\n1\n0\n0\n2\n3\n4\n0\n0\n0\n0\n4\n0\n",
      npy_file("|u1", false, "4, 4", "\0\1\3\0\0\0\4\0\0\0\0\4\2\2\0\0"s),
      npy_file("|i1", true, "4, 4", "\0\0\0\2\1\0\0\2\3\4\0\0\0\0\4\0"s));
  INFO(bytes);
  CHECK(with_matrix(bytes).traffic.matrix->rows() ==
        MatrixRows{{0, 0.25, 0.75, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0.5, 0.5, 0, 0}});
}

TEST_CASE("A symmetric MatrixMarket file has the other half too") {
  const auto bytes = GENERATE(
      as<std::string>{}, "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n",
      "%%MatrixMarket matrix array real symmetric\n2 2\n3\n3\n0\n");
  CHECK(with_matrix(bytes, {"processors.count=2"}).traffic.matrix->rows() ==
        MatrixRows{{0.5, 0.5}, {1, 0}});
}

TEST_CASE("A .npy file may have either byte order") {
  const auto bytes =
      GENERATE(npy_file(">f4", false, "1, 2", "\x3f\x80\0\0\x40\x40\0\0"s),
               npy_file("<f8", false, "1, 2", "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\x08\x40"s),
               npy_file("<i2", false, "1, 2", "\0\1\0\3"s));
  CHECK(with_matrix(bytes, {"processors.count=1", "memories.count=2"}).traffic.matrix->rows() ==
        MatrixRows{{0.25, 0.75}});
}

TEST_CASE("A bad list, array or exchange file is refused with its cause") {
  const auto [bytes, message] = GENERATE(table<std::string, std::string>({
      {"src,dst,weight\n0,4,1", "m:2: column 2 holds \"4\", but the modules are 0 to 3"},
      {"src,dst,weight\n0,1,-1", "m:2: column 3 holds \"-1\""},
      {"src,dst,weight\n0,1,1", "traffic.row_sums"},
      {"src,dst,packets,bytes\n0,1,1,8", "either packets or bytes"},
      {"0,1,2\n1,2,3\n2,1,1", "traffic.format = \"pairs\""},
      {"% mixed\n0 1 0.5\n1 2\n", "m:3: column 3 holds \"\""},
      {"0,1,3,0\n0,0,4,0\n0,0,0,4\n2,2,0,0\n2,3,7,5", "has 5 rows"},
      {",1,3,0\n0,,4\n0,0,,4\n2,2,0,\n", "m:2: this row has 3 weights"},
      {"[[1, 1, ..., 1]]", "printed with ..."},
      {"[[1, 1, 1, 1],\n[1, 1, 1]]", "m:2: this row has 3 weights"},
      {"[[1, 1, 1, 1]", "not closed"},
      {"[[1, 1, 1, 1]].T", "followed by \".T\""},
      {"0 1 .1 .1\n1 2 .2 .2\n2 3 .1 .1\n3 0 .1 .1", "set traffic.format to table, pairs or noxim"},
      {"src,0,2,3\n0,1,1,1\n1,1,1,1", "m:2: this row has 3 weights"},
      {"[[[1]]]", "three deep"},
      {"%%MatrixMarket matrix coordinate complex general\n", "real, integer or a pattern"},
      {"%%MatrixMarket matrix coordinate real general\n3 4 0", "is 3 by 4"},
      {"%%MatrixMarket matrix coordinate real general\n4 4 2\n1 1 1", "fewer entries"},
      {"%%MatrixMarket matrix coordinate real general\n4 4 1\n0 1 1", "m:3: the rows are 1 to 4"},
      {npy_file("|O", false, "4, 4", ""), "has the type \"|O\""},
      {npy_file("|u1", false, "4,", "abcd"), "has the shape"},
      {npy_file("|u1", false, "4, 4", "abcd"), "damaged"},
      {npy_file("|i1", false, "1, 1", "\xff"), "holds \"-1\""},
  }));
  CHECK_THROWS_WITH(with_matrix(bytes), Contains(message));
}

TEST_CASE(
    "Three columns for three modules are weights, unless a header or the key says otherwise") {
  const std::string ring = "0,1,3\n1,2,1\n2,0,2\n";
  const MatrixRows pairs{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
  CHECK(with_matrix(ring, {"processors.count=3"}).traffic.matrix->probability(0, 2) == 0.75);
  CHECK(with_matrix(ring, {"processors.count=3", "traffic.format=pairs"}).traffic.matrix->rows() ==
        pairs);
  CHECK(with_matrix("% src dst pir\n0 1 0.5\n1 2 0.5\n2 0 0.5", {"processors.count=3"})
            .traffic.matrix->rows() == pairs);
  CHECK(with_matrix("src,dst,count\n" + ring, {"processors.count=3"}).traffic.matrix->rows() ==
        pairs);
}

TEST_CASE("The sums of the rows give the loads, or a warning") {
  const std::string rates = "0.75,0\n0,0.25";
  const auto with = [&](const std::string& use, const std::string& load) {
    return with_matrix(
        rates, {"processors.count=2", "traffic.row_sums=" + use, "processors.load=" + load});
  };
  CHECK(with("relative", "0.25").processors.load == std::vector{0.375, 0.125});
  CHECK(with("absolute", "1").processors.load == std::vector{0.75, 0.25});
  CHECK_THAT(with("automatic", "0.25").traffic.report.warnings.at(0), Contains("traffic.row_sums"));
  CHECK(with("automatic", "[0.1, 0.2]").traffic.report.warnings.empty());
  CHECK(with("ignored", "0.25").traffic.report.warnings.empty());
  CHECK_THROWS_WITH(with("relative", "0.8"), Contains("gives processor 0 a load of 1.2"));
  CHECK_THROWS_WITH(with("relative", "[0.1, 0.2]"), Contains("must be one number"));
  CHECK(with_matrix("src,dst\n2,1", {"traffic.row_sums=relative"}).processors.load ==
        std::vector{0.0, 0.0, 0.4, 0.0});
}

TEST_CASE("The search for saturation stays within the loads that the row sums allow") {
  const Sandbox sandbox;
  sandbox.write("m.csv", "3,0\n1,0");
  const auto result = sandbox.run(
      "crosspoint search --format csv --set search.goal=saturation " +
      set_options(
          "count=2 topology=crossbar queue=unbounded pattern=matrix file=m.csv row_sums=relative"));
  // Both processors send to one module, which is full at a mean load of 1/2.
  CHECK_THAT(result.out, Contains(",0.49") || Contains(",0.5"));
  CHECK(result.exit_code == 0);
}

TEST_CASE("Labels that were sorted as text draw a warning") {
  const Scenario scenario = with_matrix(",m0,m1\ncpu10,1,1\ncpu2,1,1", {"processors.count=2"});
  CHECK_THAT(scenario.traffic.report.warnings.at(0), Contains("cpu2 comes after cpu10"));
}

TEST_CASE("Labels that name the modules down the side draw a warning") {
  const auto warnings = [](const std::string& text) {
    return with_matrix(text, {"processors.count=2"}).traffic.report.warnings;
  };
  CHECK_THAT(warnings("dst,0,1\n0,1,2\n1,2,1").at(0), Contains("transpose"));
  CHECK_THAT(warnings(",cpu0,cpu1\nbank0,1,2\nbank1,2,1").at(0), Contains("transpose"));
  CHECK(warnings("dst,0,1\nsrc,,\n0,1,2\n1,2,1").empty());
}

TEST_CASE("Comments of a scenario may be in a legacy code page, but its text may not") {
  CHECK(parse_study("# Gr\xF6\xDF"
                    "e\ntitle = 'a # \xC3\xA9' # \xE9\nprocessors = { count = 2, load = 1 }")
            .title == "a # \xC3\xA9");
  CHECK_THROWS_WITH(parse_study("title = '# \xE9'"), Contains("save the file as UTF-8"));
}

}  // namespace
}  // namespace crosspoint
