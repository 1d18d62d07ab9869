#include "models/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/keys/keys.hpp"

namespace crosspoint {

Accepts needs(const ScenarioTest& test, const std::string& what) {
  return provided(test, "needs " + what);
}

Accepts needs_words(std::string_view key, const Words& words, const std::string& what) {
  return takes_words(key, words, "needs " + what);
}

Accepts takes_common_keys() {
  return {takes_keys({"network.radix", "network.stages", "network.buses", "processors.count",
                      "processors.load", "memories.count", "traffic.fraction", "traffic.module",
                      "traffic.bias"}),
          takes_traffic_files(), takes_section("observe."), takes_section("run.")};
}

Accepts needs_random_traffic() {
  return {
      needs([](const Scenario& s) { return !s.traffic.replayed(); }, "random traffic, not a trace"),
      takes_common_keys()};
}

Accepts needs_pattern(const std::string& pattern) {
  return needs_words("traffic.pattern", {pattern}, pattern + " traffic");
}

Accepts takes_any_matrix() {
  return {needs([](const Scenario& s) { return !s.traffic.streamed(); },
                "independent requests, not a stream"),
          takes_any_word("traffic.pattern")};
}

Accepts needs_one_load() {
  return needs(has_one_load, "one load for all processors");
}

Accepts needs_alike_processors() {
  return where([](const Scenario& scenario) { return !scenario.processors.think; },
               needs_one_load());
}

Accepts needs_topology(const std::string& topology) {
  return needs_words("network.topology", {topology}, "the " + topology + " topology");
}

Words delta_topologies() {
  return {"omega", "butterfly", "baseline", "shuffle"};
}

Words delta_or_crossbar() {
  Words topologies = delta_topologies();
  topologies.emplace_back("crossbar");
  return topologies;
}

Accepts needs_square_stages() {
  const auto has_square_stages = [](const Scenario& scenario) {
    const Shape shape = scenario.shape();
    const std::size_t radix = shape.switches.front().inputs;
    return shape.stages() > 1 && radix > 1 && shape.all_switches_are({radix, radix});
  };
  const std::string what = "several stages of the same square switch";
  return {needs(has_word("network.topology", delta_topologies()), what),
          needs(&Scenario::has_shape, what),  // A machine keeps the default topology, but has none.
          needs(has_square_stages, what)};
}

Words fair_arbiters() {
  return {"random", "round-robin", "oldest-first"};
}

Accepts needs_random_arbiters() {
  return {needs(has_word("network.arbiter", fair_arbiters()), "fair arbiters"),
          takes_words("network.arbiter", {"random"})};
}

Model with_fair_arbiters(Model model) {
  for (Accepts::Entry& entry : model.accepts.entries) {
    if (entry.key->name != "network.arbiter" || entry.words != Words{"random"}) {
      continue;
    }
    entry.words = fair_arbiters();
    model.assess = [assess = model.assess, applies = entry.where](const Scenario& scenario) {
      Fit fit = assess(scenario);
      const Chosen<Arbitration>& arbiter = scenario.network.arbiter;
      if (!fit.usable() || arbiter == "random" || (applies && !applies(scenario))) {
        return fit;
      }
      return Fit::approximate(fmt::format("takes the {} arbiters to be random{}{}", arbiter->name,
                                          fit.reason.empty() ? "" : ", and ", fit.reason));
    };
  }
  return model;
}

Accepts takes_work_conserving_arbiters() {
  return takes_words("network.arbiter",
                     {"random", "round-robin", "fixed-priority", "oldest-first"});
}

Accepts takes_packet_switches(const Words& switches, const Words& bufferings) {
  return {takes_words("network.timing", {"clocked"}),
          takes_words("network.switching", {"packet"}),
          takes_words("network.switch", switches),
          takes_words("network.buffering", bufferings),
          takes_words("network.admission", {"start-of-cycle", "same-cycle"}),
          takes_keys({"network.buffer"})};
}

Accepts needs_single_buffers() {
  return needs(
      [](const Scenario& s) { return s.network.input_buffered() && s.network.buffer == 1; },
      "input buffers of 1");
}

Accepts needs_lin_network(const Words& switches) {
  const std::string kind = switches.front() + " switches";
  return {needs_random_traffic(),
          needs([](const Scenario& s) { return s.network.packet_switches(); }, kind),
          needs_words("network.switch", switches, kind),
          needs_words("network.topology", delta_or_crossbar(), "2x2 switches"),
          needs(has_2x2_switches, "2x2 switches"),
          needs([](const Scenario& s) { return s.network.slots() != unbounded; }, "finite buffers"),
          needs_random_arbiters(),
          takes_packet_switches(switches, {"output"}),
          takes_any_matrix(),
          takes_keys({"processors.queue"})};
}

Accepts takes_tag_or_renewal() {
  return takes_words("network.routing", {"tag", "renewal"});
}

Accepts needs_tag_routing(const std::string& because) {
  return needs_words("network.routing", {"tag"}, "tag routing, since " + because);
}

Accepts takes_clocked_networks() {
  return {takes_packet_switches(
              {"blocking", "turn-back", "rotating", "unbuffered", "virtual-channel", "combining"},
              {"output", "input", "virtual-output", "shared-input", "shared", "crosspoint"}),
          takes_words("network.allocator",
                      {"islip", "pim", "separable", "wavefront", "maximum-weight"}),
          takes_words("network.channel_allocator", {"islip", "separable"}),
          takes_keys({"network.iterations", "network.speedup", "network.input_buffer",
                      "network.wait_buffer", "network.channels", "network.channel_iterations",
                      "network.routing_delay", "network.switch_delay", "network.speculative",
                      "network.wait_for_tail_credit", "network.input_speedup"}),
          takes_any_graph(),
          takes_path_choices(),
          takes_any_word("traffic.pattern"),
          takes_work_conserving_arbiters(),
          takes_words("network.switching", {"circuit"}),
          takes_keys({"network.link_delay",     "network.credit_delay", "network.transfer",
                      "network.replies",        "processors.think",     "processors.queue",
                      "processors.outstanding", "memories.service",     "memories.queue",
                      "traffic.packets",        "traffic.classes",      "traffic.burst",
                      "traffic.idle",           "memories.latency",     "traffic.request_flits",
                      "traffic.reply_flits",    "traffic.writes",       "traffic.write_flits",
                      "traffic.run_length",     "traffic.stride"}),
          takes_words("traffic.mapping", {"interleaved", "xor"})};
}

bool has_2x2_switches(const Scenario& scenario) {
  return scenario.shape().all_switches_are({2, 2});
}

bool has_one_load(const Scenario& scenario) {
  const auto& loads = scenario.processors.load;
  return scenario.load_driven() &&
         std::ranges::adjacent_find(loads, std::not_equal_to{}) == loads.end();
}

bool is_uniformly_loaded(const Scenario& scenario) {
  return scenario.traffic.pattern == "uniform" && scenario.processors.load.size() <= 1;
}

}  // namespace crosspoint
