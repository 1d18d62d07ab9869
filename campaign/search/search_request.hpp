// The [search] section of a scenario; docs/guides/search.md describes it.
#pragma once

#include "scenario/reading/document.hpp"

namespace crosspoint {

struct Bound {
  std::string measure;
  bool is_upper = true;
  double limit = 0;

  std::string text() const;
};

struct SearchRequest {
  enum class Goal { saturation, smallest, largest, maximum, minimum, rate_adjustment };

  Goal goal = Goal::saturation;
  const Key* key = nullptr;  ///< Null to choose among the study's own points.
  Settings candidates;       ///< In rising order, if they are numbers.
  std::vector<Bound> bounds;
  std::string measure;
  std::vector<std::string> sources;  ///< `simulation`, or names of models.
};

struct SearchKey {
  std::string name;
  std::string help;
  std::string allowed;
  std::string default_value;
  std::vector<SearchRequest::Goal> goals;  ///< Those that it applies to; empty for all.

  std::string applies() const;
};

const std::vector<SearchKey>& all_search_keys();

/// Throws InputError if `name` begins with "search." and is no key of the search.
void check_search_key(const std::string& name, const Origin& origin);

/// Reads the request, and takes the key that it varies out of the document's sweeps and cases,
/// which are then the search's points. Throws InputError.
SearchRequest extract_search(Document& document);

}  // namespace crosspoint
