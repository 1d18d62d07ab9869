#include "tests/support/traces.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "campaign/study.hpp"
#include "scenario/traffic/trace.hpp"

namespace crosspoint {

Scenario replay_in(const Sandbox& sandbox, const std::vector<std::string>& overrides) {
  return parse_study(
             "network.topology = 'crossbar'\nprocessors.count = 2\nmemories.count = 4\n"
             "traffic = { pattern = 'trace', file = 't' }",
             sandbox / "s.toml", overrides)
      .points[0]
      .scenario;
}

Scenario replay_of(const std::string& text, const std::vector<std::string>& overrides) {
  const Sandbox sandbox;
  sandbox.write("t", text);
  return replay_in(sandbox, overrides);
}

std::string requests_of(const Scenario& scenario) {
  std::vector<std::string> all;
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    Trace::Cursor cursor(*scenario.traffic.trace, processor);
    while (const auto record = cursor.next()) {
      all.push_back(fmt::format("{}@{} {} {:x}", processor,
                                Trace::cycle_of(record->tick, scenario.traffic),
                                record->is_write ? 'W' : 'R', record->target));
    }
  }
  return fmt::to_string(fmt::join(all, ", "));
}

}  // namespace crosspoint
