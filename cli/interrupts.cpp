#include "cli/interrupts.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string_view>

#include "cli/exit_code.hpp"

namespace crosspoint {
namespace {

std::atomic<int> deferrals = 0;
std::atomic<bool> interrupted = false;
std::atomic<unsigned> delay_seconds = 0;

void leave_if_due() {
  if (interrupted && deferrals == 0) {
    constexpr std::string_view message = "\ncrosspoint: interrupted\n";
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
    _exit(static_cast<int>(ExitCode::interrupted));
  }
}

extern "C" void on_interrupt(int /*signal*/) {
  interrupted = true;
  leave_if_due();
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
  --deferrals;
  leave_if_due();
}

bool DeferredInterrupts::pending() {
  return interrupted;
}

}  // namespace crosspoint
