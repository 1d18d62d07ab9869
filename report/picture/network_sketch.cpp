#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "report/picture/grouping.hpp"
#include "scenario/platform/platform.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

void include_in(Drawn& group, std::optional<double> busy, const auto& name) {
  if (group.count++ == 0) {
    group.name = name();
  }
  if (busy && !std::isnan(*busy)) {
    group.busy = std::max(group.busy, std::optional(std::min(*busy, 1.0)));
  }
}

class NetworkSketcher {
 public:
  NetworkSketcher(const Scenario& scenario, const Usage& usage)
      : scenario_(scenario),
        usage_(usage),
        busiest_(usage.components.busiest.empty() ? nullptr : &usage.components.busiest.front()),
        direction_(busiest_ != nullptr ? busiest_->direction : Direction::requests),
        is_retraced_(direction_ == Direction::replies && scenario.has_shape()),
        wiring_(scenario.wiring(is_retraced_ ? Direction::requests : direction_)),
        graph_(wiring_->graph) {
    const auto floor_plan = scenario.network.topology->floor_plan;
    grouping_ = group_switches(*wiring_, floor_plan != nullptr ? floor_plan(scenario.dimensions())
                                                               : std::vector<std::size_t>{});
    sketch_ = {
        .arrangement = grouping_.arrangement, .sides = grouping_.sides, .direction = direction_};
  }

  Sketch draw() && {
    sketch_.is_grouped = in_columns() && std::max(graph_.sources(), graph_.destinations()) >
                                             grouping_.terminal_boxes;
    add_switches();
    for (std::size_t link = 0; link < graph_.links().size(); ++link) {
      add_link(link);
    }
    for (const auto& [box, members] : terminals_) {
      label_terminals(sketch_.boxes[box], members);
    }
    add_headings();
    if (scenario_.network.on_buses() || scenario_.network.on_platform()) {
      replace_switch_by_medium();
    }
    return std::move(sketch_);
  }

 private:
  bool in_columns() const { return grouping_.arrangement == Sketch::Arrangement::columns; }

  void add_switches() {
    std::map<std::size_t, std::vector<std::size_t>> groups;
    for (std::size_t node = 0; node < graph_.switches().size(); ++node) {
      groups[grouping_.of_switch[node]].push_back(node);
    }
    box_of_switch_.resize(graph_.switches().size());
    for (const auto& [number, nodes] : groups) {
      const Graph::Node& first = graph_.switches()[nodes.front()];
      sketch_.is_grouped = sketch_.is_grouped || nodes.size() > 1;
      for (const std::size_t node : nodes) {
        box_of_switch_[node] = sketch_.boxes.size();
      }
      sketch_.boxes.push_back(
          {{wiring_->name_of_switch(nodes.front()), nodes.size()},
           first.is_passage && !grouping_.by_role ? Box::Kind::passage : Box::Kind::switch_box,
           label_of(nodes),
           first.stage});
    }
  }

  std::string label_of(const std::vector<std::size_t>& nodes) const {
    const auto [inputs, outputs] = graph_.switches()[nodes.front()].size;
    if (grouping_.by_role) {
      return fmt::format("{} × {} ({}×{})", nodes.size(), role_of(*wiring_, nodes.front()), inputs,
                         outputs);
    }
    if (nodes.size() > 1) {
      return fmt::format("×{}", nodes.size());
    }
    return wiring_->names.noun.empty() ? "" : wiring_->names.of(nodes.front());
  }

  /// The box at one end of a link. That of a terminal is made when its first link comes.
  std::size_t box_at(const Graph::Link& link, bool at_start) {
    const Graph::Port port = at_start ? link.from : link.to;
    if (!port.is_terminal()) {
      return box_of_switch_[port.node];
    }
    const Graph::Port other = at_start ? link.to : link.from;
    const std::size_t all = at_start ? graph_.sources() : graph_.destinations();
    const std::size_t group = in_columns()
                                  ? port.index * std::min(all, grouping_.terminal_boxes) / all
                                  : box_of_switch_[other.node];
    const auto [entry, is_new] =
        terminal_boxes_.try_emplace({at_start, group}, sketch_.boxes.size());
    if (is_new) {
      const bool is_processor = at_start == (direction_ == Direction::requests || is_retraced_);
      sketch_.boxes.push_back({.kind = is_processor ? Box::Kind::processor : Box::Kind::module,
                               .column = at_start ? 0 : graph_.stages() + 1,
                               .host = in_columns() ? std::nullopt : std::optional(group)});
    }
    terminals_[entry->second].insert(port.index);
    return entry->second;
  }

  void label_terminals(Box& box, const std::set<std::size_t>& members) {
    const bool is_module = box.kind == Box::Kind::module;
    const std::vector<double>& modules = usage_.components.modules;
    for (const std::size_t index : members) {
      const auto known =
          is_module && !modules.empty() ? std::optional(modules[index]) : std::nullopt;
      include_in(box, is_module ? measured({Quantity::module_utilization, index}, known) : known,
                 [&] { return fmt::format("{} {}", is_module ? "module" : "processor", index); });
    }
    box.is_busiest = is_module && busiest_ != nullptr &&
                     busiest_->kind == Component::Kind::module && members.contains(busiest_->index);
    box.label = members.size() == 1 ? fmt::to_string(*members.begin())
                                    : fmt::format("{}–{}", *members.begin(), *members.rbegin());
    sketch_.is_grouped = sketch_.is_grouped || members.size() > 1;
  }

  std::optional<double> measured(const Measure& measure, std::optional<double> otherwise) const {
    const auto found = usage_.values.find(measure);
    return found == usage_.values.end() ? otherwise : found->second;
  }

  std::optional<double> utilization_of(std::size_t link) const {
    const auto found = usage_.components.links.find(direction_);
    // Where a request reaches its module at once, no link is ever held.
    const Network& network = scenario_.network;
    const bool is_held =
        network.clocked() || network.has_transfers() || network.asynchronous_circuits();
    if (found == usage_.components.links.end() || found->second.empty() || !is_held) {
      return std::nullopt;
    }
    const std::size_t stage = graph_.stage_of(graph_.links()[link].from);
    return direction_ == Direction::requests
               ? measured({Quantity::link_utilization, stage, link - graph_.first_link(stage)},
                          found->second[link])
               : found->second[link];
  }

  Edge::Buffer buffer_of(const Graph::Link& link) const {
    const Network& network = scenario_.network;
    const bool at_inputs = network.input_buffered() != is_retraced_;
    if (!(network.buffered() || network.asynchronous_links()) || link.is_wire() ||
        !link.has_buffer(at_inputs)) {
      return Edge::Buffer::none;
    }
    return at_inputs ? Edge::Buffer::at_end : Edge::Buffer::at_start;
  }

  /// Only a first-in, first-out queue of the requests has samples that can be set against its
  /// slots.
  std::optional<double> fullness_of(std::size_t number) const {
    const Network& network = scenario_.network;
    const Graph::Link& link = graph_.links()[number];
    const std::size_t slots = link.slots_or(network.slots());
    const std::size_t stage = graph_.stage_of(network.input_buffered() ? link.to : link.from);
    if (!network.has_control(Buffering::Control::fifo) || network.has_wires() ||
        network.sped_up() || direction_ != Direction::requests || slots == unbounded ||
        stage > usage_.occupancy.size()) {
      return std::nullopt;
    }
    const auto [first, end] = graph_.switches_of_stage(stage);
    const Graph::Node& last = graph_.switches()[end - 1];
    std::size_t queue = number - graph_.first_link(stage);
    std::size_t queues = last.first_output + last.size.outputs - graph_.first_link(stage);
    if (network.input_buffered()) {
      queue = graph_.switches()[link.to.node].first_input + link.to.index -
              graph_.switches()[first].first_input;
      queues = graph_.links_into_stage(stage).size();
    }
    // Samples of several queues would mix unrelated ones unless the boxes are groups too.
    const std::vector<float>& lengths = usage_.occupancy[stage - 1];
    if (lengths.size() < queues && !(in_columns() && sketch_.is_grouped)) {
      return std::nullopt;
    }
    return lengths[queue * lengths.size() / queues] / static_cast<double>(slots);
  }

  std::string name_of(std::size_t number, const Edge& edge) const {
    const Graph::Link& link = graph_.links()[number];
    if (link.joins_switches()) {
      return wiring_->name_of_link(number);
    }
    const bool at_start = link.from.is_terminal();
    const Box::Kind kind = sketch_.boxes[at_start ? edge.from : edge.to].kind;
    return fmt::format("the port of {} {}", kind == Box::Kind::module ? "module" : "processor",
                       (at_start ? link.from : link.to).index);
  }

  bool is_busiest(std::size_t number) const {
    using enum Component::Kind;
    return busiest_ != nullptr && busiest_->kind != module && busiest_->kind != buses &&
           busiest_->index == number && !scenario_.network.on_platform();
  }

  void add_link(std::size_t number) {
    const Graph::Link& link = graph_.links()[number];
    const std::size_t from = box_at(link, true);
    const std::size_t to = box_at(link, false);
    const bool failed = !wiring_->failed.empty() && wiring_->failed[number];
    const std::optional<double> busy = failed ? std::nullopt : utilization_of(number);
    if (Box& sender = sketch_.boxes[is_retraced_ ? to : from];
        !sender.is_terminal() && busy && !std::isnan(*busy)) {
      sender.busy = std::max(sender.busy, std::optional(std::min(*busy, 1.0)));
    }
    if (from == to) {
      sketch_.boxes[from].is_busiest = sketch_.boxes[from].is_busiest || is_busiest(number);
      return;
    }
    // Columns have the room to draw parallel links one by one.
    const std::size_t lane = in_columns() && !sketch_.is_grouped ? number : 0;
    const auto [entry, is_new] = edges_.try_emplace({from, to, failed, lane}, sketch_.edges.size());
    if (is_new) {
      sketch_.edges.push_back({.from = from, .to = to, .failed = failed});
    }
    Edge& edge = sketch_.edges[entry->second];
    include_in(edge, busy, [&] { return name_of(number, edge); });
    edge.is_busiest = edge.is_busiest || is_busiest(number);
    if (const Edge::Buffer buffer = buffer_of(link); buffer != Edge::Buffer::none) {
      edge.buffer = buffer;
      edge.fullness = std::max(edge.fullness, fullness_of(number));
    }
  }

  void add_headings() {
    if (!in_columns()) {
      return;
    }
    sketch_.headings.resize(graph_.stages() + 2);
    const bool from_modules = direction_ == Direction::replies && !is_retraced_;
    sketch_.headings.front() = counted(graph_.sources(), from_modules ? "module" : "processor");
    sketch_.headings.back() = counted(graph_.destinations(), from_modules ? "processor" : "module");
    for (std::size_t stage = 1; stage <= graph_.stages() && !wiring_->names.of; ++stage) {
      const auto [inputs, outputs] = graph_.switches()[graph_.switches_of_stage(stage).first].size;
      sketch_.headings[stage] = fmt::format("{}×{}", inputs, outputs);
    }
  }

  /// The graph of buses or of a platform is one switch, which only says who can reach whom.
  void replace_switch_by_medium() {
    const Network& network = scenario_.network;
    const auto kind = network.on_buses() ? Component::Kind::buses : Component::Kind::link;
    const auto found = std::ranges::find(usage_.components.busiest, kind, &Component::kind);
    Box& box = sketch_.boxes.front();
    box.busy =
        found == usage_.components.busiest.end() ? std::nullopt : std::optional(found->utilization);
    box.is_busiest = busiest_ != nullptr && busiest_->kind == kind;
    if (network.on_buses()) {
      box.kind = Box::Kind::buses;
      box.count = network.buses;
      box.name = "bus 0";
      sketch_.headings[1] = box.count == 1 ? "1 bus" : fmt::format("{} buses", box.count);
    } else {
      box.name = "the platform's busiest link";
      sketch_.headings[1] = "a platform of " + counted(network.platform->links.size(), "link");
    }
  }

  const Scenario& scenario_;
  const Usage& usage_;
  const Component* busiest_;
  Direction direction_;
  bool is_retraced_;  ///< Whether replies are drawn on the graph of the requests.
  std::shared_ptr<const Wiring> wiring_;
  const Graph& graph_;
  Grouping grouping_;
  Sketch sketch_;
  std::vector<std::size_t> box_of_switch_;
  std::map<std::pair<bool, std::size_t>, std::size_t> terminal_boxes_;
  std::map<std::size_t, std::set<std::size_t>> terminals_;  ///< By box.
  std::map<std::tuple<std::size_t, std::size_t, bool, std::size_t>, std::size_t> edges_;
};

}  // namespace

Sketch sketch_network(const Scenario& scenario, const Usage& usage) {
  return NetworkSketcher(scenario, usage).draw();
}

}  // namespace crosspoint
