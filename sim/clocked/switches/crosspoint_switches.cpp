// The buffered crossbar (Rojas-Cessa, Oki and Chao 2005). A small buffer at each crosspoint parts
// the inputs from the outputs, so each can choose on its own and no matching is needed:
//
//     link --> virtual output queues --> [crosspoint] --> link
//                           the input chooses      the output chooses
#include "sim/clocked/switches/crossbars.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "sim/clocked/switches/virtual_output_queues.hpp"

namespace crosspoint {
namespace {

/// An arbiter for each port of one side, which chooses among the ports of the other side.
class PortArbiters {
 public:
  PortArbiters(Links& links, Side own, Side other)
      : policy_(&*links.network().arbiter),
        draws_(&links.draws()),
        options_(own, other),
        everyone_(other.size()),
        pointers_(own.size()) {
    everyone_.insert_all();
  }

  BitMatrix& options() { return options_; }

  /// Calls `take(port, choice)` for each free port that has options, and takes it out of `free`.
  /// `birth(port, option)` is that of the packet which the option stands for.
  void choose(BitSet& free, auto birth, auto take) {
    options_.rows().for_each_also_in(free, [&](std::uint32_t port) {
      const std::uint32_t choice = policy_->by_age ? oldest(port, birth) : first(port);
      pointers_[port] = policy_->by_rotation ? choice + 1 : 0;
      free.erase(port);
      take(port, choice);
    });
  }

 private:
  std::uint32_t first(std::uint32_t port) {
    return policy_->by_chance ? options_.any(port, *draws_, everyone_)
                              : options_.first_from(port, pointers_[port], everyone_);
  }

  std::uint32_t oldest(std::uint32_t port, auto birth) {
    std::tuple best{UINT32_MAX, UINT32_MAX, BitMatrix::none};
    options_.for_each_in(port, [&](std::uint32_t option) {
      best = std::min(best, {birth(port, option), draws_->word(), option});
    });
    return std::get<2>(best);
  }

  const Arbitration* policy_;
  DrawSequence* draws_;
  BitMatrix options_;
  BitSet everyone_;
  std::vector<std::uint32_t> pointers_;
};

class CrosspointSwitches final : public Switches {
 public:
  CrosspointSwitches(Links& links, std::size_t stage)
      : links_(&links),
        ports_(links.graph(), stage),
        crossbars_(links, ports_),
        inputs_(links, ports_),
        classes_(links.terminals().scenario().traffic.classes.size()),
        crosspoints_(ports_, classes_),
        room_(ports_.pairs(), as_credits(links.network().buffer)),
        at_inputs_(classes_, {links, ports_.inputs(), ports_.outputs()}),
        at_outputs_(classes_, {links, ports_.outputs(), ports_.inputs()}) {}

  void run_cycle() override {
    inputs_.take_arrivals([this](Pair pair, const Packet& /*packet*/) { update_input(pair); });
    crossbars_.run_cycle([this] {
      FreePorts& free = crossbars_.free_ports();
      for (std::size_t priority = 0; priority < classes_; ++priority) {
        fill_crosspoints(priority, free.inputs);
      }
      for (std::size_t priority = 0; priority < classes_; ++priority) {
        empty_crosspoints(priority, free.outputs);
      }
    });
  }

 private:
  /// An input can choose each queue that has a packet, and room in its crosspoint.
  void update_input(Pair pair) {
    const bool has_room = room_[ports_.number_of(pair)] > 0;
    for (std::size_t priority = 0; priority < classes_; ++priority) {
      BitMatrix& options = at_inputs_[priority].options();
      options.insert(pair.input, pair.output);
      options.erase_if(!has_room || inputs_.queues().is_empty(pair, priority), pair.input,
                       pair.output);
    }
  }

  void fill_crosspoints(std::size_t priority, BitSet& free) {
    const auto birth = [&](std::uint32_t input, std::uint32_t output) {
      return inputs_.queues().head({input, output}, priority).request.birth;
    };
    at_inputs_[priority].choose(free, birth, [&](std::uint32_t input, std::uint32_t output) {
      const Pair pair{input, output};
      Packet& packet = inputs_.queues().head(pair, priority);
      crossbars_.hold_input(input, packet);
      inputs_.release(pair, priority);
      crosspoints_.push(pair, packet);
      --room_[ports_.number_of(pair)];
      update_input(pair);
      at_outputs_[priority].options().insert(output, input);
    });
  }

  void empty_crosspoints(std::size_t priority, BitSet& free) {
    const auto birth = [&](std::uint32_t output, std::uint32_t input) {
      return crosspoints_.head({input, output}, priority).request.birth;
    };
    const bool watched = links_->terminals().switches_are_watched();
    moved_.clear();
    at_outputs_[priority].choose(free, birth, [&](std::uint32_t output, std::uint32_t input) {
      moved_.push_back({input, output});
    });
    if (watched) {
      report(priority);
    }
    for (const Pair pair : moved_) {
      Packet& packet = crosspoints_.head(pair, priority);
      crossbars_.hold_output(pair.output, packet);
      at_outputs_[priority].options().erase_if(crosspoints_.pop(pair, priority), pair.output,
                                               pair.input);
      ++room_[ports_.number_of(pair)];
      update_input(pair);
      links_->forward(packet, ports_.link_into(pair.input), ports_.link_from(pair.output));
    }
  }

  /// The bids of this switch are those of the crosspoints' heads for their outputs.
  void report(std::size_t priority) {
    const BitMatrix& bids = at_outputs_[priority].options();
    bids.rows().for_each([&](std::uint32_t output) {
      const auto winner = std::ranges::lower_bound(moved_, output, {}, &Pair::output);
      bids.for_each_in(output, [&](std::uint32_t input) {
        const Pair pair{input, output};
        const bool granted = winner != moved_.end() && *winner == pair;
        links_->report(ports_.bid_of(crosspoints_.head(pair, priority), pair, granted));
      });
    });
  }

  Links* links_;
  SwitchPorts ports_;
  Crossbars crossbars_;
  VirtualOutputQueues inputs_;
  std::size_t classes_;
  QueueMatrix crosspoints_;
  std::vector<std::uint32_t> room_;      ///< In each crosspoint, for all classes together.
  std::vector<PortArbiters> at_inputs_;  ///< This and `at_outputs_` are by class.
  std::vector<PortArbiters> at_outputs_;
  std::vector<Pair> moved_;  ///< By output.
};

}  // namespace

std::unique_ptr<Switches> make_crosspoint_switches(Links& links, std::size_t stage) {
  return std::make_unique<CrosspointSwitches>(links, stage);
}

}  // namespace crosspoint
