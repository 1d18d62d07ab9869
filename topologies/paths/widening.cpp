// A source has one link, so the copies share their first stage: each of its switches has the
// outputs of all copies. That acts and costs the same as a fork in front of separate switches.
// Where a module has only one link, they share the last stage too.
#include "topologies/paths/widening.hpp"

#include <algorithm>

namespace crosspoint {
namespace {

/// The ports that stand for one port of the plain network.
struct Bundle {
  std::uint32_t first;
  std::uint32_t count;
};

class BundleRouting final : public RangeRouting {
 public:
  BundleRouting(Wiring plain, std::vector<std::uint32_t> originals, std::vector<Bundle> outputs,
                std::size_t most_outputs)
      : RangeRouting(most_outputs),
        plain_(std::move(plain)),
        originals_(std::move(originals)),
        outputs_(std::move(outputs)) {}

  std::span<const std::uint32_t> outputs(std::size_t node, std::size_t destination) const override {
    const std::size_t original = originals_[node];
    const auto plain = plain_.routing->outputs(original, destination);
    const Bundle first = outputs_[plain_.graph.link_from(original, plain.front())];
    const Bundle last = outputs_[plain_.graph.link_from(original, plain.back())];
    return range(first.first, last.first + last.count - first.first);
  }
  std::size_t most_hops() const override { return plain_.routing->most_hops(); }
  Deadlock deadlock() const override { return plain_.routing->deadlock(); }
  bool has_channel_classes() const override { return plain_.routing->has_channel_classes(); }
  std::uint8_t channel_class(std::size_t node, std::size_t source,
                             std::size_t destination) const override {
    return plain_.routing->channel_class(originals_[node], source, destination);
  }

 private:
  Wiring plain_;
  std::vector<std::uint32_t> originals_;  ///< The plain switch that each switch stands for.
  std::vector<Bundle> outputs_;           ///< By plain link.
};

class Widening {
 public:
  Widening(const Graph& plain, const Dimensions& dimensions)
      : plain_(plain),
        dimensions_(dimensions),
        inputs_(plain.links().size()),
        outputs_(inputs_),
        graph_(plain.sources(), plain.destinations()) {
    for (std::uint32_t node = 0; node < plain.switches().size(); ++node) {
      add_switches(node);
    }
    for (std::size_t link = 0; link < plain.links().size(); ++link) {
      for (std::size_t lane = 0; lane < lanes_of(link); ++lane) {
        connect(link, lane);
      }
    }
  }

  Wiring finish(Wiring plain) && {
    SwitchNames names = plain.names;
    auto routing = std::make_unique<BundleRouting>(std::move(plain), std::move(originals_),
                                                   std::move(outputs_), most_outputs_);
    return {std::move(graph_), std::move(routing), std::move(names)};
  }

 private:
  std::size_t copies_of(std::size_t node) const {
    const std::size_t stage = plain_.switches()[node].stage;
    const bool shared = stage == 1 || (stage == plain_.stages() && dimensions_.one_link_per_module);
    return shared ? 1 : dimensions_.copies;
  }

  /// The links that stand for a plain one, in all copies together.
  std::size_t lanes_of(std::size_t link) const {
    const Graph::Link& ends = plain_.links()[link];
    const bool single =
        ends.from.is_terminal() || (ends.to.is_terminal() && dimensions_.one_link_per_module);
    return single ? 1 : dimensions_.copies * dimensions_.dilation;
  }

  void add_switches(std::uint32_t node) {
    const auto add_bundle = [&](std::size_t link, std::size_t& ports) {
      const std::size_t count = lanes_of(link) / copies_of(node);
      ports += count;
      return Bundle{static_cast<std::uint32_t>(ports - count), static_cast<std::uint32_t>(count)};
    };
    SwitchSize size{0, 0};
    for (const std::uint32_t link : plain_.links_into(node)) {
      inputs_[link] = add_bundle(link, size.inputs);
    }
    for (std::size_t output = 0; output < plain_.switches()[node].size.outputs; ++output) {
      const std::size_t link = plain_.link_from(node, output);
      outputs_[link] = add_bundle(link, size.outputs);
    }
    most_outputs_ = std::max(most_outputs_, size.outputs);
    first_copies_.push_back(originals_.size());
    for (std::size_t copy = 0; copy < copies_of(node); ++copy) {
      graph_.add_switch(size, plain_.switches()[node].stage);
      originals_.push_back(node);
    }
  }

  void connect(std::size_t plain_link, std::size_t lane) {
    const auto end = [&](Graph::Port plain, Bundle bundle) {
      return plain.is_terminal() ? plain
                                 : Graph::port(first_copies_[plain.node] + lane / bundle.count,
                                               bundle.first + lane % bundle.count);
    };
    Graph::Link link = plain_.links()[plain_link];
    link.from = end(link.from, outputs_[plain_link]);
    link.to = end(link.to, inputs_[plain_link]);
    link.cable = static_cast<std::uint32_t>(link.cable * lanes_of(plain_link) + lane);
    graph_.connect(link);
  }

  const Graph& plain_;
  const Dimensions& dimensions_;
  std::vector<Bundle> inputs_;  ///< At the end of each plain link.
  std::vector<Bundle> outputs_;
  std::vector<std::size_t> first_copies_;  ///< Of each plain switch.
  std::vector<std::uint32_t> originals_;
  std::size_t most_outputs_ = 0;
  Graph graph_;
};

}  // namespace

Wiring widened(Wiring plain, const Dimensions& dimensions) {
  Widening widening(plain.graph, dimensions);
  return std::move(widening).finish(std::move(plain));
}

}  // namespace crosspoint
