#include "crosspoint/scenario/flow_graph.hpp"

#include <map>
#include <numeric>

#include "crosspoint/scenario/patterns.hpp"

namespace crosspoint {
namespace {

using Profile = TrafficMatrix::Profile;

/// Probabilities of ranges of modules in constant time.
class RangeSums {
 public:
  explicit RangeSums(const TrafficMatrix& matrix) : modules_(matrix.modules()) {
    for (const auto& row : matrix.rows()) {
      auto& sums = sums_.emplace_back(modules_ + 1);
      std::partial_sum(row.begin(), row.end(), sums.begin() + 1);
    }
  }

  double operator()(const Profile& profile, Omega::ModuleRange range) const {
    const auto& sums = sums_[profile.row];
    const std::size_t first = (range.first + modules_ - profile.shift) % modules_;
    const std::size_t end = first + range.count;
    return end <= modules_ ? sums[end] - sums[first]
                           : sums[modules_] - sums[first] + sums[end - modules_];
  }

 private:
  std::size_t modules_;
  std::vector<std::vector<double>> sums_;
};

/// A level with the profile of each stream, which only the construction needs.
struct Draft {
  FlowGraph::Level level;
  std::vector<Profile> profiles;

  std::uint32_t add_stream(const Profile& profile) {
    level.streams.emplace_back();
    profiles.push_back(profile);
    return static_cast<std::uint32_t>(profiles.size() - 1);
  }
  void end_line() { level.starts.push_back(profiles.size()); }
};

Draft sources(const Processors& processors, const TrafficMatrix& matrix) {
  Draft draft;
  for (std::size_t processor = 0; processor < processors.count; ++processor) {
    if (const double load = processors.load_of(processor); load > 0) {
      draft.level.streams[draft.add_stream(matrix.profile(processor))].flow = load;
    }
    draft.end_line();
  }
  return draft;
}

/// The transformation: how each stream divides between the two outputs of its switch.
void split_streams(Draft& feeders, std::size_t stage, const Omega& wiring, const RangeSums& sums) {
  for (std::size_t line = 0; line < wiring.ports(); ++line) {
    const std::size_t fed = wiring.switch_fed_by(line);
    for (std::size_t i = feeders.level.starts[line]; i < feeders.level.starts[line + 1]; ++i) {
      const Profile& profile = feeders.profiles[i];
      const double upper = sums(profile, wiring.modules_behind(stage, Omega::line(fed, 0)));
      const double lower = sums(profile, wiring.modules_behind(stage, Omega::line(fed, 1)));
      feeders.level.streams[i].upper_share = upper > 0 ? upper / (upper + lower) : 0;
    }
  }
}

/// Adds `line` to `outputs`, joining the streams that take it.
void join_streams(Draft& feeders, Draft& outputs, std::size_t line, const Omega& wiring,
                  bool last_stage) {
  const std::size_t output = Omega::output_of(line);
  std::map<Profile, std::uint32_t> joined;
  for (const std::size_t input : {0U, 1U}) {
    const std::size_t feeder = wiring.feeder(Omega::switch_of(line), input);
    for (std::size_t i = feeders.level.starts[feeder]; i < feeders.level.starts[feeder + 1]; ++i) {
      FlowGraph::Stream& stream = feeders.level.streams[i];
      if (stream.share(output) == 0) {
        continue;
      }
      // Past the last switch nothing tells profiles apart.
      const auto [entry, is_new] = joined.try_emplace(last_stage ? Profile{} : feeders.profiles[i]);
      if (is_new) {
        entry->second = outputs.add_stream(entry->first);
      }
      stream.next[output] = entry->second;
      outputs.level.streams[entry->second].flow += stream.flow * stream.share(output);
    }
  }
  outputs.end_line();
}

}  // namespace

FlowGraph::FlowGraph(const Scenario& scenario) : wiring_(scenario.processors.count) {
  const auto matrix = traffic_matrix(scenario);
  const RangeSums sums(*matrix);
  Draft feeders = sources(scenario.processors, *matrix);
  for (std::size_t stage = 1; stage <= wiring_.stages(); ++stage) {
    split_streams(feeders, stage, wiring_, sums);
    Draft outputs;
    for (std::size_t line = 0; line < wiring_.ports(); ++line) {
      join_streams(feeders, outputs, line, wiring_, stage == wiring_.stages());
    }
    levels_.push_back(std::move(feeders.level));
    feeders = std::move(outputs);
  }
  levels_.push_back(std::move(feeders.level));
}

std::span<const FlowGraph::Stream> FlowGraph::streams(std::size_t level, std::size_t line) const {
  const auto& [all, starts] = levels_[level];
  return {all.data() + starts[line], starts[line + 1] - starts[line]};
}

double FlowGraph::flow(std::size_t level, std::size_t line) const {
  double total = 0;
  for (const Stream& stream : streams(level, line)) {
    total += stream.flow;
  }
  return total;
}

double FlowGraph::share(std::size_t level, std::size_t line, std::size_t output) const {
  double taking = 0;
  for (const Stream& stream : streams(level, line)) {
    taking += stream.flow * stream.share(output);
  }
  const double total = flow(level, line);
  return total > 0 ? taking / total : 0.5;
}

}  // namespace crosspoint
