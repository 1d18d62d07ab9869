#include "scenario/booksim/networks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenario/booksim/anynet.hpp"
#include "scenario/reading/fields.hpp"
#include "scenario/reading/link_list.hpp"
#include "support/names.hpp"
#include "support/text_file.hpp"
#include "topologies/paths/dependencies.hpp"
#include "topologies/topology.hpp"

namespace crosspoint::booksim {
namespace {

class NetworkTranslator : LineWriter {
 public:
  explicit NetworkTranslator(Configuration& configuration) : LineWriter(configuration) {}

  std::vector<Line> run() && {
    const std::string topology = given_.text("topology");
    if (topology == "fly") {
      fly();
    } else if (topology == "fattree") {
      fat_tree();
    } else if (topology == "mesh" || topology == "torus") {
      grid(topology);
    } else if (topology == "anynet") {
      anynet();
    } else {
      given_.refuse("topology", "it takes fly, fattree, mesh, torus or anynet");
    }
    return std::move(lines_);
  }

 private:
  void require_routing(const std::vector<std::string>& names) {
    if (std::ranges::count(names, given_.text("routing_function")) == 0) {
      given_.refuse("routing_function",
                    fmt::format("{} takes {}", given_.quote("topology"), alternatives(names)));
    }
  }

  /// Says whether k to the n is a number of nodes.
  bool add_nodes() {
    constexpr std::int64_t most_digits = 31;
    const std::int64_t digits = given_.whole("n");
    const double nodes = std::pow(given_.whole("k"), digits);
    if (digits < 1 || digits > most_digits || std::abs(nodes) > INT32_MAX) {
      given_.refuse("n", digits < 1 ? "a network has at least one stage or dimension"
                                    : "k to the n is too many nodes");
      return false;
    }
    add("processors.count", static_cast<std::int64_t>(nodes), {"k", "n"});
    return true;
  }

  void fly() {
    require_routing({"dest_tag"});
    const bool has_stages = add_nodes() && given_.whole("n") > 1;
    add("network.topology", std::string(has_stages ? "butterfly" : "crossbar"), {"topology", "n"});
    if (has_stages) {
      copy_whole("network.radix", "k");
    }
  }

  void fat_tree() {
    require_routing({"nca"});
    add_nodes();
    add("network.topology", std::string("fat-tree"), {"topology"});
    copy_whole("network.radix", "k");
  }

  void grid(const std::string& topology) {
    const bool wraps = topology == "torus";
    require_routing(wraps ? std::vector<std::string>{"dim_order"}
                          : std::vector<std::string>{"dor", "dim_order"});
    if (!add_nodes()) {
      return;
    }
    add("network.topology", topology, {"topology"});
    add("network.sides", Value::List(given_.whole("n"), {given_.whole("k")}), {"k", "n"});
    if (wraps) {
      add("network.link_delay", std::int64_t{given_.whole("use_noc_latency") == 1 ? 2 : 1},
          {"use_noc_latency"});
    }
    if (const std::int64_t channels = given_.whole("num_vcs");
        wraps && channels > 1 && channels % 2 == 1) {
      given_.warn("num_vcs",
                  "is odd. BookSim lets both classes of a torus use the middle channel, which can "
                  "deadlock; here only the lower one does, so the results differ");
    }
  }

  /// BookSim looks in the working folder. The folder of the configuration is tried next.
  std::optional<std::filesystem::path> network_file() {
    const std::filesystem::path name = given_.text("network_file");
    const auto beside = std::filesystem::path(given_.file()).parent_path() / name;
    const auto problem = name.empty() ? "an anynet needs this file" : why_unreadable(name);
    if (problem && (name.empty() || why_unreadable(beside))) {
      given_.refuse("network_file", *problem);
      return std::nullopt;
    }
    return problem ? beside : name;
  }

  void anynet() {
    require_routing({"min"});
    const auto file = network_file();
    if (!file) {
      return;
    }
    const Value::List links = read_anynet(read_text_file(*file), *file);
    add("network.topology", std::string("graph"), {"topology"});
    add("network.path_choice", std::string("first"), {"routing_function"});
    add("network.links", links, {"network_file"});
    try {
      examine(std::make_shared<LinkList>(read_links(links)));
    } catch (const Complaint& complaint) {
      given_.refuse("network_file", complaint.what());
    } catch (const Unbuildable& fault) {
      given_.refuse("network_file", fault.conflict.complaint);
    }
  }

  void examine(const std::shared_ptr<const LinkList>& list) {
    const std::size_t nodes = list->processors.size();
    add("processors.count", static_cast<std::int64_t>(nodes), {"network_file"});
    const Wiring wiring = listed_graph_topology().wiring(
        {.processors = nodes, .modules = nodes, .links = {list}, .first_path_only = true},
        Direction::requests);
    if (wiring.graph.links().size() - 2 * nodes > 2 * (list->names.size() - 1)) {
      given_.warn("network_file",
                  "is no tree. Where several paths are equally short, packets take the first, "
                  "which need not be BookSim's");
    }
    if (!cycle_of_links(wiring).empty()) {
      given_.warn("routing_function",
                  "can deadlock on this network, in BookSim too. To run it, set network.up_down to "
                  "true, which makes some paths longer");
      lines_.push_back({.key = "network.up_down", .value = {true}, .is_advice = true});
    }
  }
};

}  // namespace

std::vector<Line> translate_network(Configuration& configuration) {
  return NetworkTranslator(configuration).run();
}

}  // namespace crosspoint::booksim
