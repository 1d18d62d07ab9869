#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "campaign/results/leaders.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {
namespace {

/// Leads that share a sentence, as runs of neighbours on the axis. Only ties have several runs, so
/// that each is said once.
using Runs = std::vector<std::span<const Lead>>;

class RankingWriter {
 public:
  RankingWriter(const Results& results, const Comparer& comparer)
      : results_(&results),
        comparer_(&comparer),
        curves_(&comparer.curves()),
        series_(leads_along_axis(results, comparer)) {
    std::ranges::for_each(comparer.groups(), [this](const auto& group) { name_rivals(group); });
  }

  std::vector<std::string> leads() const {
    return mapped(all_runs(true), [this](const Runs& runs) { return sentence(runs); });
  }

  /// A winner's clause covers all its neighbouring places, whichever measure decides them.
  std::vector<std::string> clauses() const {
    return mapped(all_runs(false), [this](const Runs& runs) { return clause(runs); });
  }

  bool has_ties() const {
    return std::ranges::any_of(
        series_, [](const auto& leads) { return std::ranges::any_of(leads, &Lead::is_tie); });
  }

  std::vector<std::string> crossings() const {
    std::vector<std::string> sentences;
    for (const std::string& measure : deciding_measures(*results_)) {
      for (const Crossing& each : comparer_->crossings(measure)) {
        sentences.push_back(
            fmt::format("In {}, {} overtakes {} between {}.", measure_in_words(measure),
                        curves_->names[each.better_above], curves_->names[each.better_below],
                        curves_->place(fmt::format("{} and {}", each.low, each.high))));
      }
    }
    return sentences;
  }

  /// A sentence for each design that leaves requests unserved, about its worst point.
  std::vector<std::string> shortfalls() const {
    std::vector<std::size_t> points;
    for (const auto& group : comparer_->groups()) {
      std::ranges::copy_if(group, std::back_inserter(points),
                           [this](std::size_t point) { return unserved(point).any(); });
    }
    auto designs =
        grouped(points, [this](std::size_t point) { return curves_->design_name(point); });
    std::ranges::sort(designs);
    return mapped(designs, [this](const auto& design) { return shortfall(design); });
  }

  /// A sentence for each point that a warning keeps out of the ranking.
  std::vector<std::string> doubts() const {
    std::vector<std::string> sentences;
    for (const auto& group : comparer_->groups()) {
      for (const std::size_t point : group) {
        if (cast_doubt(results_->points[point].warnings)) {
          sentences.push_back(fmt::format("{} {} is not ranked, since a warning puts it in doubt.",
                                          place(point), name(point)));
        }
      }
    }
    return sentences;
  }

 private:
  Unserved unserved(std::size_t point) const {
    return unserved_at(results_->points[point], simulation_source);
  }

  std::string shortfall(const std::vector<std::size_t>& points) const {
    const std::size_t worst = std::ranges::max(points, {}, [this](std::size_t point) {
      return std::pair(unserved(point).starved, unserved(point).lost);
    });
    return fmt::format("{} {} {}; {} not ranked by delay.", place(worst), name(worst),
                       unserved(worst).clause(), points.size() > 1 ? "such points are" : "it is");
  }

  double x(const Lead& lead) const { return curves_->x[lead.over_next.first]; }
  const std::string& name(std::size_t point) const { return rivals_.at(point).design; }

  /// What all of a group have in their names is their workload, and the rest tells them apart.
  void name_rivals(const std::vector<std::size_t>& group) {
    const auto parts_of = [this](std::size_t point) -> auto& {
      return curves_->name_parts[curves_->curve_of[point]];
    };
    std::vector<std::string> common = parts_of(group.front());
    for (const std::size_t point : group) {
      std::erase_if(common, [&](const std::string& part) {
        return std::ranges::count(parts_of(point), part) == 0;
      });
    }
    for (const std::size_t point : group) {
      std::vector<std::string> own = parts_of(point);
      std::erase_if(own,
                    [&](const std::string& part) { return std::ranges::count(common, part) > 0; });
      rivals_[point] = {
          own.empty() ? curves_->design_name(point) : fmt::to_string(fmt::join(own, name_joint)),
          curves_->names.size() > 1 ? enumerated(common, "and") : ""};
    }
  }

  std::vector<Runs> all_runs(bool by_measure) const {
    const auto outcome = [&](const Lead& lead) {
      const bool names_measure = lead.is_tie() ? lead.tied.size() == lead.rivals : by_measure;
      return std::pair(curves_through(lead.tied, *curves_),
                       names_measure ? lead.over_next.measure : "");
    };
    std::vector<Runs> all;
    for (const std::vector<Lead>& series : series_) {
      Runs runs;
      for (auto first = series.begin(); first != series.end();) {
        const auto end = std::find_if(first, series.end(), [&](const Lead& lead) {
          return outcome(lead) != outcome(*first);
        });
        runs.emplace_back(std::exchange(first, end), end);
      }
      std::ranges::move(grouped(runs,
                                [&](std::span<const Lead> run) {
                                  return std::pair(outcome(run.front()),
                                                   run.front().is_tie() ? 0 : x(run.front()));
                                }),
                        std::back_inserter(all));
    }
    return all;
  }

  /// The start of a sentence, from a place on the axis and the workload of a point. A colon keeps
  /// the names of the workload apart from those that follow.
  std::string setting(const std::string& place, std::size_t point) const {
    const std::string& workload = rivals_.at(point).workload;
    if (!curves_->has_places()) {
      return workload.empty() ? "overall," : "with " + workload + ":";
    }
    return workload.empty() ? place + "," : place + " with " + workload + ":";
  }

  std::string place(std::size_t point) const {
    return capitalised(setting("at " + curves_->place(curves_->x[point]), point));
  }

  std::string place(const Runs& runs) const {
    const auto values = mapped(runs, [this](std::span<const Lead> run) {
      return span_text(fmt::to_string(x(run.front())), fmt::to_string(x(run.back())));
    });
    const bool is_span = runs.size() == 1 && runs.front().size() > 1;
    return setting((is_span ? "from " : "at ") + curves_->place(enumeration(values)),
                   runs.front().front().over_next.first);
  }

  std::string tie(const Lead& lead) const {
    constexpr std::size_t most_named = 5;
    const auto names = mapped(lead.tied, [this](std::size_t point) { return name(point); });
    if (names.size() < lead.rivals) {
      return (names.size() > most_named ? fmt::format("{} of the {}", names.size(), lead.rivals)
                                        : enumeration(names)) +
             " tie for first place";
    }
    return fmt::format("{} tie in {}",
                       names.size() > 2 ? fmt::format("all {}", names.size()) : enumeration(names),
                       measure_in_words(lead.over_next.measure));
  }

  /// By how much the leader is better than the next.
  std::string margin(const Contrast& contrast, bool with_interval) const {
    if (!contrast.relative) {
      return fmt::format("{} {}", name(contrast.second),
                         contrast.difference ? "has none" : "saturates");
    }
    // A loss that was hardly ever seen would be "100% below" any other.
    if (contrast.relative->value - contrast.relative->half_width <= -1) {
      return "clearly below " + name(contrast.second);
    }
    const double percent = 100 * std::abs(contrast.relative->value);
    return fmt::format("{} {} {}",
                       with_interval ? as_percentage(*contrast.relative)
                                     : fmt::format("{:.{}f}%", percent, percent < 10 ? 1 : 0),
                       preference(contrast.measure) > 0 ? "above" : "below", name(contrast.second));
  }

  std::string sentence(const Runs& runs) const {
    const Lead& last = runs.back().back();
    const Contrast& contrast = last.over_next;
    if (last.is_tie()) {
      return capitalised(fmt::format("{} {}.", place(runs), tie(last)));
    }
    return capitalised(fmt::format(
        "{} {} has the {}{}: {}{}.", place(runs), name(contrast.first),
        superlative(contrast.measure), last.contenders < last.rivals ? " among the leaders" : "",
        margin(contrast, true), runs.back().size() == 1 ? "" : fmt::format(" at {}", x(last))));
  }

  std::string clause(const Runs& runs) const {
    const std::span<const Lead> run = runs.back();
    if (run.front().is_tie()) {
      return fmt::format("{} {}", place(runs), tie(run.front()));
    }
    const Lead& clearest = *std::ranges::max_element(run, {}, [](const Lead& lead) {
      return lead.over_next.relative ? std::abs(lead.over_next.relative->value) : 0;
    });
    const Contrast& contrast = clearest.over_next;
    return fmt::format("{} {} is best ({}{}{})", place(runs), name(contrast.first),
                       contrast.relative ? measure_in_words(contrast.measure) + " " : "",
                       margin(contrast, false),
                       run.size() > 1 ? fmt::format(" at {}", x(clearest)) : "");
  }

  const Results* results_;
  const Comparer* comparer_;
  const Curves* curves_;
  std::vector<std::vector<Lead>> series_;

  struct Rival {
    std::string design;
    std::string workload;
  };
  std::map<std::size_t, Rival> rivals_;  ///< By point.
};

}  // namespace

std::optional<std::string> who_wins(const Results& results, const Comparer& comparer) {
  std::vector<std::string> clauses = RankingWriter(results, comparer).clauses();
  // The end of the axis is where the designs differ most, so it is the middle that is left out.
  if (constexpr std::ptrdiff_t most = 5;
      std::ssize(clauses) > most && comparer.curves().has_places()) {
    clauses.erase(clauses.begin() + 1, clauses.end() - 3);
    clauses.insert(clauses.begin() + 1, "further results are left out here");
  }
  return clauses.empty() ? std::nullopt
                         : std::optional(capitalised(semicolon_list(std::move(clauses))) + ".");
}

std::optional<std::string> meaning_of_ties(const Results& results, const Comparer& comparer) {
  if (!RankingWriter(results, comparer).has_ties()) {
    return std::nullopt;
  }
  return fmt::format("A difference under {}, or within its interval, is a tie.",
                     across_points(results, [](const PointResult& point) {
                       return fmt::format("{:g}%", 100 * least_difference(point));
                     }));
}

std::vector<std::string> unranked_sentences(const Results& results, const Comparer& comparer) {
  const RankingWriter writer(results, comparer);
  auto sentences = abridged(writer.shortfalls(), 4, "the table of delay shows them all");
  std::ranges::move(abridged(writer.doubts(), 4, "the warnings name them all"),
                    std::back_inserter(sentences));
  return sentences;
}

std::vector<std::string> ranking_sentences(const Results& results, const Comparer& comparer) {
  const RankingWriter writer(results, comparer);
  auto sentences = abridged(writer.leads(), 8, "`crosspoint compare` gives all differences");
  std::ranges::move(abridged(writer.crossings(), 4, "`crosspoint compare` gives all crossings"),
                    std::back_inserter(sentences));
  std::ranges::move(unranked_sentences(results, comparer), std::back_inserter(sentences));
  if (const auto ties = meaning_of_ties(results, comparer)) {
    sentences.push_back(*ties);
  }
  return sentences;
}

void write_ranking(std::ostream& out, const Results& results) {
  const std::vector<std::string> sentences = ranking_sentences(results, Comparer(results));
  if (!sentences.empty()) {
    out << "comparison\n\n";
    for (const std::string& sentence : sentences) {
      write_wrapped(out, sentence);
    }
    out << '\n';
  }
}

}  // namespace crosspoint
