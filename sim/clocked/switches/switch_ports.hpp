#pragma once

#include <vector>

#include "sim/clocked/allocators/allocator.hpp"
#include "sim/clocked/arbiters/arbiter.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

/// Translates between the links of a graph and the numbers that allocators give to the ports of
/// some of its switches.
class SwitchPorts {
 public:
  static constexpr std::uint32_t no_link = UINT32_MAX;

  /// Both keep a reference to `graph`. This one is for all its switches.
  explicit SwitchPorts(const Graph& graph) : SwitchPorts(graph, {0, graph.switches().size()}) {}
  SwitchPorts(const Graph& graph, std::size_t stage)
      : SwitchPorts(graph, graph.switches_of_stage(stage)) {}

  Side inputs() const { return inputs_; }
  Side outputs() const { return outputs_; }

  /// `no_link` for a spare number.
  std::uint32_t link_into(std::uint32_t input) const { return input_links_[input]; }
  std::uint32_t link_from(std::uint32_t output) const { return output_links_[output]; }

  std::uint32_t input_at(Graph::Port port) const {
    return inputs_.port(port.node - first_switch_, port.index);
  }
  std::uint32_t output_at(Graph::Port port) const {
    return outputs_.port(port.node - first_switch_, port.index);
  }
  /// An input, and the output with that `index` in its switch.
  Pair pair_of(std::uint32_t input, std::uint32_t index) const {
    return {input, outputs_.port(inputs_.switch_of(input), index)};
  }
  Pair pair_of(const Bid& bid) const {
    return {input_at(graph_->links()[bid.link].to), output_at(graph_->links()[bid.output].from)};
  }
  Bid bid_of(Packet& packet, Pair pair, bool granted) const {
    return {.packet = &packet,
            .input = inputs_.index_of(pair.input),
            .output = link_from(pair.output),
            .link = link_into(pair.input),
            .granted = granted};
  }

  /// Counts through all pairs of an input and an output of its switch.
  std::size_t number_of(Pair pair) const {
    return std::size_t{pair.input} * outputs_.ports + outputs_.index_of(pair.output);
  }
  std::size_t pairs() const {
    return std::size_t{inputs_.port(inputs_.switches - 1, inputs_.ports - 1) + 1} * outputs_.ports;
  }

 private:
  SwitchPorts(const Graph& graph, std::pair<std::size_t, std::size_t> switches);

  const Graph* graph_;
  std::size_t first_switch_;
  Side inputs_;
  Side outputs_;
  std::vector<std::uint32_t> input_links_;
  std::vector<std::uint32_t> output_links_;
};

}  // namespace crosspoint
