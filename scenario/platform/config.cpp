#include "scenario/platform/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "scenario/platform/elements.hpp"
#include "support/input_error.hpp"

namespace crosspoint {
namespace {

using Names = std::set<std::string>;

/// Whether a setting only chooses how SimGrid computes, and leaves the result as it is. Some have
/// two spellings.
bool is_numerical(const std::string& key) {
  static const Names keys{"precision/timing",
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

class Config {
 public:
  explicit Config(std::string source) : source_(std::move(source)) {}

  const PlatformFactors& factors() const { return factors_; }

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

 private:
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

}  // namespace

PlatformFactors take_config(XmlElement& root, const std::string& source) {
  Config config(source);
  for (XmlElement& element : root.children) {
    if (element.name == "config") {
      std::erase_if(element.children, [&](const XmlElement& prop) { return !config.take(prop); });
    }
  }
  return config.factors();
}

}  // namespace crosspoint
