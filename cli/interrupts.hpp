// SIGINT and SIGTERM end the program with the code `interrupted`.
#pragma once

namespace crosspoint {

void handle_interrupts();

/// While one lives, an interrupt is only noted, so that files can be put in order. It takes effect
/// when the last one goes.
class DeferredInterrupts {
 public:
  DeferredInterrupts();
  DeferredInterrupts(const DeferredInterrupts&) = delete;
  DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;
  ~DeferredInterrupts();

  static bool pending();
};

}  // namespace crosspoint
