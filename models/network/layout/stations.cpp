#include "models/network/layout/stations.hpp"

#include <numeric>
#include <set>

#include "models/network/layout/link_layout.hpp"

namespace crosspoint::network {
namespace {

std::vector<Routes> routes_of(const Demand& demand) {
  std::vector<Routes> routes;
  routes.emplace_back(demand, Direction::requests);
  if (demand.scenario.network.replied()) {
    routes.emplace_back(demand, Direction::replies);
  }
  return routes;
}

/// Joins the processors, the modules and the buses to the links.
class SystemLayout {
 public:
  SystemLayout(const Demand& demand, Stations& built)
      : demand_(demand),
        network_(demand.scenario.network),
        routes_(routes_of(demand)),
        symmetry_(demand, routes_),
        built_(built),
        builder_(built) {
    add_processors();
    LinkLayout requests(demand, routes_[0], symmetry_, Direction::requests, built);
    add_requests(requests);
    built.first_reply_stream = built.streams.size();
    if (network_.replied()) {
      LinkLayout replies(demand, routes_[1], symmetry_, Direction::replies, built);
      add_replies(replies);
    }
    builder_.index_steps();
  }

 private:
  void add_processors() {
    const Classes& classes = symmetry_.processors;
    built_.processor_classes.assign(classes.members.size(), unused);
    for (std::size_t processor = 0; processor < classes.members.size(); ++processor) {
      if (const double members = classes.members[processor]; members > 0) {
        built_.processor_classes[processor] = size_of(built_.processors);
        const auto station = builder_.add_station({.kind = Station::Kind::origin}, members);
        built_.processors.push_back({processor, members, builder_.add_stream(station)});
      }
      built_.processor_classes[processor] =
          built_.processor_classes[classes.first_alike[processor]];
    }
  }

  /// Calls `visit(link, destination)` for the classes of the links that end at one.
  static void for_each_exit(const LinkLayout& links, const auto& visit) {
    for (const std::uint32_t link : links.classes()) {
      if (const Graph::Port end = links.graph().links()[link].to; end.is_terminal()) {
        visit(link, end.index);
      }
    }
  }

  void add_buses(const LinkLayout& links) {
    Moments service;
    double flow = 0;
    for_each_exit(links, [&](std::uint32_t link, std::size_t module) {
      const double own = links.members(link) * links.traffic(link).flow;
      service.mix(own, station_of_module(demand_, module).transfer);
      flow += own;
    });
    Station buses = station_of_buses(demand_, {service.mean / flow, service.square / flow});
    const double total = demand_.total_rate();
    buses.concentration =
        std::inner_product(demand_.rates.begin(), demand_.rates.end(), demand_.rates.begin(), 0.0) /
        (total * total);
    built_.bus = builder_.add_station(std::move(buses), 1);
  }

  void put_exits_on_buses(LinkLayout& links) const {
    for_each_exit(
        links, [&](std::uint32_t link, std::size_t) { links.stations(link).append(built_.bus); });
  }

  void add_requests(LinkLayout& links) {
    if (network_.on_buses() && network_.packets()) {
      add_buses(links);
      put_exits_on_buses(links);
    }
    links.add_streams();
    built_.module_classes.assign(demand_.services.size(), unused);
    for_each_exit(links,
                  [&](std::uint32_t link, std::size_t module) { join(links, link, module); });
    for (std::size_t module = 0; module < demand_.services.size(); ++module) {
      built_.module_classes[module] = built_.module_classes[symmetry_.modules.first_alike[module]];
    }
    links.add_turns();
    for (const auto& [example, members, stream, last_streams] : built_.processors) {
      if (const Series source = links.stations(example); !source.empty()) {
        const auto turn = builder_.add_turn(built_.streams[stream].station, source.first, members);
        links.add_entries(static_cast<std::uint32_t>(example), stream, turn,
                          demand_.rates[example]);
      }
    }
    if (network_.on_buses() && !network_.packets()) {
      add_buses(links);
      for (const ModuleClass& module : built_.modules) {
        const double members = built_.stations[module.station].members;
        const std::uint32_t turn = builder_.add_turn(module.station, built_.bus, members);
        builder_.add_step({module.stream, builder_.add_stream(built_.bus), turn, 1});
      }
    }
    note_links(links);
    drop_along_wires();
  }

  const ModuleClass& class_of_module(std::size_t module) {
    const std::uint32_t first = symmetry_.modules.first_alike[module];
    std::uint32_t& number = built_.module_classes[first];
    if (number == unused) {
      number = size_of(built_.modules);
      Station station = station_of_module(demand_, first);
      station.concentration = 0;
      const auto added = builder_.add_station(std::move(station), symmetry_.modules.members[first]);
      built_.modules.push_back({added, builder_.add_stream(added)});
    }
    return built_.modules[number];
  }

  /// Leads a class of links into its modules.
  void join(LinkLayout& links, std::uint32_t link, std::size_t module) {
    const ModuleClass end = class_of_module(module);
    double& concentration = built_.stations[end.station].concentration;
    concentration = std::max(concentration, links.traffic(link).concentration);
    Series& stations = links.stations(link);
    const std::uint32_t turn =
        stations.empty() ? unused
                         : builder_.add_turn(stations.last, end.station, links.members(link));
    for (const std::uint32_t stream : links.traffic(link).streams) {
      if (stations.empty()) {
        links.series(stream).append(end.stream);
      } else if (joined_.insert(links.series(stream).last).second) {
        builder_.add_step({links.series(stream).last, end.stream, turn, 1});
      }
    }
    if (stations.empty()) {
      stations.append(end.station);
    }
  }

  /// A packet at a gate is still with its sender, and so is dropped if that drops what is refused.
  void drop_along_wires() {
    for (Station& station : built_.stations) {
      const auto drops = [&](std::uint32_t turn) {
        return built_.stations[built_.turns[turn].from].loses_its_refused;
      };
      if (station.is_gate() && std::ranges::all_of(station.turns_in, drops) &&
          !(network_.on_buses() && network_.packets())) {
        station.loses_its_refused = true;
        for (const std::uint32_t turn : station.turns_out) {
          built_.turns[turn].refused = Refused::is_lost;
        }
      }
    }
  }

  void note_links(LinkLayout& links) {
    const Graph& graph = links.graph();
    double requests = 0;
    for (std::size_t number = 0; const Graph::Link& link : graph.links()) {
      const double flow = links.traffic(number).flow;
      requests += link.from.is_terminal() ? flow : 0;
      built_.hops += graph.leads_to_hop(link) ? flow : 0;
      built_.link_stations.push_back(links.stations(number++).first);
    }
    built_.hops = ratio_or(built_.hops, requests);
  }

  void add_replies(LinkLayout& links) {
    if (network_.on_buses()) {
      put_exits_on_buses(links);
    }
    const std::uint32_t start = builder_.add_station({.kind = Station::Kind::origin}, 1);
    for (ModuleClass& module : built_.modules) {
      module.reply_stream = builder_.add_stream(start);
    }
    links.add_streams();
    links.add_turns();
    for (std::uint32_t source = 0; source < built_.module_classes.size(); ++source) {
      if (symmetry_.modules.members[source] > 0 && built_.module_classes[source] != unused) {
        ModuleClass& module = built_.modules[built_.module_classes[source]];
        const double members = symmetry_.modules.members[source];
        const double flow = links.traffic(source).flow;
        module.reply_flow = members * flow;
        module.reply_turn =
            builder_.add_turn(module.station, links.stations(source).first, members);
        links.add_entries(source, module.reply_stream, module.reply_turn, flow);
      }
    }
    for_each_exit(links, [&](std::uint32_t link, std::size_t processor) {
      for (const std::uint32_t stream : links.traffic(link).streams) {
        if (joined_.insert(links.series(stream).last).second) {
          built_.processors[built_.processor_classes[processor]].last_streams.push_back(
              links.series(stream).last);
        }
      }
    });
  }

  const Demand& demand_;
  const Network& network_;
  std::vector<Routes> routes_;
  Symmetry symmetry_;
  Stations& built_;
  Builder builder_;
  std::set<std::uint32_t> joined_;  ///< The last streams that have been led to their destination.
};

}  // namespace

Stations::Stations(const Demand& demand) : latency_at_ends(time_at_ends(demand)) {
  const SystemLayout layout(demand, *this);
}

}  // namespace crosspoint::network
