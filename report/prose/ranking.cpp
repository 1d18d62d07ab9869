#include <fmt/format.h>

#include <algorithm>

#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"
#include "validation/outcome.hpp"

namespace crosspoint {
namespace {

/// How a group's best point stands against the rest.
struct Lead {
  Contrast over_next;
  std::vector<std::size_t> tied;  ///< The leader, and those that cannot be told from it.
};

class RankingWriter {
 public:
  RankingWriter(const Results& results, const Comparer& comparer)
      : results_(&results),
        comparer_(&comparer),
        curves_(&comparer.curves()),
        measures_(compared_measures(results)) {}

  std::vector<std::string> leads() const {
    // Groups that hold the same curves form a series along the axis. Neighbours in a series that
    // have the same leaders share a sentence.
    std::map<std::vector<std::size_t>, std::vector<Lead>> by_curves;
    for (const auto& group : comparer_->groups()) {
      if (auto lead = lead_in(group)) {
        by_curves[curves_of(group)].push_back(std::move(*lead));
      }
    }
    std::vector<std::string> sentences;
    for (auto& [curves, series] : by_curves) {
      std::ranges::sort(series, {}, [this](const Lead& lead) { return x(lead); });
      for (auto first = series.begin(); first != series.end();) {
        const auto end = std::find_if(first, series.end(), [&](const Lead& lead) {
          return lead.over_next.measure != first->over_next.measure ||
                 curves_of(lead.tied) != curves_of(first->tied);
        });
        sentences.push_back(sentence(*first, *(end - 1)));
        first = end;
      }
    }
    return sentences;
  }

  std::vector<std::string> crossings() const {
    std::vector<std::string> sentences;
    for (const std::string& measure : measures_) {
      for (const Crossing& each : comparer_->crossings(measure)) {
        sentences.push_back(fmt::format("In {}, {} overtakes {} between {} {} and {}.", measure,
                                        curves_->names[each.better_above],
                                        curves_->names[each.better_below], curves_->axis_name,
                                        each.low, each.high));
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
    auto designs = grouped(points, [this](std::size_t point) { return name(point); });
    std::ranges::sort(designs);
    return mapped(designs, [this](const auto& design) { return shortfall(design); });
  }

  /// A sentence for each point that a warning keeps out of the ranking.
  std::vector<std::string> doubts() const {
    std::vector<std::string> sentences;
    for (const auto& group : comparer_->groups()) {
      for (const std::size_t point : group) {
        if (cast_doubt(results_->points[point].warnings)) {
          sentences.push_back(fmt::format("{}, {} is not ranked, since a warning puts it in doubt.",
                                          place(point, point), name(point)));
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
    return fmt::format("{}, {} {}; it is not ranked by delay{}.", place(worst, worst), name(worst),
                       unserved(worst).clause(),
                       points.size() > 1 ? " at any point where it does so" : "");
  }

  double x(const Lead& lead) const { return curves_->x[lead.over_next.first]; }
  std::string name(std::size_t point) const { return curves_->design_name(point); }

  std::vector<std::size_t> curves_of(std::vector<std::size_t> points) const {
    std::ranges::transform(points, points.begin(),
                           [this](std::size_t point) { return curves_->curve_of[point]; });
    std::ranges::sort(points);
    return points;
  }

  /// The leader of a group by the first measure. Where the best all carry their whole load, the
  /// next measure decides among them.
  std::optional<Lead> lead_in(std::vector<std::size_t> group) const {
    std::optional<Lead> lead;
    for (const std::string& measure : measures_) {
      std::vector<std::size_t> order = comparer_->ranked(group, measure);
      std::erase_if(order,
                    [&](std::size_t point) { return !comparer_->is_rankable(point, measure); });
      const auto over_next =
          order.size() > 1 ? comparer_->contrast(order[0], order[1], measure) : std::nullopt;
      if (!over_next) {
        continue;
      }
      lead = {*over_next, {order[0]}};
      std::copy_if(order.begin() + 1, order.end(), std::back_inserter(lead->tied),
                   [&](std::size_t other) {
                     const auto contrast = comparer_->contrast(order[0], other, measure);
                     return contrast && !contrast->better;
                   });
      if (over_next->better || over_next->remark.empty()) {
        break;
      }
      std::erase_if(group,
                    [this](std::size_t point) { return !comparer_->carries_its_load(point); });
    }
    return lead;
  }

  /// Where on the axis the points from `first` to `last` are, as the start of a sentence.
  std::string place(std::size_t first, std::size_t last) const {
    if (!curves_->has_places()) {
      return "Under the same workload";
    }
    const std::string& axis = curves_->axis_name;
    return first == last
               ? fmt::format("At {} {}", axis, curves_->x[first])
               : fmt::format("From {} {} to {}", axis, curves_->x[first], curves_->x[last]);
  }

  std::string sentence(const Lead& first, const Lead& last) const {
    const Contrast& contrast = last.over_next;
    const std::string where = place(first.over_next.first, contrast.first);
    const bool higher = preference(contrast.measure) > 0;
    const std::string best =
        fmt::format("the {} {}", higher ? "highest" : "lowest", contrast.measure);
    if (last.tied.size() > 1) {
      std::vector<std::size_t> tied = last.tied;
      std::ranges::sort(tied);
      const auto names = mapped(tied, [this](std::size_t point) { return name(point); });
      return fmt::format("{}, {} share {}: they cannot be told apart.", where, enumeration(names),
                         best);
    }
    const std::string margin = contrast.relative
                                   ? fmt::format("{} {} {}", as_percentage(*contrast.relative),
                                                 higher ? "above" : "below", name(contrast.second))
                                   : fmt::format("{} {}", name(contrast.second),
                                                 contrast.difference ? "has none" : "saturates");
    return fmt::format("{}, {} has {}: {}{}.", where, name(contrast.first), best, margin,
                       &first == &last ? "" : fmt::format(" at {}", x(last)));
  }

  const Results* results_;
  const Comparer* comparer_;
  const Curves* curves_;
  std::vector<std::string> measures_;
};

}  // namespace

std::vector<std::string> ranking_sentences(const Results& results, const Comparer& comparer) {
  const RankingWriter writer(results, comparer);
  auto sentences = abridged(writer.leads(), 8, "`crosspoint compare` gives all differences");
  std::ranges::move(abridged(writer.crossings(), 4, "`crosspoint compare` gives all crossings"),
                    std::back_inserter(sentences));
  std::ranges::move(abridged(writer.shortfalls(), 4, "the table of delay shows them all"),
                    std::back_inserter(sentences));
  std::ranges::move(abridged(writer.doubts(), 4, "the warnings name them all"),
                    std::back_inserter(sentences));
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
