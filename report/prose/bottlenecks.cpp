#include <fmt/format.h>

#include <algorithm>

#include "campaign/results/reading.hpp"
#include "campaign/results/saturation.hpp"
#include "report/prose/limit.hpp"
#include "report/prose/sentences.hpp"
#include "report/prose/wording.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"
#include "support/names.hpp"

namespace crosspoint {
namespace {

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
  const std::string values =
      span_text(fmt::to_string(curves.x[span.first]), fmt::to_string(curves.x[span.last]));
  return fmt::format("{}the limit is {}",
                     curves.axis.empty() ? "" : "at " + curves.place(values) + " ",
                     span.limit.clause(span.last_share));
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

std::optional<std::string> last_limits(const Results& results, const Curves& curves) {
  std::vector<std::size_t> ends =
      mapped(curves.points, [](const auto& curve) { return curve.back(); });
  const auto limit_at = [&](std::size_t point) { return Limit(results.points[point]); };
  // Without a simulation, the limit can come from a model that disagrees with the recommended one.
  std::erase_if(ends, [&](std::size_t point) {
    const Limit limit = limit_at(point);
    const auto throughput = read_measure(results.points[point], "throughput", limit.source);
    return !limit.is_known() ||
           (throughput && throughput->saturated()) != is_saturated(results.points[point]);
  });
  if (ends.empty()) {
    return std::nullopt;
  }
  const auto groups = grouped(ends, [&](std::size_t point) { return limit_at(point).name; });
  std::vector<std::string> clauses = mapped(groups, [&](const std::vector<std::size_t>& alike) {
    const Limit limit = limit_at(alike.front());
    const auto names =
        mapped(alike, [&](std::size_t point) { return curves.names[curves.curve_of[point]]; });
    return ends.size() == 1 && curves.names.size() == 1
               ? limit.clause()
               : limit.name + (alike.size() == curves.names.size() ? " for all"
                                                                   : " for " + enumeration(names));
  });
  std::string limits = semicolon_list(std::move(clauses));
  if (constexpr std::size_t two_lines = 170; groups.size() > 1 && limits.size() > two_lines) {
    limits = "one of these, and --tables says which: " +
             semicolon_list(
                 mapped(groups, [&](const auto& alike) { return limit_at(alike.front()).name; }));
  }
  const std::string place =
      curves.axis.empty() ? "" : "at " + curves.place(curves.x[ends.front()]) + " ";
  return capitalised(fmt::format("{}the limit is {}.", place, limits));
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
