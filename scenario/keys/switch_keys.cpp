// The keys that describe a switch, with their ranges and their help.
#include "scenario/keys/key_table.hpp"

namespace crosspoint::key_table {
namespace {

constexpr std::uint64_t most_channels = 64;  // Those of a port are the bits of one word.
constexpr std::uint64_t most_speedup = 64;

std::vector<Key> buffer_keys() {
  const Condition queued = on_network(
      "to packet switches with buffers, and to asynchronous ones with a transfer time",
      [](const Network& network) { return network.buffered() || network.asynchronous_links(); });
  const Condition cut_through =
      on_network("to clocked packet switches with buffers, except virtual-channel routers",
                 &Network::cut_through);
  return {
      {"network.buffer", field(&Network::buffer, sizes(1, "unbounded")),
       "Packets that one queue of a switch holds, its head included. With shared-input buffering "
       "it counts the slots per input, with shared buffering per output, and with crosspoint "
       "buffering per crosspoint. In a virtual-channel router it counts the flits per channel.",
       queued},
      table_key("network.buffering", &Network::buffering,
                "Where the queues are. In a hierarchy the default is input.", cut_through),
      {"network.input_buffer", field(&Network::input_buffer, sizes(1, "unbounded")),
       "Packets that can wait at each input, in a queue for each output, in front of the "
       "crosspoints.",
       on_network("when network.buffering is crosspoint", &Network::has_crosspoint_buffers)},
      {"network.wait_buffer", field(&Network::wait_buffer, sizes(1, "unbounded")),
       "Merged requests that a combining switch can hold while they wait for the reply to the "
       "request that they merged with. When this buffer is full, the switch combines no more.",
       on_network("to combining switches", &Network::combines)},
      {"network.admission",
       field(&Network::admission, one_of<Admission>({{"start-of-cycle", Admission::start_of_cycle},
                                                     {"same-cycle", Admission::same_cycle}})),
       "When a freed slot can be filled. With start-of-cycle, a queue offers only the room that it "
       "had when the cycle began. With same-cycle, it also offers the slot that its head frees in "
       "that cycle.",
       cut_through},
  };
}

std::vector<Key> allocation_keys() {
  const Condition arbitrated = on_network(
      "to clocked systems without a network.allocator",
      [](const Network& network) { return network.clocked() && !network.has_allocators(); });
  const Condition iterated = on_network(
      "when network.allocator applies, and is islip, pim or separable", [](const Network& network) {
        return network.has_allocators() && network.allocator->iterates;
      });
  return {
      table_key("network.arbiter", &Network::arbiter,
                "Which of several bids for one output, module or bus goes first. With crosspoint "
                "buffering the default is round-robin.",
                arbitrated),
      table_key("network.allocator", &Network::allocator,
                "How a switch matches its inputs to its outputs.",
                on_network("to virtual-output and shared-input buffering, and to virtual-channel "
                           "routers",
                           &Network::has_allocators)),
      {"network.iterations", field(&Network::iterations, whole_numbers(1, most_ports)),
       "Rounds of matching that the allocator runs. Each round after the first matches the ports "
       "that are still free.",
       iterated},
      {"network.speedup", field(&Network::speedup, numbers(1, most_speedup)),
       "How many times per cycle a switch moves packets, or a router flits, from its inputs to "
       "queues at its outputs. A fraction carries over to later cycles.",
       on_network("to switches with buffers at their inputs", &Network::input_buffered)},
  };
}

}  // namespace

std::vector<Key> switch_keys() {
  std::vector<Key> keys{
      table_key(
          "network.switch", &Network::switch_kind,
          "The kind of switch, and what becomes of a packet that it refuses.",
          on_network("to clocked packet switching, and not on buses", &Network::packet_switches)),
      {"network.routing",
       field(&Network::routing,
             one_of<Routing>({{"tag", Routing::tag}, {"renewal", Routing::renewal}})),
       "With tag, a packet follows its destination address. With renewal, it draws its output anew "
       "at each attempt, as Lin's models assume.",
       on_network("to clocked packet switching, and not on buses", &Network::packet_switches)}};
  std::ranges::move(buffer_keys(), std::back_inserter(keys));
  std::ranges::move(allocation_keys(), std::back_inserter(keys));
  return keys;
}

std::vector<Key> router_keys() {
  return only(
      on_network("to virtual-channel routers", &Network::wormhole),
      {{"network.channels", field(&Network::channels, whole_numbers(1, most_channels)),
        "Virtual channels of each link."},
       {"network.channel_allocator",
        field(&Network::channel_allocator,
              one_of<ChannelAllocation>({{"islip", ChannelAllocation::islip},
                                         {"separable", ChannelAllocation::separable}})),
        "How a router gives the free channels of its outputs to the packets that wait for one."},
       {"network.channel_iterations",
        field(&Network::channel_iterations, whole_numbers(1, most_channels)),
        "The iterations of the channel allocator."},
       {"network.routing_delay", field(&Network::routing_delay, whole_numbers(0, 1000)),
        "Cycles in which a router finds a packet's output. With 0 the router before has done that "
        "(look-ahead routing)."},
       {"network.switch_delay", field(&Network::switch_delay, whole_numbers(1, 1000)),
        "Cycles in which a flit crosses a router's switch."},
       {"network.speculative", field(&Network::speculative, flags()),
        "Whether a packet bids for the switch while it still waits for a channel, which saves a "
        "cycle if it wins both."},
       {"network.wait_for_tail_credit", field(&Network::wait_for_tail_credit, flags()),
        "Whether a virtual channel is given to the next packet only when all its credits are back, "
        "instead of as soon as the tail flit is sent."},
       {"network.input_speedup", field(&Network::input_speedup, whole_numbers(1, most_channels)),
        "Ports into the router's switch that each input has. With s ports, virtual channel v uses "
        "port v mod s."}});
}

}  // namespace crosspoint::key_table
