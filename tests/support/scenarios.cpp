#include "tests/support/scenarios.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

#include "campaign/study.hpp"
#include "scenario/keys/consistency.hpp"
#include "scenario/keys/keys.hpp"
#include "sim/vector/vector_engine.hpp"
#include "tests/support/topologies.hpp"

namespace crosspoint {
namespace {

/// Uses the generator's raw output, which unlike the standard distributions is the same everywhere.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : generator_(seed) {}

  std::size_t below(std::size_t bound) { return generator_() % bound; }
  double share() { return static_cast<double>(1 + below(1000)) / 1000; }
  template <class T>
  T pick(const std::vector<T>& options) {
    return options[below(options.size())];
  }
  template <class Row>
  Chosen<Row> pick_row() {
    return Row::all()[below(Row::all().size())];
  }

 private:
  std::mt19937_64 generator_;
};

std::vector<TrafficMatrix::Row> sparse_weights(std::size_t processors, std::size_t modules,
                                               Dice& dice) {
  std::vector<TrafficMatrix::Row> weights(processors, TrafficMatrix::Row(modules));
  for (auto& row : weights) {
    for (std::size_t entries = 1 + dice.below(modules); entries > 0; --entries) {
      const std::size_t module = dice.below(modules);
      row[module] = dice.share();
    }
  }
  return weights;
}

void draw_shape(Scenario& scenario, Dice& dice) {
  Network& network = scenario.network;
  network.topology = dice.pick<Chosen<Topology>>(
      {"omega", "butterfly", "baseline", "shuffle", "crossbar", "crossbar", "bus", "bus"});
  network.radix = 2 + dice.below(3);
  network.buses = 1 + dice.below(5);
  for (std::size_t stages = 1 + dice.below(3); stages > 0; --stages) {
    network.stages.push_back({1 + dice.below(3), 1 + dice.below(3)});
  }
  const bool one_switch = network.is_crossbar() || network.on_buses();
  scenario.processors.count =
      one_switch ? 1 + dice.below(12) : network.radix * dice.pick<std::size_t>({1, network.radix});
  scenario.memories.count =
      one_switch && dice.below(2) == 0 ? 1 + dice.below(12) : scenario.processors.count;
  const Shape shape = scenario.shape();
  scenario.processors.count = shape.lines(0);
  scenario.memories.count = shape.lines(shape.stages());
}

void draw_network(Network& network, Dice& dice) {
  network.switching =
      dice.pick<Switching>({Switching::packet, Switching::packet, Switching::circuit});
  network.buffer = dice.pick<std::size_t>({1, 2, 4, unbounded});
  network.buffering = dice.pick<Chosen<Buffering>>({"output", "input"});
  network.arbiter = dice.pick_row<Arbitration>();
  network.link_delay = dice.pick<std::size_t>({1, 1, 3});
  network.credit_delay = dice.pick<std::size_t>({1, 1, 2});
  network.transfer = Time::of(dice.pick<double>({1, 1, 2}));
  network.replies = dice.below(3) == 0;
}

/// Any row of the tables of switches, and all their keys.
void draw_switches(Scenario& scenario, Dice& dice) {
  Network& network = scenario.network;
  network.switching = Switching::packet;
  network.switch_kind = dice.below(2) == 0
                            ? dice.pick_row<SwitchKind>()
                            : dice.pick<Chosen<SwitchKind>>({"blocking", "virtual-channel"});
  network.buffering = dice.pick_row<Buffering>();
  network.allocator = dice.pick_row<Allocation>();
  network.iterations = dice.pick<std::size_t>({1, 3});
  network.speedup = dice.pick<double>({1, 1, 1, 1.5, 2, 3});
  network.input_buffer = dice.pick<std::size_t>({1, 3, unbounded});
  network.wait_buffer = dice.pick<std::size_t>({1, 3, unbounded});
  network.channels = dice.pick<std::size_t>({1, 2, 3, 64});
  network.channel_allocator =
      dice.pick<ChannelAllocation>({ChannelAllocation::islip, ChannelAllocation::separable});
  network.channel_iterations = dice.pick<std::size_t>({1, 2});
  network.routing_delay = dice.pick<std::size_t>({0, 1, 3});
  network.switch_delay = dice.pick<std::size_t>({1, 1, 3});
  network.speculative = dice.below(2) == 0;
  network.wait_for_tail_credit = dice.below(2) == 0;
  network.input_speedup = dice.pick<std::size_t>({1, 1, 2, 3});
  if (network.combines()) {
    scenario.traffic.pattern = "hot-spot";
  }
}

Time draw_time(Dice& dice) {
  using enum Time::Kind;
  return dice.pick<Time>({Time::of(1),
                          Time::of(3),
                          {geometric, {2.5}},
                          {uniform, {1, 3}},
                          {listed, {1, 4}, {0.75, 0.25}}});
}

void draw_terminals(Scenario& scenario, Dice& dice) {
  const double load = dice.share();
  scenario.processors.load.resize(dice.below(3) == 0 ? scenario.processors.count : 1, load);
  scenario.processors.outstanding = dice.pick<std::size_t>({unbounded, unbounded, 1, 3});
  if (dice.below(4) == 0) {
    scenario.processors.think = draw_time(dice);
  }
  if (dice.below(2) == 0) {
    scenario.memories.service.resize(dice.below(2) == 0 ? scenario.module_count() : 1);
    std::ranges::generate(scenario.memories.service, [&] { return draw_time(dice); });
  }
  scenario.memories.queue = dice.pick<std::size_t>({unbounded, 0, 2});
}

void draw_accesses(Scenario& scenario, Dice& dice) {
  Traffic& traffic = scenario.traffic;
  scenario.memories.latency = dice.pick<double>({0, 0, 1, 12});
  if (dice.below(3) == 0) {
    traffic.request_flits = draw_time(dice);
    traffic.reply_flits = draw_time(dice);
    traffic.writes = dice.pick<double>({0, 0.3, 1});
    traffic.write_flits = draw_time(dice);
  }
  if (dice.below(4) == 0) {
    traffic.pattern = "stream";
    traffic.run_length = draw_time(dice);
    traffic.stride = dice.pick<std::size_t>({0, 1, 2, 1000});
    traffic.mapping =
        dice.pick<AddressMapping>({AddressMapping::interleaved, AddressMapping::exclusive_or});
  }
}

void draw_requests(Scenario& scenario, Dice& dice) {
  Traffic& traffic = scenario.traffic;
  if (traffic.pattern == "matrix") {
    set_matrix(scenario, sparse_weights(scenario.processors.count, scenario.module_count(), dice));
  }
  traffic.packets = dice.below(4) == 0 ? draw_time(dice) : Time::of(1);
  traffic.classes = dice.pick<std::vector<double>>({{1}, {1}, {0.3, 0.7}, {0.2, 0.3, 0.5}});
  traffic.burst = dice.below(4) == 0 ? std::optional(8.0) : std::nullopt;
  traffic.idle = 4;
}

}  // namespace

std::vector<std::string> overrides_of(const std::string& settings) {
  std::vector<std::string> overrides;
  std::istringstream words(settings);
  for (std::string word; words >> word;) {
    const std::string name = word.substr(0, word.find('='));
    const auto key = std::ranges::find_if(
        all_keys(), [&](const Key& each) { return each.name.ends_with("." + name); });
    overrides.push_back(key == all_keys().end() ? word : key->name + word.substr(name.size()));
  }
  return overrides;
}

Scenario scenario_of(const std::string& settings) {
  return parse_study("", {}, overrides_of(settings)).points.front().scenario;
}

Scenario example(const std::string& name, std::size_t point, const std::string& settings) {
  const std::string file = CROSSPOINT_SOURCE_DIR "/data/examples/" + name + ".toml";
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return parse_study(text.str(), file, overrides_of(settings)).points.at(point).scenario;
}

void set_matrix(Scenario& scenario, std::vector<TrafficMatrix::Row> weights) {
  scenario.traffic.pattern = "matrix";
  scenario.traffic.matrix =
      std::make_shared<TrafficMatrix>(TrafficMatrix::from_rows(std::move(weights)));
}

Scenario random_scenario(std::uint64_t seed) {
  Dice dice(seed);
  Scenario scenario;
  scenario.run.seed = seed;
  scenario.network.switch_kind =
      dice.pick<Chosen<SwitchKind>>({"blocking", "turn-back", "rotating", "unbuffered"});
  scenario.network.buffer = dice.pick<std::size_t>({1, 2, 3, 4, 7, 32});
  scenario.network.admission =
      dice.pick<Admission>({Admission::start_of_cycle, Admission::same_cycle});
  scenario.network.routing = dice.pick<Routing>({Routing::tag, Routing::tag, Routing::renewal});

  const auto ports = dice.pick<std::size_t>({2, 4, 8, 16, 32});
  scenario.processors = {ports,
                         {dice.pick<double>({1, dice.share(), dice.share() / 2})},
                         dice.pick<std::size_t>({0, 0, 1, 3, 50, unbounded, unbounded})};
  if (dice.below(3) == 0) {
    while (scenario.processors.load.size() < ports) {
      scenario.processors.load.push_back(dice.pick<double>({0, 1, dice.share(), dice.share()}));
    }
  }
  scenario.traffic = {dice.pick<std::string>({"uniform", "hot-spot", "biased", "efos",
                                              "bit-reversal", "matrix", "favourite", "shuffle"}),
                      dice.share(), dice.below(ports), dice.share()};
  if (scenario.traffic.pattern == "matrix") {
    set_matrix(scenario, sparse_weights(ports, ports, dice));
  }
  scenario.network.topology = dice.pick<Chosen<Topology>>({"omega", "butterfly", "baseline"});
  return scenario;
}

namespace {

void apply_settings(const std::string& settings, Scenario& scenario) {
  Document document;
  for (const std::string& assignment : overrides_of(settings)) {
    apply_override(document, assignment);
  }
  std::ranges::for_each(document.settings, [&](const Setting& each) { each.apply(scenario); });
}

Scenario random_system_with(std::uint64_t seed, void (*draw_topology)(Scenario&, Dice&)) {
  Dice dice(seed);
  while (true) {
    Scenario scenario = random_scenario(dice.below(SIZE_MAX));
    scenario.run.seed = seed;
    draw_topology(scenario, dice);
    draw_network(scenario.network, dice);
    if (!scenario.network.levels.all.empty() && dice.below(4) > 0) {
      // Few hierarchies would have wires otherwise.
      apply_settings(
          "switching=packet switch=blocking buffering=input admission=start-of-cycle "
          "transfer=1",
          scenario);
    }
    draw_terminals(scenario, dice);
    draw_requests(scenario, dice);
    draw_accesses(scenario, dice);
    if (!find_conflict(scenario)) {
      return scenario;
    }
  }
}

/// Narrow square switches, which have a fabric of their own; wide crossbars; or any other shape.
void draw_vector_shape(Scenario& scenario, Dice& dice) {
  Network& network = scenario.network;
  const std::size_t kind = dice.below(8);
  if (kind < 4) {
    network.radix = dice.pick<std::size_t>({2, 2, 4, 8});
    scenario.processors.count = network.radix * dice.pick<std::size_t>({1, network.radix, 4});
  } else if (kind == 4) {
    network.topology = "crossbar";
    scenario.processors.count = 17 + dice.below(24);
    scenario.memories.count = 1 + dice.below(24);
  } else {
    draw_shape(scenario, dice);
  }
}

/// Takes some features away again, so that each also runs with few others.
void thin_out(Scenario& scenario, Dice& dice) {
  Network& network = scenario.network;
  if (dice.below(3) > 0) {
    network.transfer.reset();
    network.buffer = dice.pick<std::size_t>({1, 2, 3, 4, 7, 16});
  }
  network.link_delay = dice.pick<std::size_t>({1, 1, 1, 1, 3, 8, 40});
  network.credit_delay = dice.pick<std::size_t>({1, 1, 1, 1, 2, 31, 32, 70});
  if (dice.below(3) == 0) {
    scenario.memories.service = {Time::of(dice.pick<double>({1, 2}))};
  }
}

void draw_observation(Scenario& scenario, Dice& dice) {
  Observation& observe = scenario.observe;
  observe.processors = dice.below(4) == 0;
  observe.modules = dice.below(4) == 0;
  observe.links = dice.below(4) == 0;
  if (dice.below(4) == 0) {
    observe.path = {dice.below(scenario.processors.count), dice.below(scenario.module_count())};
  }
}

std::string draw_registers(Dice& dice) {
  return dice.pick<std::string>({"[]", "[]", R"("spill")", R"("fall-through")", "{}",
                                 R"(["spill","fall-through"])", "{slots=3,latency=2}"});
}

std::string draw_hierarchy(Dice& dice) {
  std::string levels;
  std::size_t tiles = 1;
  const std::size_t cores = 1 + dice.below(3);
  const bool has_registers = dice.below(4) > 0;
  for (std::size_t level = 0, count = 1 + dice.below(3); level < count; ++level) {
    const std::size_t size = level == 0 ? cores : 2 + dice.below(count == 2 ? 3 : 2);
    const bool pairwise = dice.below(2) == 0;
    const bool is_butterfly = dice.below(3) == 0;
    levels += fmt::format(R"({{name="l{}",size={})", level, size);
    if (level > 0) {
      tiles *= size;
      levels += fmt::format(",pairwise={},ports={}", pairwise,
                            (1 + dice.below(cores)) * (pairwise ? size - 1 : 1));
    }
    levels += is_butterfly ? ",radix=2" : "";
    for (const std::string_view field : {"before", "after", "reply_after", "between"}) {
      if (has_registers && (is_butterfly || field != "between")) {
        levels += fmt::format(",{}={}", field, draw_registers(dice));
      }
    }
    levels += "},";
  }
  return fmt::format("topology=hierarchy level=[{}] count={} memories.count={}", levels,
                     tiles * cores, tiles * (1 + dice.below(5)));
}

/// A tree with a few more links. If its links are one-way, they lead from switch 0 to all others.
std::string draw_links(Dice& dice) {
  const std::size_t switches = 1 + dice.below(6);
  const bool one_way = dice.below(3) == 0;
  std::string links = fmt::format(R"(["p0..1","s0"],["p2","s{}"],)", one_way ? 0 : switches - 1);
  for (std::size_t node = 0; node < switches; ++node) {
    links += fmt::format(R"(["m{0}","s{0}"],)", node);
    for (std::size_t count = node > 0 ? 1 + dice.below(3) / 2 : 0; count > 0; --count) {
      const std::size_t other = dice.below(node);
      links += fmt::format(R"({{from="s{}",to="s{}",one_way={}{}}},)", other, node, one_way,
                           dice.pick<std::string>({"", "", "", "", ",delay=3", ",slots=9"}));
    }
  }
  return fmt::format("topology=graph links=[{}] count=3 up_down={}", links, dice.below(3) == 0);
}

std::string draw_regular_topology(Dice& dice) {
  const auto topology = dice.pick<std::string>(
      {"topology=mesh count=6", "topology=mesh count=8 sides=[2,2] memories.nodes=[3,0,0]",
       "topology=mesh count=8 sides=[2,2,2] up_down=true", "topology=torus count=9",
       "topology=torus count=8 sides=[4,2]", "topology=torus count=5 up_down=true",
       "topology=fat-tree count=8 memories.count=4", "topology=clos count=6 middle_switches=3",
       "topology=clos count=4 copies=2", "count=8 extra_stages=2", "count=8 copies=2",
       "count=4 dilation=3", "count=8 failed_links=1"});
  return topology + dice.pick<std::string>({"", "", "", " dilation=2", " failed_links=1"});
}

/// Hierarchies, lists of links, and the other topologies without a shape.
void draw_built_topology(Scenario& scenario, Dice& dice) {
  const std::size_t kind = dice.below(4);
  const auto draw = kind == 0 ? draw_hierarchy : draw_links;
  apply_settings((kind < 2 ? draw : draw_regular_topology)(dice), scenario);
  if (scenario.network.may_have_several_paths()) {
    scenario.network.path_choice = static_cast<PathChoice>(dice.below(5));
  }
}

void draw_graph(Scenario& scenario, Dice& dice) {
  if (dice.below(4) > 0) {
    draw_built_topology(scenario, dice);
    return;
  }
  std::tie(scenario.network.topology, scenario.processors.count) =
      dice.pick<std::pair<Chosen<Topology>, std::size_t>>(
          {{chain_topology(), 2 + dice.below(7)},
           {uneven_chain_topology(), 2 + dice.below(7)},
           {detour_topology(), 2}});
}

}  // namespace

Scenario random_system(std::uint64_t seed) {
  return random_system_with(seed, draw_shape);
}

Scenario random_vector_system(std::uint64_t seed, bool on_graph) {
  Dice dice(seed);
  while (true) {
    Scenario scenario =
        random_system_with(dice.below(SIZE_MAX), on_graph ? draw_graph : draw_vector_shape);
    scenario.run.seed = seed;
    thin_out(scenario, dice);
    draw_observation(scenario, dice);
    if (!find_conflict(scenario) && !vector_obstacle(scenario)) {
      return scenario;
    }
  }
}

Scenario random_switch_system(std::uint64_t seed) {
  Dice dice(seed);
  while (true) {
    Scenario scenario =
        random_system_with(dice.below(SIZE_MAX), dice.below(4) == 0 ? draw_graph : draw_shape);
    scenario.run.seed = seed;
    draw_switches(scenario, dice);
    if (scenario.network.packet_switches() && !find_conflict(scenario)) {
      return scenario;
    }
  }
}

Scenario random_graph_system(std::uint64_t seed) {
  return random_system_with(seed, draw_graph);
}

}  // namespace crosspoint
