#include "cli/interrupts.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

#include "cli/syntax.hpp"

namespace crosspoint {
namespace {

std::atomic<int> deferrals = 0;
std::atomic<bool> interrupted = false;
std::atomic<std::chrono::steady_clock::rep> first_interrupt = 0;
std::atomic<unsigned> delay_seconds = 0;

[[noreturn]] void leave() {
  constexpr std::string_view message = "\ncrosspoint: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(ExitCode::interrupted));
}

extern "C" void on_interrupt(int signal) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  if (!interrupted) {
    first_interrupt = now.count();
    interrupted = true;
  }
  // Launchers and `timeout` can deliver one interrupt twice at once, which must not lose results.
  if (signal == SIGINT && now - decltype(now)(first_interrupt.load()) >= std::chrono::seconds(1)) {
    _exit(static_cast<int>(ExitCode::interrupted));  // Even a message could block now.
  }
  if (deferrals == 0) {
    leave();
  }
}

extern "C" void start_delay(int /*signal*/) {
  if (const unsigned seconds = delay_seconds.exchange(0); seconds > 0) {
    alarm(seconds);
  }
}

}  // namespace

void handle_interrupts() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  // A reader that stops early, such as `head`, must not end the program while it stores results.
  std::signal(SIGPIPE, SIG_IGN);
  // A file size limit is then an error of the write, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

void delay_interrupts(std::chrono::seconds delay) {
  delay_seconds = static_cast<unsigned>(delay.count());
  std::signal(SIGALRM, on_interrupt);
  std::signal(SIGINT, start_delay);
  std::signal(SIGTERM, start_delay);
}

DeferredInterrupts::DeferredInterrupts() {
  ++deferrals;
}

DeferredInterrupts::~DeferredInterrupts() {
  if (--deferrals == 0 && interrupted) {
    leave();
  }
}

bool DeferredInterrupts::pending() {
  return interrupted;
}

}  // namespace crosspoint
