#include <unistd.h>

#include <csignal>
#include <string_view>

#include "crosspoint/cli/commands.hpp"

namespace {

extern "C" void on_interrupt(int /*signal*/) {
  constexpr std::string_view message = "\ncrosspoint: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(crosspoint::ExitCode::interrupted));
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGINT, on_interrupt);
  return static_cast<int>(crosspoint::execute({argv + 1, argv + argc}));
}
