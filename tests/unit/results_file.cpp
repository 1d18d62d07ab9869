#include "campaign/store/results_file.hpp"

#include <sstream>

#include "campaign/runner.hpp"
#include "campaign/store/hdf5_file.hpp"
#include "campaign/store/resume.hpp"
#include "campaign/store/versions.hpp"
#include "models/catalogue.hpp"
#include "report/data_formats.hpp"
#include "support/system/exclusive_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace crosspoint {
namespace {

using Catch::Contains;

const std::string scenario_text = R"(title = "Größe"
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
    study = parse_study(scenario_text, sandbox / "s.toml", {"network.buffer=2"});
    results = run_study(study, {true, all_models()});
    ExclusiveFile(path).replace(results_image(results));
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
  CHECK(stored.points[0].profile == results.points[0].profile);
  CHECK(results_image(stored) == results_image(results));
  CHECK(sandbox.files() == std::vector<std::string>{"m.csv", "r.h5"});
}

TEST_CASE_METHOD(StoredStudy, "The file holds all that is needed to run the study again") {
  const Hdf5Reader file(path);
  CHECK(file.attribute("format_version") == TableCell(std::int64_t{1}));
  CHECK(file.attribute("program_version") == TableCell(CROSSPOINT_VERSION));
  CHECK(file.attribute("seed") == TableCell(std::int64_t{7}));
  CHECK(file.table("scenario").get<std::string>(0, "text") == scenario_text);
  CHECK(file.table("scenario").get<std::string>(1, "text") == "network.buffer=2");
  CHECK(file.table("inputs").get<std::string>(0, "text") == "1,3\n1,1\n");
}

TEST_CASE_METHOD(StoredStudy, "A study goes on from a file only if nothing in it would be lost") {
  const auto done_after = [&](const std::string& text, const std::string& buffer,
                              bool simulate = true) {
    const Study variant = parse_study(text, sandbox / "t.toml", {"network.buffer=" + buffer});
    return resume(variant, {simulate, all_models()}, read_results(path))
        .count(PointResult::State::done);
  };
  CHECK(done_after("# A comment.\n" + scenario_text, "2.0") == 4);
  CHECK_THROWS_WITH(done_after(scenario_text, "3"),
                    Contains("network.buffer is 2 there and 3 here"));
  CHECK_THROWS_WITH(done_after(scenario_text, "2", false), Contains("from simulation"));
  sandbox.write("m.csv", "1,3\n1,2\n");
  CHECK_THROWS_WITH(done_after(scenario_text, "2"), Contains("(the file m.csv has changed)"));
}

TEST_CASE("A file of format 1 opens whole") {
  const Results stored = read_results(CROSSPOINT_SOURCE_DIR "/tests/data/format-1.h5");
  REQUIRE(stored.points.size() == 2);
  CHECK(stored.title == "Format 1");
  CHECK(stored.swept_keys == std::vector<std::string>{"network.buffer"});
  CHECK(stored.provenance.overrides.size() == 7);
  // Two processors that always address their own modules: one request per cycle, one cycle each.
  const PointResult& point = stored.points[1];
  CHECK(point.coordinates.swept[0] == Value{std::int64_t{4}});
  CHECK(point.state == PointResult::State::done);
  CHECK(point.find("throughput", "simulation")->samples == std::vector{1.0, 1.0});
  CHECK(point.find("delay", "decomposition")->verdict == "within");
  CHECK(point.profile == Profile{{{1, 1}}, {{1, 0}}});
  CHECK(point.version == "0.1.0");
  const Study study = parse_study("", {}, stored.provenance.overrides);
  const Results resumed = resume(study, {true, all_models()}, stored);
  CHECK(as_json(resumed) == as_json(stored));
  CHECK(holds_simulation(resumed.points[1], study.points[1].scenario, {}));
}

TEST_CASE_METHOD(StoredStudy, "Each point keeps its version, and versions compare by number") {
  CHECK(version_warnings(results).empty());
  results.points[0].version = "0.1.10";
  results.points[1].version = "0.1000.0";
  ExclusiveFile(path).replace(results_image(results));
  Plan plan{true, all_models()};
  const Results kept = run_study(study, plan, resume(study, plan, read_results(path)));
  const std::vector<std::string> warnings = version_warnings(kept);
  REQUIRE(warnings.size() == 2);
  CHECK_THAT(warnings[0], Contains("1 of 4 points are outdated: version 0.1.10 made them"));
  CHECK_THAT(warnings[1], Contains("1 of 4 points come from version 0.1000.0, which is later"));

  // Until its new run has ended, an outdated point keeps its results.
  plan.recompute = true;
  const Results start = resume(study, plan, kept);
  CHECK(start.count(PointResult::State::pending) == 1);
  CHECK(as_json(start) == as_json(kept));
  CHECK(run_study(study, plan, start).points[0].version == CROSSPOINT_VERSION);
}

TEST_CASE_METHOD(StoredStudy,
                 "A model that no longer fits does not keep an older file from resuming") {
  results.points[0].version = "0.1.0";
  results.points[0].rows.push_back({"solved", "throughput", "platform-mva"});
  const auto start = [&](bool simulate, bool recompute) {
    return resume(study, {.simulate = simulate, .models = all_models(), .recompute = recompute},
                  results);
  };
  CHECK(start(true, false).points[0].find("throughput", "platform-mva") != nullptr);
  CHECK(start(true, true).count(PointResult::State::pending) == 1);
  CHECK_THROWS_WITH(start(false, true), Contains("from simulation"));
}

TEST_CASE("A study with more swept keys than a file has room for is refused before any work") {
  const auto keys = [](int count) {
    std::vector<std::string> names;
    for (int key = 0; key < count; ++key) {
      names.push_back("machine.parameters.p" + std::to_string(key));
    }
    return names;
  };
  CHECK_NOTHROW(check_storable(keys(1000)));
  CHECK_THROWS_WITH(check_storable(keys(1500)), Contains("cannot hold 1500 swept keys"));
}

TEST_CASE("A changed byte never changes a result unnoticed") {
#ifdef __SANITIZE_ADDRESS__
  // HDF5 leaks what it has read of a record whose checksum is wrong. It recycles the memory
  // that it wrote the file with, so the writing has to be exempt too.
  const __lsan::ScopedDisabler leaks_of_hdf5;
#endif
  const StoredStudy original;
  const std::string bytes = original.sandbox.read("r.h5");
  std::size_t noticed = 0;
  for (std::size_t place = 0; place < bytes.size(); place += 41) {
    std::string damaged = bytes;
    damaged[place] ^= 0x55;
    original.sandbox.write("r.h5", damaged);
    try {
      const Results stored = read_results(original.path);
      INFO(place);
      CHECK(
          (stored.title == original.results.title && as_json(stored) == as_json(original.results)));
    } catch (const InputError&) {
      ++noticed;
    }
  }
  CHECK(noticed > 100);
}

TEST_CASE_METHOD(StoredStudy, "A damaged, foreign or newer file is named as such") {
  const std::string bytes = sandbox.read("r.h5");
  sandbox.write("r.h5", bytes.substr(0, bytes.size() / 2));
  CHECK_THROWS_WITH(read_results(path), Contains("damaged"));
  CHECK_THROWS_WITH(read_results(sandbox / "m.csv"), Contains("not HDF5"));
  CHECK_THROWS_WITH(read_results(sandbox / "absent.h5"), Contains("No such file"));

  ExclusiveFile(path).replace(Hdf5Writer().finish());
  CHECK_THROWS_WITH(read_results(path), Contains("not one of Crosspoint's"));
  Hdf5Writer other;
  other.add_attribute("format", "crosspoint-results");
  other.add_attribute("format_version", std::int64_t{2});
  ExclusiveFile(path).replace(other.finish());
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
