#pragma once

#include <atomic>
#include <mutex>

#include "campaign/results/reading.hpp"
#include "campaign/search/search.hpp"
#include "scenario/reading/resolver.hpp"

namespace crosspoint {

/// What one source says of a study's points when the searched key has this value or that. Each
/// trial runs once. Different threads may work on different points.
class Trials {
 public:
  /// Keeps references to its arguments, except `file` and `source`.
  Trials(const Document& document, const std::filesystem::path& file, const SearchResults& search,
         const std::string& source, const SearchOptions& options);

  const SearchRequest& request() const { return search_->request; }
  const Study& study() const { return search_->study; }
  bool simulates() const { return plan_.simulate; }
  std::size_t count() const { return trials_.size(); }

  /// The scenario of a point with further settings, and the result of running that.
  Scenario scenario(std::size_t point, const Settings& settings);
  const PointResult& run(std::size_t point, const Settings& settings);
  /// Throws InputError if the source does not give that measure.
  Reading read(const PointResult& trial, const std::string& measure) const;

  /// The measures that the search reports, and any loss or starvation.
  std::map<std::string, Reading> readings(const PointResult& trial) const;

  Unserved unserved(const PointResult& trial) const { return unserved_at(trial, source_); }
  /// Whether the search has a bound on each kind of failure in `left`, and so puts up with it.
  bool allows(const Unserved& left) const;
  /// What the reader of an answer must know of its trial: failures and doubts. Often empty.
  std::string caveats(const PointResult& trial) const;

  enum class Compliance { fails, unsure, meets };
  Compliance check(const PointResult& trial, const Bound& bound) const;
  /// The worst compliance over all bounds.
  Compliance check(const PointResult& trial) const;
  /// "delay is 14.2 ± 0.1", for each bound that is not surely met.
  std::string shortfall(const PointResult& trial) const;

 private:
  const Document* document_;
  const SearchResults* search_;
  const SearchOptions* options_;
  std::string source_;
  Plan plan_;
  std::mutex mutex_;
  Resolver resolver_;
  std::map<std::string, PointResult> trials_;
  std::atomic<std::size_t> running_ = 0;
};

/// A search tries every one of up to 64 candidates. A longer list it crosses in about 16 strides.
inline std::size_t longest_stride(std::size_t candidates) {
  return candidates <= 64 ? 1 : (candidates - 1) / 16;
}

// Each goal has a file of its own.
Answer find_saturation(Trials& trials, std::size_t point);
/// The smallest or largest value that meets the bounds at all of `points`.
Answer find_within_bounds(Trials& trials, const std::vector<std::size_t>& points);
Answer find_best_value(Trials& trials, std::size_t point);
Answer find_best_point(Trials& trials, std::size_t threads);
std::vector<Answer> adjust_rate(Trials& trials, std::size_t point);

}  // namespace crosspoint
