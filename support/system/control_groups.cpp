#include "support/system/control_groups.hpp"

#include <algorithm>
#include <fstream>
#include <iterator>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace crosspoint {
namespace {

namespace fs = std::filesystem;

/// Whether a list such as "cpu,cpuacct" has the item.
bool lists(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

/// The process's group, from lines of the form "NUMBER:CONTROLLERS:GROUP". Version 1 has a
/// hierarchy for each controller; version 2 has one for all, whose `controller` is empty.
std::optional<fs::path> own_group(const fs::path& root, const std::string& controller) {
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(lines, number, ':') &&
                                               std::getline(lines, controllers, ':') &&
                                               std::getline(lines, group);) {
    if (lists(controllers, controller)) {
      return group;
    }
  }
  return std::nullopt;
}

/// The folders of the process's group and of the visible groups above it. The hierarchies are
/// mounted by lines of the form "NUMBER PARENT DEVICE TOP FOLDER ... TYPE SOURCE OPTIONS". In a
/// container, TOP is often the container's own group.
std::vector<fs::path> folders_of(const fs::path& root, const std::string& controller) {
  std::vector<fs::path> folders;
  const std::optional<fs::path> group = own_group(root, controller);
  std::ifstream lines(root / "proc/self/mountinfo");
  for (std::string line; group && std::getline(lines, line);) {
    std::istringstream words(line);
    const std::vector<std::string> fields(std::istream_iterator<std::string>(words), {});
    if (constexpr std::size_t fewest_fields = 10; fields.size() < fewest_fields) {
      continue;
    }
    const std::string& type = fields[fields.size() - 3];
    const bool controls = controller.empty() ? type == "cgroup2"
                                             : type == "cgroup" && lists(fields.back(), controller);
    const fs::path descent = group->lexically_relative(fields[3]);
    if (controls && !descent.empty() && *descent.begin() != "..") {
      folders.push_back(root / fs::path(fields[4]).relative_path());
      for (const fs::path& step : descent) {
        folders.push_back(folders.back() / step);
      }
    }
  }
  return folders;
}

/// The number in `file`. It is infinite for a missing file, and for "max" and -1, which stand for
/// no limit.
double limit_in(const fs::path& file) {
  double limit = 0;
  return std::ifstream(file) >> limit && limit > 0 ? limit : HUGE_VAL;
}

double quota_of_version_1(const fs::path& folder) {
  const double period = limit_in(folder / "cpu.cfs_period_us");
  return std::isinf(period) ? HUGE_VAL : limit_in(folder / "cpu.cfs_quota_us") / period;
}

double quota_of_version_2(const fs::path& folder) {
  double quota = 0;
  double period = 0;
  return std::ifstream(folder / "cpu.max") >> quota >> period ? quota / period : HUGE_VAL;
}

/// The size of a list such as "0-3,8", or infinite if there is none.
double cores_in(const fs::path& file) {
  double cores = 0;
  std::ifstream list(file);
  for (int first = 0; list >> first;) {
    int last = first;
    if (list.get() == '-') {
      list >> last;
      list.get();
    }
    cores += last - first + 1;
  }
  return cores > 0 ? cores : HUGE_VAL;
}

}  // namespace

GroupLimits group_limits(const fs::path& root) {
  GroupLimits least;
  for (const fs::path& folder : folders_of(root, "")) {
    least.memory = std::min(least.memory, limit_in(folder / "memory.max"));
    least.cores = std::min(
        {least.cores, quota_of_version_2(folder), cores_in(folder / "cpuset.cpus.effective")});
  }
  for (const fs::path& folder : folders_of(root, "memory")) {
    least.memory = std::min(least.memory, limit_in(folder / "memory.limit_in_bytes"));
  }
  for (const fs::path& folder : folders_of(root, "cpu")) {
    least.cores = std::min(least.cores, quota_of_version_1(folder));
  }
  for (const fs::path& folder : folders_of(root, "cpuset")) {
    least.cores = std::min(least.cores, cores_in(folder / "cpuset.cpus"));
  }
  return least;
}

}  // namespace crosspoint
