#include "bench/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>

namespace crosspoint::bench {

Scratch::Scratch(const std::string& name)
    : path(std::filesystem::temp_directory_path() / fmt::format("bench-{}-{}", getpid(), name)) {}

Scratch::~Scratch() {
  unlink(path.c_str());
}

Usage run(Arguments arguments) {
  const Scratch log("output");
  std::vector<char*> argv(arguments.size() + 1);
  std::ranges::transform(arguments, argv.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.path.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  rusage usage{};
  if (error != 0 || wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status)) {
    throw std::runtime_error("cannot run " + arguments[0]);
  }
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::string output(std::min<std::size_t>(file_size(log.path), 1'000'000), '\0');
  std::ifstream(log.path).read(output.data(), static_cast<std::streamsize>(output.size()));
  return {seconds(usage.ru_utime) + seconds(usage.ru_stime), elapsed.count(),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, WEXITSTATUS(status), output};
}

double number_after(const std::string& label, const std::string& text) {
  const std::size_t found = text.find(label);
  if (found == std::string::npos) {
    throw std::runtime_error(fmt::format("\"{}\" is missing from:\n{}", label, text));
  }
  return std::stod(text.substr(found + label.size()));
}

Usage run_crosspoint(Arguments command, const Arguments& settings) {
  command.emplace_back("--quiet");
  for (const std::string& setting : settings) {
    command.insert(command.end(), {"--set", setting});
  }
  Usage usage = run(command);
  if (usage.exit_code != 0) {
    throw std::runtime_error("crosspoint failed");
  }
  return usage;
}

}  // namespace crosspoint::bench
