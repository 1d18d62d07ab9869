#include "scenario/inputs/input_folder.hpp"

#include <fmt/format.h>
#include <fnmatch.h>
#include <glob.h>

#include <algorithm>
#include <cstring>
#include <span>

#include "support/lists.hpp"
#include "support/text_file.hpp"

namespace crosspoint {
namespace {

constexpr std::string_view wildcards = "*?[";

std::string without_wildcards(const std::string& text) {
  std::string escaped;
  for (const char c : text) {
    escaped.append(c == '\\' || wildcards.find(c) != std::string_view::npos ? 1 : 0, '\\') += c;
  }
  return escaped;
}

std::vector<std::string> paths_matching(const std::string& pattern) {
  glob_t found{};
  glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found);
  const std::span paths(found.gl_pathv, found.gl_pathc);
  std::vector<std::string> all(paths.begin(), paths.end());
  globfree(&found);
  return all;
}

/// A results file hands its input files over as attachments, under the names that they matched.
std::vector<std::string> attachments_matching(const Attachments& attachments,
                                              const std::string& pattern) {
  std::vector<std::string> names;
  for (const auto& [name, bytes] : attachments) {
    if (fnmatch(pattern.c_str(), name.c_str(), FNM_PATHNAME) == 0) {
      names.push_back(name);
    }
  }
  return names;
}

}  // namespace

std::filesystem::path InputFolder::path_of(const std::string& name) const {
  return attachments_.contains(name) ? std::filesystem::path(name) : folder_ / name;
}

ByteReader InputFolder::open(const std::string& name, const Setting& setting) const {
  if (attachments_.contains(name)) {
    return ByteReader(name, attachments_.at(name));
  }
  const std::filesystem::path path = path_of(name);
  if (const auto problem = why_unreadable(path)) {
    throw setting.error(fmt::format("cannot be read ({}): {}", path.string(), *problem));
  }
  return ByteReader(path);
}

std::vector<std::string> InputFolder::matches(const std::string& name,
                                              const Setting& setting) const {
  if (name.find_first_of(wildcards) == std::string::npos || attachments_.contains(name) ||
      !why_unreadable(path_of(name))) {
    return {name};
  }
  std::vector<std::string> names = attachments_matching(attachments_, name);
  if (names.empty()) {
    const std::string start = name.starts_with('/') ? "" : (folder_ / "").string();
    names = mapped(paths_matching(without_wildcards(start) + name),
                   [&](const std::string& path) { return path.substr(start.size()); });
  }
  if (names.empty()) {
    throw setting.error(fmt::format("matches no file ({})", path_of(name).string()));
  }
  std::ranges::sort(names, [](const std::string& one, const std::string& other) {
    return strverscmp(one.c_str(), other.c_str()) < 0;
  });
  return names;
}

}  // namespace crosspoint
