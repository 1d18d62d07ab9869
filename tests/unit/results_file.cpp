#include "crosspoint/campaign/results_file.hpp"

#include <catch2/catch.hpp>
#include <sstream>

#include "crosspoint/campaign/atomic_file.hpp"
#include "crosspoint/campaign/hdf5_file.hpp"
#include "crosspoint/campaign/runner.hpp"
#include "crosspoint/models/catalogue.hpp"
#include "crosspoint/report/data_formats.hpp"
#include "support/program.hpp"

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string scenario = R"(title = "Größe"
processors = { count = 2, load = 1 }
traffic = { pattern = "matrix", file = "m.csv" }
run = { seed = 7, replications = 3 }
[sweep]
processors.queue = [4, "unbounded"]
run.tolerance = [0.5, 1]
[[case]]
name = "a, \"b\""
)";

struct StoredStudy {
  StoredStudy() {
    sandbox.write("m.csv", "1,3\n1,1\n");
    study = parse_study(scenario, sandbox / "s.toml", {"network.buffer=2"});
    results = run_study(study, {true, all_models()});
    write_results(path, study, results);
  }

  Sandbox sandbox;
  std::filesystem::path path = sandbox / "r.h5";
  Study study;
  Results results;
};

std::string as_json(const Results& results) {
  std::ostringstream text;
  write_json(text, results_table(results));
  return text.str();
}

TEST_CASE_METHOD(StoredStudy, "Results come back from their file unchanged") {
  const Results stored = read_results(path);
  CHECK(stored.title == "Größe");
  CHECK(as_json(stored) == as_json(results));
  CHECK(stored.points[0].rows[0].samples.size() == 3);
  CHECK(stored.points[0].rows[0].samples == results.points[0].rows[0].samples);
  CHECK(stored.points[3].warmup == results.points[3].warmup);
  CHECK(sandbox.files() == std::vector<std::string>{"m.csv", "r.h5"});
}

TEST_CASE_METHOD(StoredStudy, "The file holds all that is needed to run the study again") {
  const Hdf5Reader file(path);
  CHECK(file.attribute("format_version") == Cell(std::int64_t{1}));
  CHECK(file.attribute("program_version") == Cell(CROSSPOINT_VERSION));
  CHECK(file.attribute("seed") == Cell(std::int64_t{7}));
  CHECK(file.table("scenario").get<std::string>(0, "text") == scenario);
  CHECK(file.table("scenario").get<std::string>(1, "text") == "network.buffer=2");
  CHECK(file.table("inputs").get<std::string>(0, "text") == "1,3\n1,1\n");
}

TEST_CASE_METHOD(StoredStudy, "Only the same study, with no source dropped, may replace a file") {
  const auto sources = distinct(results, &Row::source);
  const auto variant = [&](const std::string& text, const std::string& buffer) {
    return parse_study(text, sandbox / "t.toml", {"network.buffer=" + buffer});
  };
  CHECK_NOTHROW(check_replaceable(path, variant("# A comment.\n" + scenario, "2.0"), sources));
  CHECK_THROWS_WITH(check_replaceable(path, variant(scenario, "3"), sources), Contains("another"));
  CHECK_THROWS_WITH(check_replaceable(path, study, {"decomposition"}), Contains("from simulation"));
  sandbox.write("m.csv", "1,3\n1,2\n");
  CHECK_THROWS_WITH(check_replaceable(path, variant(scenario, "2"), sources), Contains("another"));
}

TEST_CASE_METHOD(StoredStudy, "A damaged, foreign or newer file is named as such") {
  const std::string bytes = sandbox.read("r.h5");
  sandbox.write("r.h5", bytes.substr(0, bytes.size() / 2));
  CHECK_THROWS_WITH(read_results(path), Contains("damaged"));
  CHECK_THROWS_WITH(read_results(sandbox / "m.csv"), Contains("not HDF5"));
  CHECK_THROWS_WITH(read_results(sandbox / "absent.h5"), Contains("No such file"));

  Hdf5Writer other;
  replace_file(path, other.bytes());
  CHECK_THROWS_WITH(read_results(path), Contains("not one of Crosspoint's"));
  other.add_attribute("format", "crosspoint-results");
  other.add_attribute("format_version", std::int64_t{2});
  replace_file(path, other.bytes());
  CHECK_THROWS_WITH(read_results(path), Contains("format version 2"));
}

TEST_CASE("CSV keeps text as text") {
  const std::vector<std::string> names{"a,\"b\"", "=1+1"};
  std::ostringstream text;
  write_csv(text, {2,
                   {column_of("name", names, std::identity{}),
                    column_of("x", names, [](const std::string&) { return -0.1; })}});
  CHECK(text.str() == "name,x\n\"a,\"\"b\"\"\",-0.1\n'=1+1,-0.1\n");
}

}  // namespace
}  // namespace crosspoint
