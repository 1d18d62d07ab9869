#include "support/system/helper_process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <link.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <sstream>
#include <utility>

#include "support/text_file.hpp"

namespace crosspoint {
namespace {

/// The program or the shared library that this code is part of.
std::filesystem::path own_file() {
  static const char anchor = 0;
  Dl_info symbol{};
  void* object = nullptr;
  dladdr1(&anchor, &symbol, &object, RTLD_DL_LINKMAP);
  const std::string name = object != nullptr ? static_cast<link_map*>(object)->l_name : "";
  return name.empty() ? std::filesystem::read_symlink("/proc/self/exe")
                      : std::filesystem::canonical(name);
}

/// The helper is beside a program, one folder up in a build tree, or in the bin/ beside an
/// installed library.
std::string helper_path() {
  const std::filesystem::path folder = own_file().parent_path();
  for (const char* place : {".", "..", "../bin", "../../bin"}) {
    if (const auto path = folder / place / "crosspoint-simgrid"; std::filesystem::exists(path)) {
      return path;
    }
  }
  throw std::runtime_error(fmt::format(
      "crosspoint-simgrid is missing from {}; install it beside crosspoint", folder.string()));
}

void check(bool succeeded, int error) {
  if (!succeeded) {
    throw std::system_error(error, std::generic_category(), "cannot start crosspoint-simgrid");
  }
}

/// SimGrid follows its complaint with advice and a backtrace, so the first line tells the most.
std::string first_line(std::FILE* log) {
  std::array<char, 4096> start{};
  const ssize_t size = pread(fileno(log), start.data(), start.size(), 0);
  std::istringstream lines(
      std::string(start.data(), size > 0 ? static_cast<std::size_t>(size) : 0));
  for (std::string line; std::getline(lines, line);) {
    if (!trimmed(line).empty()) {
      return line;
    }
  }
  return "";
}

/// Calls `transfer` with the number of bytes done so far, until all `size` bytes are.
void transfer_all(std::size_t size, const auto& transfer) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = transfer(done);
    if (count > 0) {
      done += static_cast<std::size_t>(count);
    } else if (count == 0 || errno != EINTR) {
      throw HelperError("the other end has gone");
    }
  }
}

}  // namespace

void Channel::write(const void* data, std::size_t size) const {
  transfer_all(size, [&](std::size_t done) {
    return ::send(socket_, static_cast<const char*>(data) + done, size - done, MSG_NOSIGNAL);
  });
}

void Channel::read(void* data, std::size_t size) const {
  transfer_all(size, [&](std::size_t done) {
    return ::recv(socket_, static_cast<char*>(data) + done, size - done, 0);
  });
}

HelperProcess::HelperProcess(const std::string& task) : log_(std::tmpfile(), std::fclose) {
  std::array<std::string, 2> words{helper_path(), task};
  std::array<int, 2> ends{};
  const bool opened = log_ && fcntl(fileno(log_.get()), F_SETFD, FD_CLOEXEC) == 0 &&
                      socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
  check(opened, errno);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(log_.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(log_.get()), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], Channel::helper_end);
  std::array<char*, 3> argv{words[0].data(), words[1].data(), nullptr};
  const int error = posix_spawn(&process_, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
  }
  check(error == 0, error);
  socket_ = ends[0];
}

HelperProcess::~HelperProcess() {
  if (process_ > 0) {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }
  close(socket_);
}

void HelperProcess::hang_up() const {
  shutdown(socket_, SHUT_RDWR);
}

std::string HelperProcess::cause_of_death() {
  int status = 0;
  if (process_ > 0) {
    waitpid(std::exchange(process_, 0), &status, 0);
  }
  const std::string words = first_line(log_.get());
  if (WIFSIGNALED(status)) {
    return fmt::format("SimGrid {}{}{}",
                       WTERMSIG(status) == SIGABRT
                           ? "aborted"
                           : fmt::format("was ended by signal {}", WTERMSIG(status)),
                       words.empty() ? "" : ": ", words);
  }
  return "SimGrid stopped: " + words;
}

}  // namespace crosspoint
