#pragma once

#include "crosspoint/campaign/results.hpp"
#include "crosspoint/cli/options.hpp"

namespace crosspoint {

/// The file that `-o` names, if it was given.
class Destination {
 public:
  /// Throws InputError, before any work, if the file cannot be written or holds something that
  /// would be lost. `study` must outlive this.
  Destination(const Options& options, const Study& study, std::vector<std::string> sources);

  /// Logs the reason and returns false if the results could not be stored.
  bool store(const Results& results) const;

 private:
  void check_nothing_is_lost() const;

  std::filesystem::path path_;
  bool overwrite_;
  const Study* study_;
  std::vector<std::string> sources_;
};

}  // namespace crosspoint
