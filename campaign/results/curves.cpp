#include "campaign/results/curves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>

#include "support/names.hpp"
#include "support/spreadsheet.hpp"

namespace crosspoint {
namespace {

/// A point's coordinate as a number, if it is one. The swept keys are numbered from 0, and the case
/// comes after them.
std::optional<double> position(const PointResult& point, std::size_t coordinate) {
  const auto& [case_name, swept] = point.coordinates;
  return coordinate < swept.size() ? swept[coordinate].number() : parse_number(case_name);
}

std::optional<std::size_t> choose_axis(const Results& results) {
  const auto& keys = results.swept_keys;
  std::vector<std::size_t> preferred{keys.size()};
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (keys[key] != "run.seed") {
      preferred.insert(preferred.begin(), key);
    }
  }
  std::ranges::stable_partition(preferred, [&](std::size_t key) {
    return key < keys.size() && keys[key] == "processors.load";
  });
  const auto found = std::ranges::find_if(preferred, [&](std::size_t coordinate) {
    return std::ranges::all_of(results.points, [&](const PointResult& point) {
      return position(point, coordinate).has_value();
    });
  });
  return found == preferred.end() ? std::nullopt : std::optional(*found);
}

std::string key_name(const std::string& key, const Results& results, Audience audience) {
  return (audience == Audience::people ? key_in_words : short_key)(key, results.swept_keys);
}

/// A count comes before what it counts, and any other value after its name.
std::string with_name(const std::string& name, const std::string& values, Audience audience) {
  static const std::map<std::string, std::string> singulars{
      {"processors", "processor"}, {"modules", "module"}, {"failed links", "failed link"}};
  const auto singular = singulars.find(name);
  if (audience == Audience::programs || singular == singulars.end() ||
      !parse_number(values.substr(0, values.find_first_of(" ,")))) {
    return name + " " + values;
  }
  return values + " " + (values == "1" ? singular->second : name);
}

std::string name_part(const std::string& key, const Value& value, Audience audience) {
  const std::string label = to_label(value);
  if (audience == Audience::people && label == "none") {
    return "no " + key;
  }
  if (audience == Audience::people && label.starts_with("{ ")) {
    // "{ geometric = 5 }" becomes "geometric 5".
    return with_name(key, boost::erase_all_copy(label.substr(2, label.size() - 4), " ="), audience);
  }
  // "blocking" speaks for itself, but "4" and "unbounded" do not.
  const bool telling = value.text() != nullptr && label != "unbounded" && label != "unlimited" &&
                       label != "none" && label != "automatic";
  return telling ? label : with_name(key, label, audience);
}

std::vector<std::string> parts_of_name(const Results& results, const Coordinates& coordinates,
                                       std::optional<std::size_t> axis, Audience audience) {
  const auto& keys = results.swept_keys;
  std::vector<std::string> parts;
  if (!coordinates.case_name.empty() && axis != keys.size()) {
    parts.push_back(coordinates.case_name);
  }
  for (std::size_t key = 0; key < keys.size(); ++key) {
    if (key != axis) {
      parts.push_back(
          name_part(key_name(keys[key], results, audience), coordinates.swept[key], audience));
    }
  }
  return parts;
}

}  // namespace

std::string key_in_words(const std::string& key, const std::vector<std::string>& keys) {
  static const std::map<std::string, std::string> special{
      {"processors.count", "processors"},      {"memories.count", "modules"},
      {"processors.queue", "processor queue"}, {"memories.queue", "module queue"},
      {"processors.think", "think time"},      {"memories.service", "service time"}};
  if (special.contains(key)) {
    return special.at(key);
  }
  std::string words = short_key(key, keys);
  std::ranges::replace_if(
      words, [](char c) { return c == '_' || c == '.'; }, ' ');
  return words;
}

Curves::Curves(const Results& results, Audience audience) : audience_(audience) {
  const auto chosen = choose_axis(results);
  if (chosen) {
    axis = *chosen < results.swept_keys.size() ? results.swept_keys[*chosen] : "case";
    axis_name = key_name(axis, results, audience);
  }
  std::map<std::string, std::size_t> numbers;
  for (const PointResult& point : results.points) {
    auto parts = parts_of_name(results, point.coordinates, chosen, audience);
    const auto [entry, is_new] = numbers.try_emplace(
        fmt::to_string(fmt::join(parts, audience == Audience::people ? name_joint : ", ")),
        names.size());
    if (is_new) {
      names.push_back(entry->first);
      name_parts.push_back(std::move(parts));
      points.emplace_back();
    }
    points[entry->second].push_back(x.size());
    curve_of.push_back(entry->second);
    x.push_back(chosen ? *position(point, *chosen) : 0);
  }
  for (auto& curve : points) {
    std::ranges::stable_sort(curve, {}, [this](std::size_t point) { return x[point]; });
  }
}

std::string Curves::design_name(std::size_t point) const {
  return names.size() > 1 ? names[curve_of[point]] : place(x[point]);
}

std::string Curves::point_name(std::size_t point) const {
  const std::string& name = names[curve_of[point]];
  return axis.empty() ? name : name + (name.empty() ? "" : ", ") + place(x[point]);
}

std::pair<std::string, std::string> Curves::halves_of_name(std::size_t point) const {
  const std::string& name = names[curve_of[point]];
  const std::vector<std::string>& parts = name_parts[curve_of[point]];
  return parts.size() > 1
             ? std::pair(parts.front(), name.substr(parts.front().size() + name_joint.size()))
             : std::pair(name, std::string());
}

std::string Curves::place(const std::string& values) const {
  return with_name(axis_name, values, audience_);
}

std::string Curves::place(double value) const {
  return place(fmt::to_string(value));
}

}  // namespace crosspoint
