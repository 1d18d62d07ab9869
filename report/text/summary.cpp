#include "report/text/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "campaign/results/reading.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/source_columns.hpp"
#include "scenario/measures.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

/// The last part of the key, unless that is only "count".
std::string column_name(const std::string& key, const std::vector<std::string>& keys) {
  return key.ends_with(".count") ? key_in_words(key, keys) : short_key(key, keys);
}

std::vector<TextColumn> coordinate_columns(const Results& results, const Lines& lines) {
  std::vector<TextColumn> columns;
  if (!results.points.front().coordinates.case_name.empty()) {
    columns.push_back({"case", mapped(lines, [](const Line& line) {
                         return line.point->coordinates.case_name;
                       })});
  }
  for (std::size_t key = 0; key < results.swept_keys.size(); ++key) {
    columns.push_back({column_name(results.swept_keys[key], results.swept_keys),
                       mapped(lines, [key](const Line& line) {
                         return to_label(line.point->coordinates.swept[key]);
                       })});
  }
  return columns;
}

std::string unit_on(const std::string& measure, const Lines& lines) {
  const auto clocked = static_cast<std::size_t>(
      std::ranges::count_if(lines, [](const Line& line) { return line.point->clocked; }));
  return unit_of(measure, clocked, lines.size() - clocked);
}

/// Of each measure that a link or a module has, keeps the lines with the highest values, in falling
/// order, if there are many. Gives the number of the others.
std::size_t keep_busiest(Lines& lines) {
  using enum Quantity;
  constexpr std::size_t most_shown = 8;
  const auto quantity_of = [](const Line& line) {
    const QuantityInfo* known = quantity_named(line.measure);
    return known != nullptr ? std::optional(known->quantity) : std::nullopt;
  };
  const std::set<std::optional<Quantity>> of_components{
      link_utilization, link_occupancy, module_throughput, module_utilization, module_queue};
  Lines kept;
  for (Lines& alike : grouped(lines, quantity_of)) {
    if (alike.size() > most_shown && of_components.contains(quantity_of(alike.front()))) {
      std::ranges::stable_sort(alike, std::greater{},
                               [](const Line& line) { return line.rows.front()->value; });
      alike.resize(most_shown);
    }
    kept.insert(kept.end(), alike.begin(), alike.end());
  }
  const std::size_t left_out = lines.size() - kept.size();
  if (left_out > 0) {
    lines = std::move(kept);
  }
  return left_out;
}

class Summary {
 public:
  Summary(std::ostream& out, const Results& results)
      : out_(out), results_(results), lines_(lines_by_measure(results)) {
    Lines all;
    for (const PointResult& point : results.points) {
      all.push_back({all.size(), &point});
    }
    numbered_ = grid_width(coordinate_columns(results, all)) > line_width / 2;
  }

  void write_points(const std::vector<std::string>& measures) const {
    // Coordinates that would crowd out the numbers are listed once, and the tables refer to them.
    if (numbered_) {
      for (std::size_t index = 0; index < results_.points.size(); ++index) {
        write_wrapped(out_, describe_point(results_, index));
      }
      out_ << '\n';
    }
    for (const std::string& measure : measures) {
      out_ << fmt::format("{} ({})\n\n", measure, unit_on(measure, lines_.at(measure)));
      // Lines with the same sources share a table, so that no column is mostly empty.
      for (const Lines& lines :
           grouped(lines_.at(measure), [](const Line& line) { return sources_on({line}); })) {
        write_grid(out_, labels(lines), source_columns(lines, true));
        out_ << '\n';
      }
    }
  }

  void write_single_point(const std::vector<std::string>& measures, bool busiest_only) const {
    Lines all;
    for (const std::string& measure : measures) {
      all.push_back(lines_.at(measure).front());
    }
    const std::size_t left_out = busiest_only ? keep_busiest(all) : 0;
    // The simulated measures share one table, whichever models predict them.
    const auto first_source = [](const Line& line) { return line.rows.front()->source; };
    for (const Lines& lines : grouped(all, first_source)) {
      write_grid(out_, {{"measure", mapped(lines, [](const Line& line) { return line.measure; })}},
                 source_columns(lines, false));
      out_ << '\n';
    }
    if (left_out > 0) {
      write_wrapped(out_,
                    fmt::format("Of the links and modules, only the highest values are shown. "
                                "--format csv or --measures all has the other {}.",
                                left_out));
      out_ << '\n';
    }
    write_bottlenecks(out_, results_);
    if (const PointResult& point = results_.points.front(); point.simulated()) {
      out_ << fmt::format("Status: {0}. Measured for {1:.{4}g} {2} after a warm-up of {3:.{4}g}.\n",
                          point.rows.front().status, point.length,
                          point.clocked ? "cycles" : "time units", point.warmup,
                          point.clocked ? 10 : 4);
      if (const Unserved unserved = unserved_at(point, simulation_source); unserved.any()) {
        write_wrapped(out_,
                      fmt::format("The system {}, which no delay includes.", unserved.clause()));
      }
    }
  }

  /// Points go `by_number` only under a list that says which they are.
  void write_costs(bool by_number) const {
    const std::vector<std::string> costs{"crosspoints", "arbiters", "buffer_slots", "bus_load"};
    const auto cost = [](const Line& line, const std::string& measure) {
      const Row* row = line.point->find(measure, line.rows.front()->source);
      return row != nullptr && row->value ? fmt::format("{:.0f}", *row->value) : "unbounded";
    };
    Lines networks;
    std::set<std::string> seen;
    for (const Line& line : lines_.contains(costs[0]) ? lines_.at(costs[0]) : Lines{}) {
      std::string all;
      for (const std::string& measure : costs) {
        all += cost(line, measure) + " ";
      }
      for (std::size_t key = 0; key < results_.swept_keys.size(); ++key) {
        all += results_.swept_keys[key].starts_with("network.")
                   ? to_label(line.point->coordinates.swept[key]) + " "
                   : "";
      }
      if (seen.insert(all + line.point->coordinates.case_name).second) {
        networks.push_back(line);
      }
    }
    std::vector<TextColumn> columns;
    for (const std::string& measure : costs) {
      columns.push_back({measure_in_words(measure),
                         mapped(networks, [&](const Line& line) { return cost(line, measure); })});
      align_right(columns.back().cells);
    }
    if (std::ranges::any_of(columns, varies)) {
      std::vector<TextColumn> names =
          by_number ? labels(networks) : coordinate_columns(results_, networks);
      std::erase_if(names, std::not_fn(varies));
      out_ << "hardware cost\n\n";
      write_grid(out_, names, columns);
      out_ << '\n';
    }
  }

 private:
  static bool varies(const TextColumn& column) {
    return std::ranges::adjacent_find(column.cells, std::not_equal_to{}) != column.cells.end();
  }

  std::vector<TextColumn> labels(const Lines& lines) const {
    if (numbered_) {
      return {
          {"point", mapped(lines, [](const Line& line) { return std::to_string(line.index); })}};
    }
    return coordinate_columns(results_, lines);
  }

  std::ostream& out_;
  const Results& results_;
  std::map<std::string, Lines> lines_;
  bool numbered_;
};

void write_legend(std::ostream& out, const Results& results) {
  std::string text = intervals_sentence(results);
  if (distinct(results, &Row::verdict).size() > 1) {
    text += fmt::format(
        " Each model shows its prediction, its error, and whether the error's whole "
        "interval lies within or outside ±{}.",
        percent_across(results, &PointResult::tolerance));
  }
  const std::vector<std::string> statuses = distinct(results, &Row::status);
  if (std::ranges::count(statuses, to_string(Outcome::Status::saturated)) > 0) {
    text += " At a saturated point the queues grow without end, so it has no delay.";
  }
  if (std::ranges::count(statuses, to_string(Prediction::Status::too_costly)) > 0) {
    text += " A model that is too costly is solved if --models names it.";
  }
  write_wrapped(out, text);
}

}  // namespace

std::string intervals_sentence(const Results& results) {
  return fmt::format(
      "Intervals are {} over {} replications; engine: {}.",
      percent_across(results, &PointResult::confidence),
      across_points(results,
                    [](const PointResult& point) { return std::to_string(point.replications); }),
      across_points(results, [](const PointResult& point) { return point.engine; }));
}

void write_title(std::ostream& out, const Results& results) {
  if (!results.title.empty()) {
    write_wrapped(out, results.title);
    out << '\n';
  }
}

void write_costs(std::ostream& out, const Results& results) {
  Summary(out, results).write_costs(false);
}

void write_tables(std::ostream& out, const Results& results,
                  const std::vector<std::string>& measures, bool busiest_only) {
  const Summary summary(out, results);
  if (results.points.size() == 1) {
    summary.write_single_point(measures, busiest_only);
  } else {
    summary.write_points(measures);
    summary.write_costs(true);
    write_bottlenecks(out, results);
    write_ranking(out, results);
  }
  if (std::ranges::any_of(results.points, &PointResult::simulated)) {
    write_legend(out, results);
  }
}

void write_summary(std::ostream& out, const Results& results,
                   const std::vector<std::string>& measures, bool busiest_only) {
  write_title(out, results);
  write_tables(out, results, measures, busiest_only);
}

}  // namespace crosspoint
