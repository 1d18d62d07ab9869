#include "topologies/wiring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>

namespace crosspoint {
namespace {

using RouteRow = std::vector<std::uint32_t>;

/// Empty if the switch has a choice. A destination that it cannot reach gets output 0.
std::optional<RouteRow> route_row(const Wiring& wiring, std::size_t node) {
  RouteRow row(wiring.graph.destinations());
  for (std::size_t destination = 0; destination < row.size(); ++destination) {
    const auto outputs = wiring.routing->outputs(node, destination);
    if (outputs.size() > 1) {
      return std::nullopt;
    }
    row[destination] = outputs.empty() ? 0 : outputs.front();
  }
  return row;
}

}  // namespace

void Wiring::tabulate() {
  constexpr std::size_t most_entries = std::size_t{1} << 23U;
  const auto routes = [](const Graph::Node& node) { return node.size.outputs > 1; };
  if (std::ranges::count_if(graph.switches(), routes) * graph.destinations() > most_entries) {
    return;
  }
  // A vector keeps its elements in place when it is moved.
  std::map<RouteRow, const std::uint32_t*> known;
  const auto share = [&](const RouteRow& row) {
    const auto [entry, is_new] = known.try_emplace(row);
    entry->second = is_new ? rows.emplace_back(row).data() : entry->second;
    return entry->second;
  };
  const std::uint32_t* const only_output = share(RouteRow(graph.destinations()));
  for (std::size_t node = 0; node < graph.switches().size(); ++node) {
    if (!routes(graph.switches()[node])) {
      row_of.push_back(only_output);
    } else {
      const std::optional<RouteRow> row = route_row(*this, node);
      row_of.push_back(row ? share(*row) : nullptr);
    }
  }
}

bool Wiring::is_tabulated() const {
  return !row_of.empty() && std::ranges::count(row_of, nullptr) == 0;
}

std::size_t Wiring::checked_link(std::size_t node, std::size_t output,
                                 std::size_t destination) const {
  const std::size_t link = graph.link_from(node, output);
  const Graph::Port end = graph.links()[link].to;
  if (end.is_terminal() && end.index != destination) {
    throw std::logic_error("a topology routes a packet to the wrong destination");
  }
  return link;
}

std::string Wiring::name_of_switch(std::size_t node) const {
  if (names.of) {
    return names.noun.empty() ? names.of(node) : names.noun + " " + names.of(node);
  }
  const std::size_t stage = graph.switches()[node].stage;
  return fmt::format("switch {} of stage {}", node - graph.switches_of_stage(stage).first, stage);
}

std::string Wiring::name_of_link(std::size_t link) const {
  Graph::Port from = graph.links()[link].from;
  Graph::Port to = graph.links()[link].to;
  if (!names.of) {
    const std::size_t stage = graph.stage_of(from);
    return fmt::format("line {} out of stage {}", link - graph.first_link(stage), stage);
  }
  // To a user, the registers in a row are one link.
  const auto is_register = [this](Graph::Port port) {
    return !port.is_terminal() && graph.switches()[port.node].is_register();
  };
  const auto before = [this](Graph::Port port) {
    return graph.links()[graph.links_into(port.node).front()].from;
  };
  const auto after = [this](Graph::Port port) {
    return graph.links()[graph.link_from(port.node, 0)].to;
  };
  while (is_register(from) && !before(from).is_terminal()) {
    from = before(from);
  }
  while (is_register(to) && !after(to).is_terminal()) {
    to = after(to);
  }
  std::size_t parallel = 0;
  std::size_t place = 0;
  for (std::size_t output = 0; output < graph.switches()[from.node].size.outputs; ++output) {
    const Graph::Port end = graph.links()[graph.link_from(from.node, output)].to;
    place = output == from.index ? parallel : place;
    parallel += !end.is_terminal() && end.node == to.node ? 1 : 0;
  }
  return fmt::format("{} from {} to {}", parallel > 1 ? fmt::format("link {}", place) : "the link",
                     name_of_switch(from.node), name_of_switch(to.node));
}

}  // namespace crosspoint
