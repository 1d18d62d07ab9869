#include "scenario/inputs/matrices/matrix_file.hpp"

#include "campaign/study.hpp"
#include "support/text_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;
using namespace std::string_literals;

TrafficMatrix read(const std::string& bytes) {
  const Sandbox sandbox;
  sandbox.write("m.csv", bytes);
  return parse_matrix(read_text_file(sandbox / "m.csv"), {"m.csv", 2, 2}).matrix;
}

TEST_CASE("A matrix reads the same however it was saved") {
  const auto bytes =
      GENERATE(as<std::string>{}, "1,3\n2,0\n", "0.25,0.75\r\n1,0", "1,3\r2,0\r",
               "\xEF\xBB\xBF"
               "1,3\n2,0",
               "\xFF\xFE"
               "1\0,\0003\0\n\0002\0,\0000\0"s,
               "0,5;1,5\n2;0", "1\t3\n2\t0\t\n", " 1   3\n 2   0", "\"1\",\"3\"\n\"2\",\"0\"",
               "25%,75 %\n100%,0%", "2.5e-1, 7.5E-01,\n\n,,\n+1, 0,\n", "a,b\n1,3\n2,0",
               ",a,b\np,1,3\nq,2,0", "Traffic; 2024\n\ncpu,a,b\ncaf\xE9,1,3\nq,2,0",
               "0,1\n1,3\n2,0", ",0,1\n0,1,3\n1,2,0", "\"\",\"V1\",\"V2\"\n\"1\",1,3\n\"2\",2,0",
               "# from savetxt\n1 3\n2 0\n# end");
  INFO(bytes);
  CHECK(read(bytes).rows() == std::vector<TrafficMatrix::Row>{{0.25, 0.75}, {1, 0}});
}

TEST_CASE("Weights that look like a header are weights when no row is left over") {
  CHECK(read("0,1\n1,0").rows() == std::vector<TrafficMatrix::Row>{{0, 1}, {1, 0}});
}

TEST_CASE("A bad matrix is refused with its line and cause") {
  const auto [bytes, message] = GENERATE(table<std::string, std::string>({
      {"1,3\n2\n", "m.csv:2: this row has 1 weights, but each row of traffic.file needs 2"},
      {"1,3,5\n2,0", "m.csv:1: this row has 3 weights"},
      {"1,3\n2,0\n4,4", "m.csv:3: traffic.file has 3 rows of weights, but needs 2"},
      {",0,1\n0,1,3", "traffic.file has 1 rows of weights"},
      {"cpu,a\n0,1\n1,3", "m.csv:2: this row has 1 weights"},
      {"cpu,0,1\np0,1,3", "traffic.file has 1 rows of weights"},
      {"", "traffic.file has 0 rows"},
      {"1,3\n2,-1", "m.csv:2: column 2 holds \"-1\""},
      {"1,3\n#DIV/0!,1\n2,0", "m.csv:2: column 1 holds \"#DIV/0!\""},
      {"1,3\n2,nan", "m.csv:2: column 2 holds \"nan\""},
      {"1,3\n,1", "m.csv:2: column 1 holds \"\""},
      {"1,3\n2,\"1,200\"", "m.csv:2: column 2 holds \"1,200\", which could be 1200 or 1.200"},
      {"1;2,5\n2;1.200", "m.csv:2: column 2 holds \"1.200\", which could be 1200 or 1.200"},
      {"1,3\n\0\0"s, "not a text file"},
  }));
  CHECK_THROWS_WITH(read(bytes), Contains(message));
}

TEST_CASE("A matrix is found beside its scenario, and only an idle processor may have no weights") {
  const Sandbox sandbox;
  sandbox.write("a b/m.csv", "1,3\n0,0\n");
  sandbox.write("a b/s.toml",
                "processors = { count = 2, load = [1, 0] }\n"
                "traffic = { pattern = 'matrix', file = 'm.csv' }");
  const Study study = load_study(sandbox / "a b/s.toml", {});
  CHECK(study.points[0].scenario.traffic.matrix->probability(0, 1) == 0.75);
  CHECK(study.provenance.input_files.at("m.csv") == "1,3\n0,0\n");
  CHECK_THROWS_WITH(load_study(sandbox / "a b/s.toml", {"processors.load=1"}),
                    Contains("m.csv:2: every weight of processor 1"));
}

}  // namespace
}  // namespace crosspoint
