#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/reading.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "scenario/measures.hpp"
#include "support/names.hpp"
#include "validation/bottleneck.hpp"

namespace crosspoint {
namespace {

/// What a point's rows say of its limit.
struct Limit {
  struct Busy {
    std::string name;
    double share;
  };

  explicit Limit(const PointResult& point) {
    for (const Row& row : point.rows) {
      if (names_a_limit(row.measure) && row.value) {
        const Measure measure = measure_named(row.measure);
        if (measure.quantity == Quantity::bottleneck) {
          name = measure.label;
        } else {
          busiest.push_back({measure.label, *row.value});
        }
        source = row.source;
      }
    }
    // Of components that are as busy, the limit itself goes first, and then a module.
    std::ranges::stable_sort(busiest, std::greater{}, [this](const Busy& each) {
      return std::tuple(each.name == name, std::round(each.share * 1e4),
                        each.name.starts_with("module"),
                        each.name.find("repl") == std::string::npos);
    });
  }

  bool is_known() const { return !name.empty() && !busiest.empty(); }
  bool is_component() const { return busiest.front().name == name; }

  std::string name;
  std::string source;
  std::vector<Busy> busiest;
};

std::string as_busy_share(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share < 0.0095 ? 2 : 0);
}

/// Successive points of a curve that have the same limit.
struct LimitSpan {
  std::size_t first;
  std::size_t last;
  Limit limit;
  double last_share;
};

std::vector<LimitSpan> spans_of(const Results& results, const std::vector<std::size_t>& curve) {
  std::vector<LimitSpan> spans;
  for (const std::size_t point : curve) {
    Limit limit(results.points[point]);
    if (!limit.is_known()) {
      continue;
    }
    const double share = limit.busiest.front().share;
    if (spans.empty() || spans.back().limit.name != limit.name ||
        spans.back().limit.busiest.front().name != limit.busiest.front().name) {
      spans.push_back({point, point, std::move(limit), share});
    }
    spans.back().last = point;
    spans.back().last_share = share;
  }
  return spans;
}

std::string span_clause(const LimitSpan& span, const Curves& curves) {
  const auto range = [](const std::string& from, const std::string& to) {
    return from == to ? from : from + " to " + to;
  };
  const Limit::Busy& first = span.limit.busiest.front();
  const std::string busy =
      fmt::format("{} ({} busy{})", first.name,
                  range(as_busy_share(first.share), as_busy_share(span.last_share)),
                  span.limit.source == simulation_source ? "" : " by " + span.limit.source);
  const std::string place = curves.axis.empty()
                                ? ""
                                : fmt::format("at {} {} ", curves.axis_name,
                                              range(fmt::to_string(curves.x[span.first]),
                                                    fmt::to_string(curves.x[span.last])));
  return fmt::format("{}the limit is {}", place,
                     span.limit.is_component() ? busy : span.limit.name + ", ahead of " + busy);
}

/// The shares follow from the offered traffic, which is not what is carried where some is lost or
/// held back. Only processors that can stall have a utilization.
bool has_estimated_shares(const PointResult& point) {
  const Limit limit(point);
  if (!limit.is_known() || limit.source != simulation_source) {
    return false;
  }
  const Row* throughput = point.find("throughput", simulation_source);
  return (throughput != nullptr && throughput->has_status(Outcome::Status::saturated)) ||
         unserved_at(point, simulation_source).lost > notable_shortfall ||
         point.find("processor_utilization", simulation_source) != nullptr;
}

}  // namespace

std::vector<std::string> bottleneck_sentences(const Results& results, const Curves& curves) {
  std::vector<std::string> sentences;
  for (std::size_t curve = 0; curve < curves.names.size(); ++curve) {
    for (const LimitSpan& span : spans_of(results, curves.points[curve])) {
      const std::string& name = curves.names[curve];
      sentences.push_back(capitalised((name.empty() ? "" : "for " + name + ", ") +
                                      span_clause(span, curves) + "."));
    }
  }
  sentences = abridged(std::move(sentences), 12, "the measure bottleneck[S] has every point");
  if (std::ranges::any_of(results.points, has_estimated_shares)) {
    sentences.emplace_back(
        "Where requests are lost or held back, these shares are estimated from the completed ones. "
        "observe.links and observe.modules measure them.");
  }
  return sentences;
}

void write_bottlenecks(std::ostream& out, const Results& results) {
  const std::vector<std::string> sentences = bottleneck_sentences(results, Curves(results));
  if (sentences.empty()) {
    return;
  }
  if (results.points.size() == 1) {
    TextColumn names{"busiest of its kind"};
    TextColumn shares{"busy"};
    for (const Limit limit(results.points.front()); const Limit::Busy& each : limit.busiest) {
      names.cells.push_back(each.name);
      shares.cells.push_back(as_busy_share(each.share));
    }
    align_right(shares.cells);
    write_grid(out, {names}, {shares});
  } else {
    out << "bottleneck\n";
  }
  out << '\n';
  for (const std::string& sentence : sentences) {
    write_wrapped(out, sentence);
  }
  out << (results.points.size() == 1 ? "" : "\n");
}

}  // namespace crosspoint
