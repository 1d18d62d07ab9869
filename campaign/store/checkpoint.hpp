// The results file of a campaign while it runs: its lock, what it held before, and snapshots.
#pragma once

#include <chrono>

#include "campaign/plan.hpp"
#include "support/system/exclusive_file.hpp"

namespace crosspoint {

/// Where a campaign keeps its results, and whom to tell about that file.
struct Storage {
  using Listener = std::function<void(const std::string&)>;

  std::filesystem::path file;  ///< Empty to store nothing.
  bool overwrite = false;      ///< Whether to start afresh, whatever the file holds.
  Listener on_notice = [](const std::string&) {};
  Listener on_warning = [](const std::string&) {};
};

class Checkpoint {
 public:
  /// Locks the file. Throws InputError if it cannot be written, or another process is writing it.
  explicit Checkpoint(Storage storage);

  /// The results that the campaign starts from: those in the file, or else `earlier`. Throws
  /// InputError if the file holds something that would be lost.
  Results load(const Study& study, const Plan& plan, Results earlier) const;

  void note_change() { changed_ = true; }
  /// Stores the results if they have changed and the last snapshot is old enough. A failure only
  /// gets a warning, since the next snapshot may succeed.
  void snapshot_if_due(const Results& results);
  /// Stores any change and releases the lock. Throws if the results could not be stored.
  void close(const Results& results);

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::seconds shortest_interval{2};

  Storage storage_;
  std::unique_ptr<ExclusiveFile> file_;  ///< Null without a file, and after close().
  Clock::time_point due_ = Clock::now() + shortest_interval;
  bool changed_ = false;
  bool warned_ = false;
};

}  // namespace crosspoint
