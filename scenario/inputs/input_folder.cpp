#include "scenario/inputs/input_folder.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <cstring>
#include <span>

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
  const std::string start = name.starts_with('/') ? "" : (folder_ / "").string();
  std::vector<std::string> names = paths_matching(without_wildcards(start) + name);
  if (names.empty()) {
    throw setting.error(fmt::format("matches no file ({})", path_of(name).string()));
  }
  for (std::string& path : names) {
    path.erase(0, start.size());
  }
  std::ranges::sort(names, [](const std::string& one, const std::string& other) {
    return strverscmp(one.c_str(), other.c_str()) < 0;
  });
  return names;
}

}  // namespace crosspoint
