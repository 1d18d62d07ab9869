#include "scenario/platform/file.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "scenario/platform/elements.hpp"
#include "support/input_error.hpp"

namespace crosspoint {
namespace {

/// Whether a setting only chooses how SimGrid computes, and leaves the result as it is. Some have
/// two spellings.
bool is_numerical(const std::string& key) {
  static const std::set<std::string> keys{"precision/timing",
                                          "surf/precision",
                                          "precision/work-amount",
                                          "maxmin/precision",
                                          "network/optim",
                                          "network/maxmin-selective-update",
                                          "cpu/optim",
                                          "cpu/maxmin-selective-update",
                                          "contexts/factory",
                                          "contexts/nthreads",
                                          "contexts/stack-size",
                                          "contexts/guard-size"};
  return keys.contains(key);
}

/// The settings that Crosspoint's rules for flows fix, each with the ways to write its one value.
const std::map<std::string, std::vector<std::string>>& fixed_settings() {
  static const std::map<std::string, std::vector<std::string>> settings{
      {"network/model", {"CM02"}},
      {"network/crosstraffic", {"0", "no", "off", "false"}},
      {"network/TCP-gamma", {"0", "0.0"}},
      {"network/weight-S", {"0", "0.0"}},
      {"network/solver", {"maxmin"}},
      {"cpu/model", {"Cas01"}},
      {"host/model", {"default", "compound"}},
      {"tracing", {"no", "0", "off", "false"}}};
  return settings;
}

/// The settings that a platform gives in <config>.
class Config {
 public:
  explicit Config(std::string source) : source_(std::move(source)) {}

  /// Takes the settings out of `root`, except those of the loopback link, which SimGrid needs to
  /// find routes.
  PlatformFactors take_from(XmlElement& root) {
    for (XmlElement& element : root.children) {
      if (element.name == "config") {
        std::erase_if(element.children, [&](const XmlElement& prop) { return !take(prop); });
      }
    }
    return factors_;
  }

 private:
  /// Checks and notes one setting. Returns whether it stays in the platform for SimGrid.
  bool take(const XmlElement& prop) {
    const std::string key = prop.attribute("id");
    const std::string value = prop.attribute("value");
    if (given_.try_emplace(key, value).first->second != value) {
      refuse(prop, "the platform has given it another value before");
    }
    if (key == "network/loopback-bw" || key == "network/loopback-lat") {
      number(prop, key.ends_with("lat"));
      return true;
    }
    if (key == "network/latency-factor") {
      factors_.latency = number(prop, true);
    } else if (key == "network/bandwidth-factor") {
      factors_.bandwidth = number(prop, false);
    } else if (!is_numerical(key)) {
      check_fixed(prop);
    }
    return false;
  }

  [[noreturn]] void refuse(const XmlElement& prop, const std::string& reason) const {
    throw InputError({source_, prop.line},
                     fmt::format(R"(the setting {} = "{}" in <config> is not supported: {})",
                                 prop.attribute("id"), prop.attribute("value"), reason));
  }

  double number(const XmlElement& prop, bool may_be_zero) const {
    const auto value = plain_number(prop.attribute("value"));
    if (!value || *value < 0 || (*value == 0 && !may_be_zero)) {
      refuse(prop, may_be_zero ? "it takes one number from 0 on" : "it takes one number above 0");
    }
    return *value;
  }

  void check_fixed(const XmlElement& prop) const {
    const auto fixed = fixed_settings().find(prop.attribute("id"));
    if (fixed == fixed_settings().end()) {
      refuse(prop,
             "a platform may set network/latency-factor, network/bandwidth-factor, "
             "network/loopback-lat and network/loopback-bw");
    }
    if (std::ranges::count(fixed->second, prop.attribute("value")) == 0) {
      refuse(prop, fmt::format(R"(it can only be "{}")", fixed->second.front()));
    }
  }

  std::string source_;
  std::map<std::string, std::string> given_;
  PlatformFactors factors_;
};

/// The format says that a link's latency is 0 by default, but SimGrid's parser loses that.
void add_default_latencies(XmlElement& element) {
  if (element.name == "link") {
    element.attributes.try_emplace("latency", "0");
  }
  std::ranges::for_each(element.children, add_default_latencies);
}

/// SimGrid 4.0 and 4.1 crash on a torus, fat tree or dragonfly that is not inside a zone.
void enclose_clusters(XmlElement& root) {
  for (XmlElement& element : root.children) {
    if (element.name == "cluster") {
      XmlElement zone{"zone", element.line};
      zone.attributes = {{"id", "around " + element.attribute("id")}, {"routing", "Full"}};
      zone.children.push_back(std::move(element));
      element = std::move(zone);
    }
  }
}

}  // namespace

PlatformFile inspect_platform(const std::string& text, const std::filesystem::path& path) {
  XmlElement root = parse_xml(text, path);
  check_platform_elements(root, path);
  const PlatformFactors factors = Config(path).take_from(root);
  PlatformProfiles profiles = take_profiles(root, path);
  add_default_latencies(root);
  enclose_clusters(root);
  return {path, to_xml(root), factors, std::move(profiles)};
}

}  // namespace crosspoint
