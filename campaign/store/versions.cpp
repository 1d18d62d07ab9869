#include "campaign/store/versions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <set>

namespace crosspoint {
namespace {

struct Change {
  const char* version;
  const char* what;  ///< Completes "version N changed ...".
};

/// A release that changes the result of any existing scenario adds a line at the end.
constexpr std::array changes{
    Change{"0.2.0", "run lengths, intervals and the results of platforms and traces"},
};

/// Compares versions by their numbers, so that 0.9.0 precedes 0.10.0.
bool precedes(const char* one, const char* other) {
  return strverscmp(one, other) < 0;
}

bool is_from_later_version(const PointResult& point) {
  return !point.rows.empty() && precedes(CROSSPOINT_VERSION, point.version.c_str());
}

/// The versions that made the points of some kind.
std::set<std::string> makers_of(const Results& results, bool (*is_wanted)(const PointResult&)) {
  std::set<std::string> versions;
  for (const PointResult& point : results.points) {
    if (is_wanted(point)) {
      versions.insert(point.version);
    }
  }
  return versions;
}

std::vector<std::string> changes_since(const std::set<std::string>& versions) {
  std::vector<std::string> clauses;
  for (const Change& change : changes) {
    if (std::ranges::any_of(versions, [&](const std::string& version) {
          return precedes(version.c_str(), change.version);
        })) {
      clauses.push_back(fmt::format("{} changed {}", change.version, change.what));
    }
  }
  return clauses;
}

}  // namespace

bool is_outdated(const PointResult& point) {
  return !point.rows.empty() && precedes(point.version.c_str(), changes.back().version);
}

bool counts_all_losses(const PointResult& point) {
  return point.version != "0.1.0";
}

std::vector<std::string> version_warnings(const Results& results) {
  std::vector<std::string> warnings;
  if (const auto old = makers_of(results, is_outdated); !old.empty()) {
    warnings.push_back(fmt::format(
        "{} of {} points are outdated: version {} made them, and {}; the command that made the "
        "file, with --recompute, replaces just those",
        std::ranges::count_if(results.points, is_outdated), results.points.size(),
        fmt::join(old, " or "), fmt::join(changes_since(old), ", and ")));
  }
  if (const auto later = makers_of(results, is_from_later_version); !later.empty()) {
    warnings.push_back(fmt::format(
        "{} of {} points come from version {}, which is later than this {} and may compute them "
        "differently",
        std::ranges::count_if(results.points, is_from_later_version), results.points.size(),
        fmt::join(later, " or "), CROSSPOINT_VERSION));
  }
  return warnings;
}

}  // namespace crosspoint
