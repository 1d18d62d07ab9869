// What the vector engine accepts. It leaves the rest to the plain engine.
#include "sim/obstacles.hpp"

#include <fmt/format.h>

#include <bit>

#include "sim/vector/vector_engine.hpp"

namespace crosspoint {
namespace {

Accepts vector_circuits() {
  const auto has_one_request = [](const Scenario& scenario) {
    return !scenario.processors.stalls() || scenario.processors.most_outstanding() <= 1;
  };
  return {provided(has_one_request, "takes circuits with one outstanding request at most"),
          takes_words("network.topology",
                      {"omega", "butterfly", "baseline", "shuffle", "crossbar", "bus"}),
          takes_keys({"network.buses", "processors.outstanding"})};
}

constexpr const char* vector_switches = "takes packets through 2x2, 4x4 or 8x8 switches only";

std::optional<std::string> check_switch_limits(const Scenario& scenario) {
  const Network& network = scenario.network;
  const std::size_t radix = scenario.shape().switches.front().inputs;
  if ((radix != 2 && radix != 4 && radix != 8) ||
      !scenario.shape().all_switches_are({radix, radix})) {
    return vector_switches;
  }
  // Every slot is rewritten in every cycle, so deep buffers are faster in the plain engine.
  constexpr std::size_t most_slots = 32;
  // The packets and credits on a link are a shift register of one word.
  constexpr std::size_t word_bits = 32;
  const std::size_t longest_link =
      network.input_buffered() ? word_bits : word_bits / std::bit_width(radix);
  if (network.slots() > most_slots || network.hop_time() > longest_link ||
      network.credit_delay >= word_bits) {
    return fmt::format(
        "takes a network.buffer of at most {}, and here delays of at most {} on links and {} for "
        "credits",
        most_slots, longest_link, word_bits - 1);
  }
  return std::nullopt;
}

Accepts vector_packets() {
  return {takes_words("network.topology", {"omega", "butterfly", "baseline", "shuffle", "crossbar"},
                      vector_switches),
          provided(check_switch_limits),
          takes_words("network.switch", {"blocking", "turn-back", "rotating", "unbuffered"}),
          takes_words("network.buffering", {"output"}),
          takes_words("network.admission", {"start-of-cycle", "same-cycle"}),
          takes_words("network.routing", {"tag", "renewal"}),
          takes_keys({"network.buffer", "processors.queue"}),
          where(has_word("network.switch", {"blocking"}),
                {takes_words("network.buffering", {"input"}),
                 takes_keys({"network.link_delay", "network.credit_delay"})})};
}

}  // namespace

const EngineScope& vector_scope() {
  constexpr const char* systems = "takes clocked systems only, and no trace";
  static const EngineScope scope{
      "vector",
      {takes_workload(), takes_words("network.timing", {"clocked"}, systems),
       provided([](const Scenario& scenario) { return !scenario.traffic.replayed(); }, systems),
       takes_words("network.switching", {"packet", "circuit"}),
       takes_words("network.arbiter", {"random", "round-robin", "fixed-priority", "oldest-first"}),
       takes_keys({"network.radix", "network.stages"}),
       where(has_word("network.switching", {"packet"}), vector_packets()),
       where(has_word("network.switching", {"circuit"}), vector_circuits())}};
  return scope;
}

std::optional<std::string> vector_obstacle(const Scenario& scenario) {
  return vector_scope().obstacle(scenario);
}

}  // namespace crosspoint
