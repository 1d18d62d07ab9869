// What the vector engine accepts, and with which fabric. It leaves the rest to the plain engine.
#include "sim/obstacles.hpp"

#include <bit>

#include "scenario/keys/consistency.hpp"
#include "scenario/link_times.hpp"
#include "sim/ticks.hpp"
#include "sim/vector/vector_engine.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {
namespace {

Accepts vector_circuits() {
  return {takes_words("network.topology", {"bus"}), takes_keys({"network.buses"})};
}

Accepts vector_packets() {
  return {provided([](const Scenario& scenario) { return !scenario.network.on_buses(); },
                   "takes packets through switches, and not on buses"),
          provided([](const Scenario& scenario) { return !has_instant_links(scenario.network); },
                   "takes a network.link_delay of 1 or more"),
          takes_words("network.switch", {"blocking", "turn-back", "rotating", "unbuffered"}),
          takes_words("network.buffering", {"output", "input"}),
          takes_words("network.admission", {"start-of-cycle", "same-cycle"}),
          takes_words("network.routing", {"tag", "renewal"}),
          takes_keys({"network.buffer", "network.link_delay", "network.credit_delay",
                      "network.transfer", "network.replies", "memories.queue"})};
}

/// Whether each switch has one output for each destination in a table, and a path fits its word.
bool has_short_single_paths(const Scenario& scenario) {
  return scenario.wiring(Direction::requests)->is_tabulated() &&
         (!scenario.network.replied() || scenario.wiring(Direction::replies)->is_tabulated()) &&
         scenario.census().most_hops < 1U << hop_bits &&
         time_on_longest_path(scenario) < 1U << (31 - hop_bits);
}

/// Networks without a shape. Nothing here watches for a deadlock, so the routing must be known to
/// have none.
Accepts vector_graphs() {
  const auto blocks = [](const Scenario& scenario) {
    return scenario.network.buffered() && scenario.network.switch_kind == "blocking" &&
           scenario.traffic.classes.size() == 1;
  };
  const auto is_whole = [](const Scenario& scenario) {
    return !scenario.has_cut_off_pairs() && !find_topology_conflict(scenario);
  };
  return {takes_any_graph(),
          takes_path_choices(),
          provided(blocks, "takes this topology with blocking switches and one class only"),
          provided([](const Scenario& scenario) { return scenario.network.credit_time() <= 32; },
                   "takes this topology with a network.credit_delay of up to 32"),
          provided(has_short_single_paths,
                   "takes networks with one path between each pair, and routing tables of up to "
                   "8 million entries"),
          provided(is_whole, "needs a path between each pair, and a routing that cannot deadlock")};
}

/// The packets and credits on a link are a shift register of one word. Only blocking switches have
/// such links, and a packet on one cannot be overtaken.
bool links_suit_slots(const Scenario& scenario, std::size_t radix) {
  constexpr std::size_t word_bits = 32;
  const Network& network = scenario.network;
  const std::size_t longest_link =
      network.input_buffered() ? word_bits : word_bits / std::bit_width(radix);
  const bool pipelined = network.input_buffered() || network.has_slow_links();
  return network.hop_time() <= (scenario.traffic.classes.size() > 1 ? 1 : longest_link) &&
         network.credit_delay < word_bits &&
         (!pipelined || network.switch_kind->refusal == Refusal::stays);
}

/// A packet has no room for its service, and its stamp must outlast a round trip by far.
bool replies_suit_slots(const Scenario& scenario) {
  const std::size_t tags =
      scenario.processors.count * std::bit_ceil(scenario.traffic.classes.size());
  return !scenario.memories.services_differ() &&
         empty_round_trip(scenario) * static_cast<double>(tags) < 0x1p24;
}

}  // namespace

bool suits_slots(const Scenario& scenario, Direction direction) {
  // Every slot is rewritten in every cycle, so lists are faster for deeper buffers.
  constexpr std::size_t most_slots = 16;
  const Network& network = scenario.network;
  if (!scenario.has_shape()) {
    return false;
  }
  const std::size_t radix = scenario.shape().switches.front().inputs;
  const std::size_t widest =
      network.input_buffered() ? 8 : widest_output_buffered_slots(vector_lanes());
  return (radix == 2 || radix == 4 || radix == 8) && radix <= widest &&
         scenario.shape().all_switches_are({radix, radix}) && network.slots() <= most_slots &&
         network.transfer_cycles() == 1 && scenario.mean_flits(direction) == 1 &&
         links_suit_slots(scenario, radix) &&
         (direction == Direction::requests || replies_suit_slots(scenario));
}

const EngineScope& vector_scope() {
  constexpr const char* systems = "takes clocked systems only, and no trace";
  static const EngineScope scope{
      "vector",
      {takes_workload(), takes_memory_accesses(),
       takes_words("network.timing", {"clocked"}, systems),
       provided([](const Scenario& scenario) { return !scenario.traffic.replayed(); }, systems),
       takes_words("network.topology", {"omega", "butterfly", "baseline", "shuffle", "crossbar"}),
       takes_words("network.switching", {"packet", "circuit"}),
       takes_words("network.arbiter", {"random", "round-robin", "fixed-priority", "oldest-first"}),
       takes_keys({"network.radix", "network.stages", "processors.queue", "processors.outstanding",
                   "processors.think", "memories.service", "traffic.packets", "traffic.classes",
                   "traffic.burst", "traffic.idle", "observe.processors", "observe.modules",
                   "observe.links", "observe.path"}),
       where([](const Scenario& s) { return !s.is_machine() && !s.has_shape(); }, vector_graphs()),
       where(has_word("network.switching", {"packet"}), vector_packets()),
       where(has_word("network.switching", {"circuit"}), vector_circuits())}};
  return scope;
}

std::optional<std::string> vector_obstacle(const Scenario& scenario) {
  return vector_scope().obstacle(scenario);
}

}  // namespace crosspoint
