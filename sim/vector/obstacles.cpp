// What the vector engine leaves to the plain one.
#include <fmt/format.h>

#include <bit>

#include "scenario/keys/keys.hpp"
#include "sim/vector/vector_engine.hpp"

namespace crosspoint {
namespace {

std::optional<std::string> unknown_key(const Scenario& scenario,
                                       std::vector<std::string_view> known) {
  known.insert(known.end(),
               {"network.topology", "network.radix", "network.stages", "network.arbiter",
                "processors.count", "processors.load", "memories.count", "traffic.pattern",
                "traffic.fraction", "traffic.module", "traffic.bias", "traffic.file", "run."});
  const Key* key = first_key_beyond(scenario, known);
  return key != nullptr ? std::optional("does not take " + describe(*key, scenario)) : std::nullopt;
}

std::optional<std::string> circuit_obstacle(const Scenario& scenario) {
  if (scenario.processors.stalls() && scenario.processors.most_outstanding() > 1) {
    return "takes circuits with one outstanding request at most";
  }
  return unknown_key(scenario, {"network.switching", "network.buses", "processors.outstanding"});
}

std::optional<std::string> packet_obstacle(const Scenario& scenario) {
  const Network& network = scenario.network;
  const std::size_t radix = scenario.shape().switches.front().inputs;
  if (!network.packet_switches() || (radix != 2 && radix != 4 && radix != 8) ||
      !scenario.shape().all_switches_are({radix, radix})) {
    return "takes packets through 2x2, 4x4 or 8x8 switches only";
  }
  // Every slot is rewritten in every cycle, so deep buffers are faster in the plain engine.
  constexpr std::size_t most_slots = 32;
  // The packets and credits on a link are a shift register of one word.
  const std::size_t longest_link = network.input_buffered() ? 32 : 32 / std::bit_width(radix);
  if (network.slots() > most_slots || network.hop_time() > longest_link ||
      network.credit_delay > 31) {
    return fmt::format(
        "takes a network.buffer of at most {}, and here delays of at most {} on links and 31 for "
        "credits",
        most_slots, longest_link);
  }
  std::vector<std::string_view> known{"network.switch", "network.buffer", "network.admission",
                                      "network.routing", "processors.queue"};
  if (network.switch_kind == "blocking") {
    known.insert(known.end(), {"network.buffering", "network.link_delay", "network.credit_delay"});
  }
  return unknown_key(scenario, known);
}

}  // namespace

std::optional<std::string> vector_obstacle(const Scenario& scenario) {
  if (scenario.traffic.replayed() || !scenario.network.clocked()) {
    return "the vector engine takes clocked systems only, and no trace";
  }
  const auto obstacle =
      scenario.network.packets() ? packet_obstacle(scenario) : circuit_obstacle(scenario);
  return obstacle ? std::optional("the vector engine " + *obstacle) : std::nullopt;
}

}  // namespace crosspoint
