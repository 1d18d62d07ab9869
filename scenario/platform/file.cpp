#include "scenario/platform/file.hpp"

#include <algorithm>

#include "scenario/platform/elements.hpp"

namespace crosspoint {
namespace {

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
  const PlatformFactors factors = take_config(root, path);
  PlatformProfiles profiles = take_profiles(root, path);
  add_default_latencies(root);
  enclose_clusters(root);
  return {path, to_xml(root), factors, std::move(profiles)};
}

}  // namespace crosspoint
