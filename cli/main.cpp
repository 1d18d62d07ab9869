#include "cli/commands.hpp"
#include "cli/interrupts.hpp"

int main(int argc, char** argv) {
  crosspoint::handle_interrupts();
  return static_cast<int>(crosspoint::execute({argv + 1, argv + argc}));
}
