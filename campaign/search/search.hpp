// Finding a load or a design by trials; docs/guides/search.md gives the methods.
#pragma once

#include <stop_token>

#include "campaign/plan.hpp"
#include "campaign/results/reading.hpp"
#include "campaign/search/search_request.hpp"

namespace crosspoint {

struct Answer {
  enum class Status { found, impossible, undecided, step };

  Status status = Status::found;
  std::optional<Value> value;
  /// The ends of the range of values that the trials cannot tell from `value`.
  std::optional<Value> low;
  std::optional<Value> high;
  std::string note;
  std::map<std::string, Reading> measures;  ///< The readings at `value`.

  std::optional<std::size_t> point;  ///< Absent for an answer over all points.
  std::string source;

  void add_note(const std::string& more) {
    note += (note.empty() || more.empty() ? "" : "; ") + more;
  }
};

std::string to_string(Answer::Status status);

struct SearchResults {
  SearchRequest request;
  Study study;                        ///< The search's points, without the key that was varied.
  std::vector<std::string> measures;  ///< The measures that the answers give.
  std::vector<Answer> answers;
  std::size_t trials = 0;
};

struct SearchOptions {
  EngineKind engine = EngineKind::automatic;
  std::size_t threads = 1;
  std::function<void(const std::string&)> on_trial;  ///< Gets a line per trial, from any thread.
  std::stop_token stop;
};

/// Puts `sources`, which are models or "simulation", in the place of search.by. "all" and "none"
/// leave it.
void search_by(Document& document, const std::vector<std::string>& sources);

/// Answers the document's [search]. `file` locates its input files. Throws InputError, or Cancelled
/// when it is stopped.
SearchResults search(Document document, const std::filesystem::path& file,
                     const SearchOptions& options);

}  // namespace crosspoint
