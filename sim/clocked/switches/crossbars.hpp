#pragma once

#include "sim/clocked/steps.hpp"
#include "sim/clocked/switches/links.hpp"
#include "sim/clocked/switches/switch_ports.hpp"

namespace crosspoint {

/// Knows which ports of a stage's switches are busy with a packet. Without a speed-up a step is a
/// cycle.
class Crossbars {
 public:
  /// Keeps references to both.
  Crossbars(const Links& links, const SwitchPorts& ports)
      : links_(&links),
        ports_(&ports),
        steps_(links.network().speedup),
        takes_one_step_(!links.terminals().scenario().has_flits() &&
                        links.network().transfer_cycles() == 1),
        inputs_free_from_(ports.inputs().size()),
        outputs_free_from_(ports.outputs().size()),
        free_{BitSet(ports.inputs().size()), BitSet(ports.outputs().size())} {}

  void run_cycle(auto run_step) { steps_.run_cycle(links_->now(), run_step); }

  bool are_free(Pair pair) const {
    return input_is_free(pair.input) && output_is_free(pair.output);
  }

  /// The inputs that can start a packet in this step, and the outputs whose links can take one.
  FreePorts& free_ports() {
    const auto is_open = [this](std::uint32_t output) {
      const std::uint32_t link = ports_->link_from(output);
      return link != SwitchPorts::no_link && links_->all()[link].room(links_->now()) > 0;
    };
    free_.outputs.assign(outputs_free_from_.size(), is_open);
    if (takes_one_step_) {
      free_.inputs.insert_all();
      return free_;
    }
    free_.outputs.for_each(
        [this](std::uint32_t output) { free_.outputs.erase_if(!output_is_free(output), output); });
    free_.inputs.assign(inputs_free_from_.size(),
                        [this](std::uint32_t input) { return input_is_free(input); });
    return free_;
  }

  // A packet starts to cross. These must come before it is sent on, which changes its times.
  void hold_input(std::uint32_t input, const Packet& packet) {
    hold(inputs_free_from_[input], packet);
  }
  void hold_output(std::uint32_t output, const Packet& packet) {
    hold(outputs_free_from_[output], packet);
  }
  void hold(Pair pair, const Packet& packet) {
    hold_input(pair.input, packet);
    hold_output(pair.output, packet);
  }

 private:
  bool input_is_free(std::uint32_t input) const { return inputs_free_from_[input] <= steps_.now(); }
  bool output_is_free(std::uint32_t output) const {
    return outputs_free_from_[output] <= steps_.now();
  }

  /// However fast the switch is, the last flit cannot cross before it has come in.
  void hold(std::uint64_t& free_from, const Packet& packet) const {
    if (!takes_one_step_) {
      free_from = std::max(steps_.now() + links_->transfer(packet),
                           steps_.first_of(std::uint64_t{packet.ready} + links_->tail(packet)) + 1);
    }
  }

  const Links* links_;
  const SwitchPorts* ports_;
  Steps steps_;
  bool takes_one_step_;  ///< Every packet, so that all ports are free in every step.
  std::vector<std::uint64_t> inputs_free_from_;
  std::vector<std::uint64_t> outputs_free_from_;
  FreePorts free_;
};

}  // namespace crosspoint
