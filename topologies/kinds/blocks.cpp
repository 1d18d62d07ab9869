#include "topologies/kinds/blocks.hpp"

#include <fmt/format.h>

#include "support/lists.hpp"
#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

class BlockRouting final : public RangeRouting {
 public:
  BlockRouting(const Graph& graph, std::vector<Blocks::Route> routes)
      : RangeRouting(std::ranges::max(graph.switches(), {}, outputs_of).size.outputs),
        stages_(graph.stages()),
        routes_(std::move(routes)) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const auto& [stage, rule] = routes_[node];
    return range(stage ? stage->route((*rule)(destination)) : 0);
  }
  std::size_t most_hops() const override { return stages_; }
  bool has_choices() const override { return false; }

 private:
  static std::size_t outputs_of(const Graph::Node& node) { return node.size.outputs; }

  std::size_t stages_;
  std::vector<Blocks::Route> routes_;
};

}  // namespace

Blocks::Blocks(const Dimensions& dimensions, Direction direction)
    : is_reply_(direction == Direction::replies),
      has_wires_(dimensions.has_wires),
      draft_(is_reply_ ? dimensions.modules : dimensions.processors,
             is_reply_ ? dimensions.processors : dimensions.modules) {}

const std::shared_ptr<const Multistage>& Blocks::network_of(SwitchSize size, std::size_t radix) {
  auto& network = networks_[{size.inputs, size.outputs, radix}];
  if (!network) {
    network = std::make_shared<Multistage>(
        Shape{perfect_shuffle, radix == 0 ? std::vector{size} : stages_for(size, radix)});
  }
  return network;
}

std::size_t Blocks::add_switch(SwitchSize size, bool is_passage, std::string name, Route route) {
  if (names_.size() > most_links / 2) {
    throw Unbuildable({"network.level",
                       fmt::format("it needs more than {} switches and registers", most_links / 2),
                       true});
  }
  names_.push_back(std::move(name));
  routes_.push_back(std::move(route));
  return draft_.add_switch(size, is_passage);
}

Blocks::Block Blocks::add(const Design& design) {
  const auto network = network_of(
      is_reply_ ? SwitchSize{design.far, design.near} : SwitchSize{design.near, design.far},
      design.radix);
  if (network->stages() == 1 && !design.between.empty()) {
    throw Unbuildable({"network.level",
                       design.name + " has one stage, so no register can be between its stages",
                       true});
  }
  const auto rule = std::make_shared<Rule>(is_reply_ ? design.to_processor : design.to_module);
  std::vector<Graph::Port> inputs(network->lines(0));
  std::vector<Graph::Port> lines;
  for (std::size_t number = 1; number <= network->stages(); ++number) {
    const Stage& stage = network->stage(number);
    std::vector<Graph::Port> next;
    for (std::size_t index = 0; index < stage.switches(); ++index) {
      const std::string name = network->stages() == 1
                                   ? design.name
                                   : fmt::format("switch {}.{} of {}", number, index, design.name);
      const std::size_t node =
          add_switch(stage.size(), design.is_passage || stage.size() == SwitchSize{1, 1}, name,
                     {{network, &stage}, rule});
      for (std::size_t input = 0; input < stage.size().inputs; ++input) {
        if (const std::size_t line = stage.line_into(index, input); number == 1) {
          inputs[line] = Graph::port(node, input);
        } else {
          connect(lines[line], Graph::port(node, input), design.between);
        }
      }
      for (std::size_t output = 0; output < stage.size().outputs; ++output) {
        next.push_back(Graph::port(node, output));
      }
    }
    lines = std::move(next);
  }
  return is_reply_ ? Block{lines, inputs} : Block{inputs, lines};
}

void Blocks::join(Graph::Port nearer, Graph::Port farther,
                  const HierarchyLevel::Registers& registers) {
  connect(is_reply_ ? farther : nearer, is_reply_ ? nearer : farther, registers);
}

Graph::Link Blocks::link_with(const std::optional<Register>& its_register) const {
  using Storage = Graph::Link::Storage;
  // The replies have a network of their own, in which nothing fails.
  Graph::Link link{.cable = Graph::Link::own_cable - (is_reply_ ? 1 : 0)};
  if (!its_register) {
    link.storage = has_wires_ ? Storage::none : Storage::buffer;
    return link;
  }
  link.slots = its_register->slots.value_or(0);
  link.delay = its_register->latency.value_or(0);
  link.storage = its_register->latency == 0U ? Storage::fall_through : Storage::buffer;
  return link;
}

/// A link has one buffer, so each further register gets a link of its own, behind a switch with one
/// input and one output. The link of a terminal has no register.
void Blocks::connect(Graph::Port from, Graph::Port to, const HierarchyLevel::Registers& registers) {
  std::vector<std::optional<Register>> chain(from.is_terminal() || registers.empty() ? 1 : 0);
  chain.insert(chain.end(), registers.begin(), registers.end());
  chain.resize(chain.size() + (to.is_terminal() && !registers.empty() ? 1 : 0));
  for (const std::optional<Register>& each : chain) {
    Graph::Link link = link_with(each);
    link.from = from;
    link.to =
        &each == &chain.back() ? to : Graph::port(add_switch({1, 1}, true, "a register", {}), 0);
    draft_.connect(link);
    from = link.to;
  }
}

Wiring Blocks::finish() && {
  Draft::Finished done = draft_.finish();
  auto routing = std::make_unique<BlockRouting>(
      done.graph, mapped(done.draft_numbers, [this](std::uint32_t node) { return routes_[node]; }));
  const auto name = [names = std::move(names_), numbers = std::move(done.draft_numbers)](
                        std::size_t node) { return names[numbers[node]]; };
  return {std::move(done.graph), std::move(routing), {name}};
}

}  // namespace crosspoint
