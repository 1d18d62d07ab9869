#include "scenario/platform/profiles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <sstream>

#include "scenario/platform/elements.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// A summary of a profile, which is enough to tell whether its value ever changes.
struct Profile {
  double start = HUGE_VAL;  ///< The time of its first value.
  double least = HUGE_VAL;
  double greatest = 0;
  bool random = false;

  bool empty() const { return start == HUGE_VAL && !random; }
  bool constant() const { return !random && start == 0 && least == greatest; }
  bool always_on() const { return !random && least > 0; }
};

void add_line(Profile& profile, const std::vector<std::string>& words, const Origin& origin) {
  static const std::set<std::string> laws{"STOCHASTIC", "LOOP",        "DET",     "NORM",
                                          "NORMAL",     "GAUSS",       "UNIF",    "UNIFORM",
                                          "EXP",        "EXPONENTIAL", "GAUSSIAN"};
  const auto is_law = [](const std::string& word) { return laws.contains(word); };
  if (words[0] == "PERIODICITY" || words[0] == "LOOPAFTER") {
    return;
  }
  if (std::ranges::any_of(words, is_law)) {
    profile.random = true;
    return;
  }
  const double time = plain_number(words[0]).value_or(-1);
  const double value = words.size() > 1 ? plain_number(words[1]).value_or(-1) : -1;
  if (time < 0 || value < 0 || (words.size() > 2 && !words[2].starts_with('#'))) {
    throw InputError(origin, "a line of a profile takes a time and a value, as numbers from 0 on");
  }
  profile.start = std::min(profile.start, time);
  profile.least = std::min(profile.least, value);
  profile.greatest = std::max(profile.greatest, value);
}

/// `origin` is where the text begins.
Profile parse_profile(const std::string& text, Origin origin) {
  Profile profile;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line); ++origin.line) {
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (!words.empty() && !words[0].starts_with('#') && !words[0].starts_with('%')) {
      add_line(profile, words, origin);
    }
  }
  return profile;
}

/// A profile, connected to the property of a host or link that it describes.
struct Connection {
  std::string kind;  ///< As <trace_connect> spells it.
  std::string element;
  Profile profile;
  Origin origin;
  std::string wording;  ///< How the platform names the profile.
};

class ProfileReader {
 public:
  explicit ProfileReader(std::filesystem::path file) : file_(std::move(file)) {}

  PlatformProfiles take(XmlElement& root) {
    collect(root);
    for (const XmlElement& connect : trace_connects_) {
      connect_trace(connect);
    }
    for (const Connection& connection : connections_) {
      apply(connection);
    }
    return std::move(result_);
  }

 private:
  Origin origin_of(const XmlElement& element) const { return {file_, element.line}; }

  void collect(XmlElement& element) {
    for (const XmlElement& child : element.children) {
      if (child.name == "trace") {
        define_trace(child);
      } else if (child.name == "trace_connect") {
        trace_connects_.push_back(child);
      }
    }
    std::erase_if(element.children,
                  [](const XmlElement& child) { return child.name.starts_with("trace"); });
    const bool is_link = element.name == "link";
    if (is_link) {
      links_[element.attribute("id")] = &element;
    }
    take_attribute(element, "state_file", is_link ? "LINK_AVAIL" : "HOST_AVAIL");
    take_attribute(element, "bandwidth_file", "BANDWIDTH");
    take_attribute(element, "latency_file", "LATENCY");
    take_attribute(element, "speed_file", "SPEED");
    take_attribute(element, "availability_file", "SPEED");
    for (XmlElement& child : element.children) {
      collect(child);
    }
  }

  void take_attribute(XmlElement& element, const std::string& key, const char* kind) {
    if (const std::string name = element.attribute(key); !name.empty()) {
      connections_.push_back({.kind = kind,
                              .element = element.attribute("id"),
                              .profile = read(name, origin_of(element)),
                              .origin = origin_of(element),
                              .wording = fmt::format(R"({}="{}")", key, name)});
    }
    element.attributes.erase(key);
  }

  void define_trace(const XmlElement& trace) {
    const std::string name = trace.attribute("file");
    const Profile profile =
        name.empty() ? parse_profile(trace.text, origin_of(trace)) : read(name, origin_of(trace));
    if (!traces_.emplace(trace.attribute("id"), profile).second) {
      throw InputError(origin_of(trace), "there is another <trace> " + trace.attribute("id"));
    }
  }

  void connect_trace(const XmlElement& connect) {
    const std::string id = connect.attribute("trace");
    const std::string kind = connect.attribute("kind");
    if (!traces_.contains(id)) {
      throw InputError(origin_of(connect), "there is no <trace> " + id);
    }
    connections_.push_back({.kind = kind.empty() ? "HOST_AVAIL" : kind,
                            .element = connect.attribute("element"),
                            .profile = traces_.at(id),
                            .origin = origin_of(connect),
                            .wording = fmt::format(R"(<trace_connect trace="{}">)", id)});
  }

  /// Reads the profile in a file. Like SimGrid, this looks beside the platform and in the working
  /// folder.
  Profile read(const std::string& name, const Origin& origin) {
    const std::filesystem::path beside = file_.parent_path() / name;
    std::error_code absent;
    const std::filesystem::path path =
        exists(beside, absent) || !std::filesystem::exists(name, absent) ? beside.string() : name;
    if (const auto problem = why_unreadable(path); problem || !is_regular_file(path)) {
      throw InputError(origin, fmt::format("the profile {} cannot be read: {}", path.string(),
                                           problem.value_or("it is not a regular file")));
    }
    if (!parsed_.contains(name)) {
      result_.files[name] = read_text_file(path, largest_table_mib);
      parsed_[name] = parse_profile(result_.files[name], {path, 1});
    }
    if (parsed_[name].empty()) {
      throw InputError(origin, fmt::format("the profile {} holds no value", path.string()));
    }
    return parsed_[name];
  }

  static std::string refusal(const Connection& connection, const std::string& reason) {
    return fmt::format("{}: {} is not supported: {}", connection.origin.text(), connection.wording,
                       reason);
  }

  /// A profile of a host's speed is ignored, since the scenario gives its times in seconds.
  void apply(const Connection& connection) {
    const std::string& kind = connection.kind;
    if (kind == "LINK_AVAIL" || kind == "BANDWIDTH" || kind == "LATENCY") {
      apply_to_link(connection);
    } else if (kind != "HOST_AVAIL" && kind != "SPEED") {
      throw InputError(refusal(connection, "SimGrid's format has no kind " + kind));
    } else if (kind == "HOST_AVAIL" && !connection.profile.always_on()) {
      result_.unsteady_hosts[connection.element] = refusal(
          connection, "it turns host " + connection.element + " off, and hosts cannot fail");
    }
  }

  void apply_to_link(const Connection& connection) {
    const auto& [kind, id, profile, origin, wording] = connection;
    if (!links_.contains(id)) {
      throw InputError(refusal(connection, id + " is not a <link> of the platform"));
    }
    if (!connected_.emplace(id, kind).second) {
      throw InputError(refusal(connection, "link " + id + " has another profile of that kind"));
    }
    if (kind == "LINK_AVAIL") {
      if (!profile.always_on()) {
        mark_unsteady(connection, "it turns link " + id + " off, and links cannot fail");
      }
    } else if (profile.constant()) {
      const bool is_latency = kind == "LATENCY";
      links_.at(id)->attributes[is_latency ? "latency" : "bandwidth"] =
          fmt::format("{}{}", profile.least, is_latency ? "s" : "Bps");
    } else if (!profile.empty()) {
      mark_unsteady(connection,
                    "it changes link " + id + " as time passes; give one value from time 0 on");
    }
  }

  /// Notes why a link cannot be used. SimGrid splits a duplex link into two, with _UP and _DOWN
  /// after its name.
  void mark_unsteady(const Connection& connection, const std::string& reason) {
    const std::string& id = connection.element;
    const bool split = links_.at(id)->attribute("sharing_policy").ends_with("DUPLEX");
    for (const std::string& name :
         split ? std::vector{id + "_UP", id + "_DOWN"} : std::vector{id}) {
      result_.unsteady_links[name] = refusal(connection, reason);
    }
  }

  std::filesystem::path file_;
  std::map<std::string, XmlElement*> links_;
  std::map<std::string, Profile> parsed_;  ///< By file.
  std::map<std::string, Profile> traces_;
  std::vector<XmlElement> trace_connects_;
  std::vector<Connection> connections_;
  std::set<std::pair<std::string, std::string>> connected_;  ///< Links and kinds.
  PlatformProfiles result_;
};

}  // namespace

PlatformProfiles take_profiles(XmlElement& root, const std::filesystem::path& file) {
  return ProfileReader(file).take(root);
}

}  // namespace crosspoint
