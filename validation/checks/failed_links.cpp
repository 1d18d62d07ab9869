#include "validation/checks/failed_links.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "scenario/reach.hpp"
#include "topologies/paths/failures.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t most_examples = 3;

struct CutOffPairs {
  explicit CutOffPairs(const Scenario& scenario) {
    const Reach reach(scenario);
    for (std::size_t module = 0; !reach.is_whole() && module < scenario.module_count(); ++module) {
      for (std::size_t processor = 0; processor < scenario.processors.count; ++processor) {
        if (reach.is_cut_off(processor, module) && ++count <= most_examples) {
          examples.push_back(fmt::format("[{}, {}]", processor, module));
        }
      }
    }
    share = static_cast<double>(count) /
            static_cast<double>(scenario.processors.count * scenario.module_count());
  }

  std::size_t count = 0;
  double share = 0;
  std::vector<std::string> examples;
};

std::string drawn_links(const Scenario& scenario) {
  const auto wiring = scenario.wiring(Direction::requests);
  std::set<std::uint32_t> cables = failed_cables(*wiring, scenario.dimensions());
  std::vector<std::string> names;
  for (std::size_t number = 0; const Graph::Link& link : wiring->graph.links()) {
    if (link.joins_switches() && names.size() < most_examples && cables.erase(link.cable) > 0) {
      names.push_back(wiring->name_of_link(number));
    }
    ++number;
  }
  return fmt::format("{}{}", fmt::join(names, ", "),
                     cables.empty() ? "" : fmt::format(" and {} more", cables.size()));
}

}  // namespace

std::vector<std::string> failed_link_warnings(const Scenario& scenario) {
  const Network& network = scenario.network;
  std::vector<std::string> warnings;
  if (scenario.has_cut_off_pairs()) {
    const CutOffPairs pairs(scenario);
    warnings.push_back(fmt::format(
        "the failed links cut off {} pairs of processor and module ({:.3g}%), such as {}; their "
        "requests count as lost, and are in no delay",
        pairs.count, 100 * pairs.share, fmt::join(pairs.examples, ", ")));
  }
  if (network.failed_links.drawn > 0) {
    warnings.push_back(fmt::format(
        "the results are for the failed links that run.seed draws ({}); sweep run.seed to see how "
        "draws differ",
        drawn_links(scenario)));
  }
  if (network.routes_up_down() && !network.up_down) {
    warnings.emplace_back(
        "packets get round the failed links by up-down routing, in the place of dimension order; "
        "set network.up_down = true to compare with a whole network on equal terms");
  }
  return warnings;
}

void add_cut_off(const Scenario& scenario, Outcome& outcome) {
  if (!scenario.network.failed_links.any()) {
    return;
  }
  const double share = CutOffPairs(scenario).share;
  outcome.estimates[{Quantity::cut_off}] = Estimate{share, 0};
  for (Measurements& replication : outcome.replications) {
    replication[{Quantity::cut_off}] = share;
  }
}

}  // namespace crosspoint
