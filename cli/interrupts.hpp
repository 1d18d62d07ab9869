// SIGINT and SIGTERM end the program with the code `interrupted`.
#pragma once

#include <chrono>

namespace crosspoint {

void handle_interrupts();

/// From now on the program works on for `delay` after an interrupt, and only then ends.
void delay_interrupts(std::chrono::seconds delay);

/// While one of these lives, an interrupt is only noted, so that files can be put in order. It
/// takes effect when the last one is destroyed, or at a second SIGINT a second or more later.
class DeferredInterrupts {
 public:
  DeferredInterrupts();
  DeferredInterrupts(const DeferredInterrupts&) = delete;
  DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;
  ~DeferredInterrupts();

  static bool pending();
};

}  // namespace crosspoint
