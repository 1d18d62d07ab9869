// The keys that describe a topology, with their ranges and their help.
#include <algorithm>

#include "scenario/keys/key_table.hpp"
#include "scenario/reading/levels.hpp"
#include "scenario/reading/link_list.hpp"

namespace crosspoint::key_table {
namespace {

std::string readers_of(std::string_view key) {
  std::vector<std::string> names;
  for (const Topology& row : Topology::all()) {
    if (row.reads(key)) {
      names.emplace_back(row.name);
    }
  }
  return "to " + enumerated(names, "and") + " networks";
}

/// A key that applies to the topologies whose rows name it.
Key topology_key(const char* name, Field its_field, std::string help, bool is_required = false) {
  return {name, std::move(its_field), std::move(help),
          on_network(readers_of(name),
                     [name](const Network& network) { return network.topology->reads(name); }),
          is_required};
}

template <class T>
Domain<std::vector<T>> automatic_or(const Domain<std::vector<T>>& list) {
  return or_word<std::vector<T>>(list, "automatic", {});
}

std::vector<Key> stage_keys() {
  Key radix = topology_key("network.radix", field(&Network::radix, whole_numbers(2, most_ports)),
                           "Inputs and outputs of one switch. In a Clos network, the processors of "
                           "one switch; in a fat tree, its links each way.");
  radix.applies = {radix.applies.text + ", unless network.stages is given",
                   [reads = radix.applies.holds](const Scenario& scenario) {
                     const Network& network = scenario.network;
                     return reads(scenario) &&
                            (network.stages.empty() || !network.topology->reads("network.stages"));
                   }};
  const auto stages =
      list_of(pairs_of<SwitchSize>(whole_numbers(1, most_ports), ""), 16,
              "a list of up to 16 pairs [INPUTS, OUTPUTS], such as [[4, 2], [2, 2]]");
  return {radix,
          topology_key("network.stages", field(&Network::stages, automatic_or(stages)),
                       "The inputs and outputs of the switches in each stage, from the processors "
                       "to the modules. Automatic finds stages for any system size, with switches "
                       "no larger than network.radix where possible."),
          topology_key("network.middle_switches",
                       field(&Network::middle_switches,
                             or_absent(whole_numbers(1, most_ports), "automatic")),
                       "Switches in the middle stage; automatic is network.radix.")};
}

std::vector<Key> grid_keys() {
  const auto sides = list_of(whole_numbers(1, most_ports), 16, "a list of up to 16 numbers");
  const auto nodes = automatic_or(
      list_of(whole_numbers(0, most_ports - 1), most_ports, "a list of nodes, counted from 0"));
  return {topology_key("network.sides", field(&Network::sides, automatic_or(sides)),
                       "Nodes along each dimension. Automatic is the squarest rectangle with a "
                       "node for each processor."),
          topology_key("processors.nodes", field(&Processors::nodes, nodes),
                       "The nodes that have processors, equally many each; automatic is all."),
          topology_key("memories.nodes", field(&Memories::nodes, nodes),
                       "The nodes that have modules, equally many each; automatic is all.")};
}

std::vector<Key> layout_keys() {
  const Domain<Levels> levels{
      "a list of tables, each [[network.level]] with a name, size, and perhaps ports, pairwise, "
      "radix and registers",
      [](const Value& value) { return std::optional(read_levels(value)); },
      [](const Levels& all) { return all.written; }};
  const auto read = [](const Value& value) -> std::optional<GraphLinks> {
    if (value.list() != nullptr) {
      return GraphLinks{.written = {std::make_shared<Value>(value)},
                        .list = {std::make_shared<LinkList>(read_links(*value.list()))}};
    }
    const auto file = texts("").read(value);
    return file ? std::optional(GraphLinks{*file}) : std::nullopt;
  };
  const Domain<GraphLinks> links{
      R"(a list of links such as ["p0", "a"], or the name of a CSV file)", read,
      [](const GraphLinks& all) {
        return all.written.value ? *all.written.value : Value{all.file};
      }};
  return {topology_key("network.level", field(&Network::levels, levels),
                       "The tile, and each level of groups above it.", required),
          topology_key("network.links", field(&Network::links, links),
                       "What is joined to what: the processors p0, p1, ..., the modules m0, m1, "
                       "..., and switches of any other name.",
                       required)};
}

Domain<FailedLinks> failures() {
  constexpr std::size_t most_failures = 4096;
  const auto pairs = list_of(list_of(anything(""), 2, ""), most_failures, "");
  const auto read = [pairs](const Value& value) -> std::optional<FailedLinks> {
    FailedLinks failed{.drawn = whole_numbers(0, most_failures).read(value).value_or(0)};
    for (const Value::List& pair : pairs.read(value).value_or(std::vector<Value::List>{})) {
      if (pair.size() != 2) {
        return std::nullopt;
      }
      failed.listed.push_back({to_label(pair.front()), to_label(pair.back())});
    }
    const bool is_none = value.whole_number() == 0 || value == Value{Value::List{}};
    return failed.any() || is_none ? std::optional(failed) : std::nullopt;
  };
  const auto write = [](const FailedLinks& failed) {
    const auto as_pair = [](const FailedLinks::Named& link) {
      return Value{Value::List{{link.first}, {link.second}}};
    };
    return failed.listed.empty() ? Value{static_cast<std::int64_t>(failed.drawn)}
                                 : Value{mapped(failed.listed, as_pair)};
  };
  return {
      "a number up to 4096 to draw from run.seed, or a list of links, each [STAGE, LINE] or "
      "[FROM, TO]",
      read, write};
}

std::vector<Key> path_keys() {
  constexpr std::uint64_t most_lanes = 64;
  return {topology_key("network.extra_stages", field(&Network::extra_stages, whole_numbers(0, 15)),
                       "Stages added in front of the n that the network needs. Each multiplies the "
                       "number of paths by the radix, and n - 1 of them make a Beneš network."),
          topology_key("network.dilation", field(&Network::dilation, whole_numbers(1, most_lanes)),
                       "The number of parallel links that replace each link out of a switch."),
          topology_key("network.copies", field(&Network::copies, whole_numbers(1, most_lanes)),
                       "Parallel copies of the whole network."),
          topology_key("network.failed_links", field(&Network::failed_links, failures()),
                       "Links between switches that carry nothing."),
          topology_key("network.up_down", field(&Network::up_down, flags()),
                       "Whether to use up-down routing, which cannot deadlock: a packet first "
                       "moves towards the first switch, and then only away from it. A mesh or "
                       "torus with failed links always uses it."),
          {"network.path_choice",
           field(&Network::path_choice, one_of<PathChoice>({{"random", PathChoice::random},
                                                            {"hash", PathChoice::hash},
                                                            {"adaptive", PathChoice::adaptive},
                                                            {"processor", PathChoice::processor},
                                                            {"first", PathChoice::first}})),
           "How a switch chooses among several outputs that lead to the destination: at random; by "
           "a hash of the request's processor and module; adaptive, by the most free slots; by "
           "processor, with one output for each block of processors; or always the first. With "
           "dilation the default is adaptive.",
           on_network(readers_of("network.path_choice") +
                          ", and with extra stages, dilation, copies or up-down routing",
                      &Network::may_have_several_paths)}};
}

}  // namespace

std::vector<Key> topology_keys() {
  std::vector<Key> keys{
      table_key("network.topology", &Network::topology,
                "How processors and modules are connected."),
      {"network.switching",
       field(&Network::switching,
             one_of<Switching>({{"packet", Switching::packet}, {"circuit", Switching::circuit}})),
       "Whether packets move hop by hop, or a request wins its whole path at once and holds it for "
       "the access.",
       on_network("to all networks but platforms",
                  [](const Network& network) { return !network.on_platform(); })}};
  const std::vector<Key> buses{
      {"network.buses", field(&Network::buses, whole_numbers(1, most_ports)), "Number of buses.",
       on_network("to the bus topology", &Network::on_buses), required}};
  for (const auto& part : {stage_keys(), buses, grid_keys(), layout_keys(), path_keys()}) {
    keys.insert(keys.end(), part.begin(), part.end());
  }
  return keys;
}

}  // namespace crosspoint::key_table
