#include "scenario/inputs/traces/replay_setup.hpp"

#include <fmt/format.h>

namespace crosspoint {
namespace {

void check_keys_have_effect(const TraceFile& file, const Given& given) {
  const auto check = [&](const std::string& key, bool has_effect, const char* reason) {
    if (given.contains(key) && !has_effect) {
      throw given.at(key)->error(fmt::format("has no effect, since the trace {}", reason));
    }
  };
  for (const char* key : {"traffic.mapping", "traffic.word", "traffic.address_base"}) {
    check(key, file.trace->holds_addresses(), "names modules and not addresses");
  }
  for (const char* key : {"traffic.ticks_per_cycle", "traffic.tick_offset"}) {
    check(key, file.timing != TraceTiming::none, "has no times");
  }
  check("traffic.fetches", file.has_fetches, "has no instruction fetches");
}

void check_senders(Scenario& scenario, const TraceFile& file, const Setting& setting) {
  const std::size_t senders = file.trace->processors();
  const std::size_t processors = scenario.processors.count;
  if (!file.senders.empty() && senders > processors) {
    throw setting.error(
        fmt::format("has {} {}, and each needs a processor, but processors.count is {}", senders,
                    file.senders, processors));
  }
  if (!file.senders.empty() && senders < processors) {
    scenario.traffic.report.warnings.push_back(
        fmt::format("the trace names no processors, and its {} stand for only {} of the {}; "
                    "traffic.file takes a list or a wildcard, for a file per processor",
                    file.senders, senders, processors));
  }
}

void settle_offset(Traffic& traffic, const Given& given) {
  const auto& [requests, writes, first, last] = traffic.trace->totals();
  const bool is_automatic = traffic.tick_offset == Traffic::automatic_offset;
  if (traffic.tick_offset == Traffic::first_tick) {
    traffic.tick_offset = first;
  } else if (is_automatic && Trace::cycle_of(last, traffic) > Trace::last_cycle) {
    traffic.tick_offset = first;
    traffic.report.notices.push_back(fmt::format(
        "the trace's first time, {}, is taken as cycle 0 (traffic.tick_offset)", first));
  } else if (!is_automatic && traffic.tick_offset > first) {
    throw given.at("traffic.tick_offset")
        ->error(fmt::format("is later than the first request, at {}", first));
  }
  if (Trace::cycle_of(last, traffic) > Trace::last_cycle) {
    throw given.at("traffic.file")
        ->error(fmt::format("has times from {} to {}, which is past the last cycle, {}; set "
                            "traffic.ticks_per_cycle or traffic.tick_offset",
                            first, last, Trace::last_cycle));
  }
  constexpr std::uint64_t harmless_wait = 1000;
  if (const std::uint64_t wait = Trace::cycle_of(first, traffic);
      is_automatic && wait > harmless_wait && wait > Trace::cycle_of(last, traffic) / 2) {
    traffic.report.warnings.push_back(
        fmt::format("the {} idle cycles before the trace's first request count in every rate; "
                    "traffic.tick_offset = \"first\" leaves them out",
                    wait));
  }
}

void warn_of_times(Scenario& scenario, const TraceFile& file) {
  std::vector<std::string>& warnings = scenario.traffic.report.warnings;
  if (!file.time_unit.empty() && !scenario.traffic.ticks_per_cycle) {
    warnings.push_back(
        fmt::format("the trace counts in {}, and each is taken as a cycle; set "
                    "traffic.ticks_per_cycle",
                    file.time_unit));
  }
  if (file.timing == TraceTiming::since_answer && scenario.processors.outstanding != 1) {
    warnings.emplace_back(
        "the trace's times count from the answer to the request before, but are replayed from its "
        "issue; set processors.outstanding = 1");
  }
}

}  // namespace

void set_up_replay(Scenario& scenario, const TraceFile& file, const Given& given) {
  Traffic& traffic = scenario.traffic;
  traffic.trace = file.trace;
  traffic.report.warnings = file.warnings;
  check_senders(scenario, file, *given.at("traffic.file"));
  file.trace->check_fits(scenario.processors.count, scenario.module_count());
  check_keys_have_effect(file, given);
  settle_offset(traffic, given);
  warn_of_times(scenario, file);
  if (scenario.network.carries_packets() && !given.contains("traffic.writes")) {
    const Trace::Totals& totals = file.trace->totals();
    traffic.recorded_writes = true;
    traffic.writes = static_cast<double>(totals.writes) / static_cast<double>(totals.requests);
  }
}

}  // namespace crosspoint
