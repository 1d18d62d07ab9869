#pragma once

#include <chrono>

#include "campaign/plan.hpp"
#include "cli/interrupts.hpp"
#include "cli/options.hpp"
#include "support/system/exclusive_file.hpp"

namespace crosspoint {

/// The results file that `-o` names, if it was given, while a campaign runs.
class Checkpoint {
 public:
  /// Throws InputError if the file cannot be written.
  explicit Checkpoint(const Options& options);

  /// What the campaign starts from. Throws InputError if the file holds something that would be
  /// lost.
  Results load(const Study& study, const Plan& plan);

  void note_change() { changed_ = true; }
  /// Stores a snapshot if one is due. After an interrupt it stores one and ends the program.
  void beat(const Results& results);
  /// Gives the file up. Logs the reason and returns false if the results could not be stored.
  bool close(const Results& results);

 private:
  using Clock = std::chrono::steady_clock;

  /// Why it failed, if it did.
  std::optional<std::string> store(const Results& results);

  std::filesystem::path path_;
  bool overwrite_;
  std::optional<DeferredInterrupts> deferral_;
  std::optional<ExclusiveFile> file_;
  Clock::time_point due_;
  bool changed_ = false;
  bool warned_ = false;
};

}  // namespace crosspoint
