#include "tests/support/program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "tests/support/scenarios.hpp"

namespace crosspoint {

Sandbox::Sandbox() {
  std::string name = std::filesystem::temp_directory_path() / "crosspoint-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::runtime_error("cannot create " + name);
  }
  folder_ = std::filesystem::path(name) / "work";
  std::filesystem::create_directory(folder_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_.parent_path(), ignored);
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << bytes;
}

std::string Sandbox::read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return bytes.str();
}

std::vector<std::string> Sandbox::files() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

Sandbox::Result Sandbox::run(const std::string& command) const {
  const std::string line = fmt::format(
      "cd '{}' && build='{}' && source='{}' && examples=$source/data/examples && "
      "PATH=$build:$PATH && ({}) >../out 2>../err",
      folder_.string(), CROSSPOINT_BINARY_DIR, CROSSPOINT_SOURCE_DIR, command);
  const int status = std::system(line.c_str());  // NOLINT(bugprone-command-processor)
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
}

std::string set_options(const std::string& settings) {
  std::string options;
  for (const std::string& assignment : overrides_of(settings)) {
    options += fmt::format(" --set '{}'", assignment);
  }
  return options;
}

std::size_t occurrences(const std::string& part, const std::string& text) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

std::string with_mock(const std::string& name) {
  // AddressSanitizer would insist on being the first library.
  return fmt::format(
      "env ASAN_OPTIONS=\"$ASAN_OPTIONS:verify_asan_link_order=0\" "
      "LD_PRELOAD='{}/tests/libmock_{}.so' ",
      CROSSPOINT_BINARY_DIR, name);
}

}  // namespace crosspoint
