#pragma once

#include <optional>
#include <vector>

#include "scenario/program.hpp"
#include "support/fifo.hpp"

namespace crosspoint {

/// The signals of one replication. Each is kept until a task takes it, and tasks that wait for one
/// get it in the order in which they came.
class SignalBoard {
 public:
  /// `signals` must outlive it.
  explicit SignalBoard(const std::vector<Signal>& signals)
      : signals_(&signals), kept_(signals.size()), waiting_(signals.size()) {
    reset();
  }

  /// No task may be waiting.
  void reset() { std::ranges::transform(*signals_, kept_.begin(), &Signal::initial); }

  /// Whether the task gets the signal at once. If not, it waits.
  bool take(std::size_t signal, std::uint32_t task) {
    if (kept_[signal] == 0) {
      waiting_[signal].push(task);
      return false;
    }
    --kept_[signal];
    return true;
  }

  /// The task that gets it, if one waits.
  std::optional<std::uint32_t> send(std::size_t signal) {
    if (waiting_[signal].empty()) {
      ++kept_[signal];
      return std::nullopt;
    }
    return waiting_[signal].pop();
  }

 private:
  const std::vector<Signal>* signals_;
  std::vector<std::size_t> kept_;
  std::vector<Fifo<std::uint32_t>> waiting_;
};

}  // namespace crosspoint
