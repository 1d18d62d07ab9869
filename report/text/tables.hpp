// What the commands print besides results: a Table for CSV and JSON, and the same for people.
#pragma once

#include <ostream>
#include <vector>

#include "campaign/papers/reproduction.hpp"
#include "campaign/plan.hpp"
#include "campaign/results/comparison.hpp"
#include "campaign/search/search.hpp"
#include "sim/clocked/packet_event.hpp"
#include "support/table.hpp"

namespace crosspoint {

/// What a study would do: a row per point, with its engine, models, memory and all its settings.
Table preview_table(const Study& study, const Plan& plan);
/// Writes the preview for people. Settings that all points share are listed once.
void write_preview(std::ostream& out, const Study& study, const Plan& plan);

/// A row per answer.
Table search_table(const SearchResults& results);
/// Writes the question, the answers and their notes for people.
void write_search(std::ostream& out, const SearchResults& results);

/// A row per difference, and then one per crossing.
Table comparison_table(const Results& results, const std::vector<std::string>& measures);
/// Writes the differences and the ranking for people.
void write_comparison(std::ostream& out, const Results& results,
                      const std::vector<std::string>& measures);

/// A row per printed figure.
Table reproduction_table(const std::vector<Reproduction>& all);
/// Writes the figures for people, paper by paper, with the reasons as footnotes.
void write_reproduction(std::ostream& out, const std::vector<Reproduction>& all);

/// A row per event. Requests are numbered from 0 as they appear. `events` must outlive the table.
Table event_table(const std::vector<Event>& events);

}  // namespace crosspoint
