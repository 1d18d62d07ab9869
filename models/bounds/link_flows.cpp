#include "models/bounds/link_flows.hpp"

#include <algorithm>
#include <stdexcept>

#include "scenario/reach.hpp"
#include "scenario/traffic/patterns.hpp"
#include "support/memo.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// All that the flows depend on. Its rates are relative, so that a sweep over the load asks once.
struct FlowQuestion {
  enum class Method { even, certain, pair_by_pair };

  std::shared_ptr<const Wiring> wiring;
  Direction direction;
  bool replied;  ///< The way back can cut a pair off too.
  PathChoice choice;
  Method method;
  std::vector<double> rates;
  std::vector<double> hold;
  Shared<TrafficMatrix> matrix;

  bool operator==(const FlowQuestion&) const = default;
};

/// Moves the flow for one destination through the switches, each after all that feed it.
class FlowWave {
 public:
  FlowWave(const Wiring& wiring, bool splits, std::vector<double>& flows)
      : wiring_(wiring), splits_(splits), flows_(flows), nodes_(wiring.graph.switches().size()) {}

  void enter(std::size_t source, double flow) {
    flows_[source] += flow;
    const std::uint32_t node = wiring_.graph.links()[source].to.node;
    nodes_[node].flow += flow;
    reach(node);
  }

  void run(std::size_t destination) {
    std::size_t visited = 0;
    while (visited < reached_.size()) {  // The list grows on the way.
      const auto node = reached_[visited++];
      nodes_[node].outputs = wiring_.routing->outputs(node, destination);
      for_each_way(node, [this](std::size_t, Graph::Port end) {
        if (!end.is_terminal()) {
          ++nodes_[end.node].feeders;
          reach(end.node);
        }
      });
    }
    std::size_t left = reached_.size();
    std::erase_if(reached_, [this](std::uint32_t node) { return nodes_[node].feeders > 0; });
    for (; !reached_.empty(); --left) {
      const std::uint32_t node = reached_.back();
      reached_.pop_back();
      pass_on(node, destination);
    }
    if (left > 0) {
      throw std::logic_error("a topology routes packets in a circle");
    }
  }

 private:
  struct Node {
    double flow = 0;
    std::span<const std::uint32_t> outputs;
    std::uint32_t feeders = 0;  ///< The links into it that have yet to bring their flow.
    bool is_reached = false;
  };

  void reach(std::uint32_t node) {
    if (!std::exchange(nodes_[node].is_reached, true)) {
      reached_.push_back(node);
    }
  }

  void for_each_way(std::uint32_t node, auto visit) const {
    for (const std::uint32_t output : nodes_[node].outputs) {
      const std::size_t link = wiring_.graph.link_from(node, output);
      visit(link, wiring_.graph.links()[link].to);
    }
  }

  void pass_on(std::uint32_t node, std::size_t destination) {
    const auto ways = static_cast<double>(nodes_[node].outputs.size());
    const double share = splits_ || ways == 1 ? nodes_[node].flow / ways : 0;
    for_each_way(node, [&](std::size_t link, Graph::Port end) {
      flows_[link] += share;
      if (end.is_terminal()) {
        wiring_.checked_link(node, link - wiring_.graph.link_from(node, 0), destination);
      } else if (nodes_[end.node].flow += share; --nodes_[end.node].feeders == 0) {
        reached_.push_back(end.node);
      }
    });
    nodes_[node] = {};
  }

  const Wiring& wiring_;
  bool splits_;
  std::vector<double>& flows_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> reached_;
};

/// A destination's only link carries all that is for it, by whichever path that has come.
void set_sole_exits(const Graph& graph, const std::vector<double>& totals, LinkFlows& flows) {
  const std::vector<std::uint32_t> exits = graph.exits();
  for (std::size_t index = 0; exits.size() == totals.size() && index < exits.size(); ++index) {
    flows.links[exits[index]] = totals[index];
  }
}

LinkFlows answer(const FlowQuestion& asked, const Reach& reach) {
  const Graph& graph = asked.wiring->graph;
  const bool back = asked.direction == Direction::replies;
  LinkFlows flows{std::vector<double>(graph.links().size()),
                  std::vector<double>(asked.hold.size())};
  FlowWave wave(*asked.wiring, asked.method == FlowQuestion::Method::even, flows.links);
  std::vector<double> totals(graph.destinations());
  for (std::size_t to = 0; to < graph.destinations(); ++to) {
    throw_if_cancelled();
    for (std::size_t from = 0; from < graph.sources(); ++from) {
      const std::size_t processor = back ? to : from;
      const std::size_t module = back ? from : to;
      const double rate = asked.rates[processor] * asked.matrix->probability(processor, module);
      if (rate == 0 || reach.is_cut_off(processor, module)) {
        continue;
      }
      const double flow = rate * asked.hold[module];
      flows.modules[module] += rate;
      totals[to] += flow;
      if (asked.method != FlowQuestion::Method::pair_by_pair) {
        wave.enter(from, flow);
        continue;
      }
      const auto draw = [&](std::uint32_t node) {
        return fixed_draw(asked.choice, processor, asked.rates.size(), module, node);
      };
      asked.wiring->walk(from, to, draw, [&](std::size_t link) { flows.links[link] += flow; });
    }
    wave.run(to);
  }
  set_sole_exits(graph, totals, flows);
  return flows;
}

FlowQuestion::Method method_for(PathChoice choice, const TrafficMatrix& matrix, Unknown unknown) {
  using enum FlowQuestion::Method;
  if (choice == PathChoice::random) {
    return even;
  }
  std::size_t widest = 0;
  for (const TrafficMatrix::Row& row : matrix.rows()) {
    widest = std::max<std::size_t>(widest, row.size() - std::ranges::count(row, 0.0));
  }
  constexpr std::size_t most_pairs = std::size_t{1} << 24U;
  if (choice != PathChoice::adaptive && widest * matrix.processors() <= most_pairs) {
    return pair_by_pair;
  }
  return unknown == Unknown::even ? even : certain;
}

}  // namespace

LinkFlows link_flows(const Scenario& scenario, Direction direction, const std::vector<double>& hold,
                     Unknown unknown) {
  const auto matrix = traffic_matrix(scenario);
  const PathChoice choice = scenario.network.path_choice;
  FlowQuestion question{scenario.wiring(direction),
                        direction,
                        scenario.network.replied(),
                        choice,
                        method_for(choice, *matrix, unknown),
                        {},
                        hold,
                        {matrix}};
  for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
    question.rates.push_back(scenario.request_rate(processor));
  }
  const double scale = std::ranges::max(question.rates);
  std::ranges::for_each(question.rates, [scale](double& rate) { rate /= scale; });
  static Memo<FlowQuestion, LinkFlows> known;
  LinkFlows flows = *known.get(question, [&] { return answer(question, Reach(scenario)); });
  for (std::vector<double>* list : {&flows.links, &flows.modules}) {
    std::ranges::for_each(*list, [scale](double& flow) { flow *= scale; });
  }
  return flows;
}

}  // namespace crosspoint
