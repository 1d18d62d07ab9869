#include "campaign/store/identity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <sstream>

#include "scenario/keys/keys.hpp"
#include "scenario/platform/platform.hpp"
#include "scenario/reading/resolver.hpp"

namespace crosspoint {
namespace {

bool varies(const Study& study, auto RunControl::*member) {
  return std::ranges::any_of(study.points, [&](const Point& point) {
    return point.scenario.run.*member != study.points.front().scenario.run.*member;
  });
}

std::string workload_lines(const std::string& description) {
  std::string kept;
  std::istringstream lines(description);
  for (std::string line; std::getline(lines, line);) {
    for (const char* start :
         {"processors.count", "processors.load", "processors.think", "processors.program",
          "traffic.", "run.seed", "network.request_size", "network.reply_size"}) {
      kept += line.starts_with(start) ? line : "";
    }
  }
  return kept;
}

}  // namespace

std::string checksum(const std::string& text) {
  constexpr std::uint64_t ecma_182_polynomial = 0x42F0E1EBA9EA3693;
  boost::crc_optimal<64, ecma_182_polynomial, 1> crc;
  crc.process_bytes(text.data(), text.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::vector<Identity> identify(const Study& study, EngineKind engine, std::size_t replications) {
  std::map<std::string, std::string> contents;
  for (const auto& [name, text] : study.provenance.input_files) {
    contents[name] = checksum(text);
  }
  const bool keeps_precision = varies(study, &RunControl::precision);
  const bool keeps_budget = varies(study, &RunControl::budget);
  const bool keeps_tolerance = varies(study, &RunControl::tolerance);
  std::vector<Identity> identities;
  for (const Point& point : study.points) {
    Scenario scenario = point.scenario;
    RunControl& run = scenario.run;
    run.replications = replications;
    run.precision = keeps_precision ? run.precision : RunControl().precision;
    run.budget = keeps_budget ? run.budget : RunControl().budget;
    run.tolerance = keeps_tolerance ? run.tolerance : RunControl().tolerance;
    scenario.traffic.file = contents[scenario.traffic.file];
    scenario.network.platform_file = contents[scenario.network.platform_file];
    if (scenario.network.platform) {
      for (const std::string& profile : scenario.network.platform->profile_files) {
        scenario.network.platform_file += contents[profile];
      }
    }
    const std::string description = describe(scenario);
    // SimGrid draws other numbers. The other engines agree to the last digit.
    const bool other_digits = engine == EngineKind::simgrid && !scenario.network.platform;
    // A trace drops requests if processors.queue is given as 0, which describe() leaves out.
    const bool drops = keeps_refused_by_default(scenario) && !scenario.processors.retains();
    identities.push_back(
        {checksum(description + (other_digits ? "simgrid" : "") + (drops ? "drops" : "")),
         checksum(workload_lines(description))});
  }
  return identities;
}

}  // namespace crosspoint
