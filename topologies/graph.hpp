#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "topologies/shape.hpp"

namespace crosspoint {

/// Switches, and the one-way links that lead from sources through them to destinations. The sources
/// of requests are processors, and those of replies are modules.
///
/// Link i leaves source i. The links that leave the outputs of the switches follow, switch by
/// switch. Several links can lead into one destination. Every switch has a stage, counted from 1,
/// by which its measures are grouped.
class Graph {
 public:
  /// An input or an output of a switch, or else a source or a destination.
  struct Port {
    static constexpr std::uint32_t no_switch = std::numeric_limits<std::uint32_t>::max();

    std::uint32_t node = no_switch;
    std::uint32_t index = 0;

    bool is_terminal() const { return node == no_switch; }
  };
  static Port terminal(std::size_t number) { return port(Port::no_switch, number); }
  static Port port(std::size_t node, std::size_t index) {
    return {static_cast<std::uint32_t>(node), static_cast<std::uint32_t>(index)};
  }

  struct Link {
    enum class Storage : std::uint8_t {
      buffer,
      fall_through,  ///< A packet can leave the buffer in the cycle in which it enters.
      none           ///< A wire. A packet crosses it only if it can go on at once.
    };
    static constexpr std::uint32_t own_cable = std::numeric_limits<std::uint32_t>::max();

    Port from;
    Port to;
    std::uint32_t delay = 0;  ///< In cycles, or 0 for network.link_delay.
    std::uint32_t slots = 0;  ///< The size of its buffer, or 0 for network.buffer.
    Storage storage = Storage::buffer;
    /// Links with the same cable fail together, also in the graphs of requests and replies.
    std::uint32_t cable = own_cable;

    bool joins_switches() const { return !from.is_terminal() && !to.is_terminal(); }
    bool is_wire() const { return storage == Storage::none; }
    std::size_t slots_or(std::size_t standard) const { return slots > 0 ? slots : standard; }
    /// Buffers belong to switches, so one end of each path has a link without one.
    bool has_buffer(bool at_inputs) const { return !(at_inputs ? to : from).is_terminal(); }
  };

  struct Node {
    SwitchSize size;
    std::uint32_t stage;
    std::uint32_t first_input;   ///< Its inputs' place among those of all switches.
    std::uint32_t first_output;  ///< The link that leaves output 0.
    bool is_passage;             ///< A register, fork or join, which does not count as a hop.

    bool is_register() const { return is_passage && size == SwitchSize{1, 1}; }
  };

  Graph(std::size_t sources, std::size_t destinations);

  /// Gives the number of the new switch. Stages must come in order.
  std::size_t add_switch(SwitchSize size, std::size_t stage, bool is_passage = false);
  /// Throws std::logic_error for a port that does not exist or is taken, or a loop on one switch.
  void connect(const Link& link);

  std::size_t sources() const { return first_links_[1]; }
  std::size_t destinations() const { return destinations_; }
  std::size_t stages() const { return first_links_.size() - 2; }
  const std::vector<Node>& switches() const { return switches_; }
  const std::vector<Link>& links() const { return links_; }

  std::size_t link_from(std::size_t node, std::size_t output) const {
    return switches_[node].first_output + output;
  }
  /// The links into the destinations, in the order of those.
  std::vector<std::uint32_t> exits() const;
  /// By input.
  std::span<const std::uint32_t> links_into(std::size_t node) const {
    return std::span(links_in_).subspan(switches_[node].first_input, switches_[node].size.inputs);
  }
  /// The links into the switches of a stage, by switch and input.
  std::span<const std::uint32_t> links_into_stage(std::size_t stage) const;
  /// The number of a stage's first switch, and of the one after its last.
  std::pair<std::size_t, std::size_t> switches_of_stage(std::size_t stage) const;
  /// The stage of the switch at a port; 0 for a terminal.
  std::size_t stage_of(Port port) const {
    return port.is_terminal() ? 0 : switches_[port.node].stage;
  }
  /// The links that leave a stage are numbered on from this one.
  std::size_t first_link(std::size_t stage) const { return first_links_[stage]; }

  /// The inputs that can bid for a link. The link of a source has one.
  std::size_t inputs_before(const Link& link) const {
    return link.from.is_terminal() ? 1 : switches_[link.from.node].size.inputs;
  }
  /// Whether a link leads into a switch that counts as a hop.
  bool leads_to_hop(const Link& link) const {
    return !link.to.is_terminal() && !switches_[link.to.node].is_passage;
  }

  /// Whether every port has its link.
  bool is_complete() const;
  /// Whether every link between switches leads to a later stage.
  bool feeds_forward() const;

  /// The same switches with every link turned round. The last stage becomes the first, and within
  /// a stage the switches keep their order.
  Graph reversed() const;

 private:
  std::size_t destinations_;
  std::vector<Node> switches_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> links_in_;   ///< The link into each input of each switch.
  std::vector<std::size_t> first_links_;  ///< By stage. A last entry holds the number of links.
};

}  // namespace crosspoint
