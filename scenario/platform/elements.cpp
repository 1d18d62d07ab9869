#include "scenario/platform/elements.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string.hpp>
#include <charconv>
#include <cmath>
#include <set>
#include <sstream>

#include "support/input_error.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

using Names = std::set<std::string>;

constexpr double most_generated_hosts = 1U << 20U;

/// The elements of version 4.1 of SimGrid's DTD that are taken, with their attributes.
const std::map<std::string, Names>& known_elements() {
  static const Names zone{"id", "routing"};
  static const Names zone_route{"src", "dst", "gw_src", "gw_dst", "symmetrical"};
  static const Names zone_bypass{"src", "dst", "gw_src", "gw_dst"};
  static const std::map<std::string, Names> elements{
      {"platform", {"version"}},
      {"config", {"id"}},
      {"prop", {"id", "value"}},
      {"zone", zone},
      {"AS", zone},
      {"host",
       {"id", "speed", "core", "pstate", "coordinates", "speed_file", "availability_file",
        "state_file"}},
      {"peer",
       {"id", "speed", "bw_in", "bw_out", "lat", "coordinates", "speed_file", "availability_file",
        "state_file"}},
      {"disk", {"id", "read_bw", "write_bw"}},
      {"router", {"id", "coordinates"}},
      {"cluster",
       {"id", "prefix", "suffix", "radical", "speed", "core", "bw", "lat", "sharing_policy",
        "topology", "topo_parameters", "bb_bw", "bb_lat", "bb_sharing_policy", "router_id",
        "limiter_link", "loopback_bw", "loopback_lat"}},
      {"cabinet", {"id", "prefix", "suffix", "radical", "speed", "bw", "lat"}},
      {"backbone", {"id", "bandwidth", "latency"}},
      {"host_link", {"id", "up", "down"}},
      {"link",
       {"id", "bandwidth", "latency", "sharing_policy", "bandwidth_file", "latency_file",
        "state_file"}},
      {"route", {"src", "dst", "symmetrical"}},
      {"zoneRoute", zone_route},
      {"ASroute", zone_route},
      {"bypassRoute", {"src", "dst"}},
      {"bypassZoneRoute", zone_bypass},
      {"bypassASroute", zone_bypass},
      {"link_ctn", {"id", "direction"}},
      {"trace", {"id", "file", "periodicity"}},
      {"trace_connect", {"kind", "trace", "element"}}};
  return elements;
}

std::string why_not_taken(const std::string& name) {
  if (name == "include") {
    return "put the other file's elements in its place";
  }
  if (Names{"actor", "process", "argument"}.contains(name)) {
    return "the scenario says what runs on the hosts";
  }
  return Names{"random", "storage", "storage_type", "mount", "model_prop"}.contains(name)
             ? "SimGrid no longer implements it"
             : "SimGrid's format has no such element";
}

struct WithUnit {
  double number = 0;  ///< 0 if the text has no number; SimGrid then reports that itself.
  std::string_view unit;
};

WithUnit split_unit(std::string_view text) {
  text = trimmed(text);
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return {error == std::errc::result_out_of_range ? HUGE_VAL : number, {end, text.end()}};
}

double magnitude(const std::string& quantity) {
  return split_unit(quantity).number;
}

/// How many hosts a list of ranges such as "0-7,16" stands for.
double hosts_in(const std::string& radical) {
  double hosts = 0;
  std::istringstream ranges(radical);
  for (std::string range; std::getline(ranges, range, ',');) {
    const std::size_t dash = range.find('-');
    const double last = magnitude(range.substr(dash == std::string::npos ? 0 : dash + 1));
    hosts += std::max(1.0, last - magnitude(range) + 1);
  }
  return hosts;
}

class ElementChecker {
 public:
  explicit ElementChecker(std::string source) : source_(std::move(source)) {}

  void check(const XmlElement& element, const XmlElement& parent) {
    check_names(element);
    check_place(element, parent);
    check_quantities(element);
    check_sharing(element);
    if (element.name == "cluster") {
      check_cluster(element);
    }
    generated_hosts_ += hosts_in(element.attribute("radical"));
    if (generated_hosts_ > most_generated_hosts) {
      refuse(element, "radical",
             fmt::format("clusters and cabinets may have {} hosts in all", most_generated_hosts));
    }
    for (const XmlElement& child : element.children) {
      check(child, element);
    }
  }

 private:
  [[noreturn]] void refuse(const XmlElement& element, const std::string& attribute,
                           const std::string& reason) const {
    const std::string shown =
        attribute.empty() ? ""
                          : fmt::format(R"( {}="{}")", attribute, element.attribute(attribute));
    throw InputError({source_, element.line},
                     fmt::format("<{}{}> is not supported: {}", element.name, shown, reason));
  }

  void check_names(const XmlElement& element) const {
    const auto known = known_elements().find(element.name);
    if (known == known_elements().end()) {
      refuse(element, "", why_not_taken(element.name));
    }
    for (const auto& [key, value] : element.attributes) {
      if (!known->second.contains(key)) {
        refuse(element, key, fmt::format("its attributes are {}", fmt::join(known->second, ", ")));
      }
    }
    if (element.name != "trace" && element.text.find_first_not_of(" \t\n") != std::string::npos) {
      throw InputError({source_, element.line},
                       fmt::format("<{}> holds text, where only elements can be", element.name));
    }
  }

  /// Checks the nesting that SimGrid cannot check, because it never sees settings and profiles, or
  /// that it ignores in silence.
  void check_place(const XmlElement& element, const XmlElement& parent) const {
    const std::string& name = element.name;
    if ((name == "platform") != parent.name.empty()) {
      refuse(element, "", "one <platform> must enclose all other elements");
    }
    if ((name == "config" && parent.name != "platform") ||
        (parent.name == "config" && name != "prop") || parent.name == "prop" ||
        parent.name.starts_with("trace")) {
      refuse(element, "", fmt::format("it cannot be inside <{}>", parent.name));
    }
    if ((name == "cabinet" || name == "backbone" || name == "host_link") &&
        !boost::iequals(parent.attribute("routing"), "Cluster")) {
      refuse(element, "", R"(SimGrid ignores it outside a zone with routing="Cluster")");
    }
    if (name == "backbone" && std::ranges::count(parent.children, name, &XmlElement::name) > 1) {
      refuse(element, "", "SimGrid ignores all but the last in a zone");
    }
  }

  void check_quantities(const XmlElement& element) const {
    static const Names quantities{"bandwidth",   "latency",      "bw",          "lat",
                                  "bw_in",       "bw_out",       "bb_bw",       "bb_lat",
                                  "loopback_bw", "loopback_lat", "limiter_link"};
    for (const auto& [key, value] : element.attributes) {
      if (quantities.contains(key) && (magnitude(value) < 0 || !std::isfinite(magnitude(value)))) {
        refuse(element, key, "it must be finite and not negative");
      }
    }
    if (element.name == "peer" && magnitude(element.attribute("lat")) != 0) {
      refuse(element, "lat", "SimGrid ignores it; give it as the third of the coordinates");
    }
  }

  void check_sharing(const XmlElement& element) const {
    static const Names routings{"full", "floyd",   "dijkstra", "dijkstracache",
                                "none", "cluster", "vivaldi"};
    if (element.attributes.contains("routing") &&
        !routings.contains(boost::to_lower_copy(element.attribute("routing")))) {
      refuse(element, "routing",
             "it takes Full, Floyd, Dijkstra, DijkstraCache, Cluster, Vivaldi or None");
    }
    if (element.attribute("sharing_policy") == "WIFI") {
      refuse(element, "sharing_policy", "a link is SHARED, SPLITDUPLEX or FATPIPE");
    }
  }

  void check_cluster(const XmlElement& cluster) const {
    if (cluster.attribute("sharing_policy") == "FATPIPE") {
      refuse(cluster, "sharing_policy", "SimGrid would make the links SHARED all the same");
    }
    const std::string topology = cluster.attribute("topology");
    const bool flat = topology.empty() || topology == "FLAT";
    if (flat && !cluster.attribute("topo_parameters").empty()) {
      refuse(cluster, "topo_parameters", "SimGrid ignores it unless a topology is given");
    }
    for (const char* key : {"bb_bw", "bb_lat"}) {
      if (!flat && magnitude(cluster.attribute(key)) != 0) {
        refuse(cluster, key, "SimGrid gives only a FLAT cluster a backbone");
      }
    }
  }

  std::string source_;
  double generated_hosts_ = 0;
};

}  // namespace

void check_platform_elements(const XmlElement& root, const std::string& source) {
  ElementChecker(source).check(root, {});
}

std::optional<double> plain_number(const std::string& text) {
  const auto [number, unit] = split_unit(text);
  const bool has_digits = text.find_first_of("0123456789") != std::string::npos;
  return has_digits && unit.empty() && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

}  // namespace crosspoint
