#include "scenario/traffic/flow_graph.hpp"

#include <map>

#include "scenario/traffic/traffic_parts.hpp"

namespace crosspoint {
namespace {

using Profile = TrafficMatrix::Profile;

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

Draft sources(const Processors& processors, const TrafficParts& parts) {
  Draft draft;
  for (std::size_t processor = 0; processor < processors.count; ++processor) {
    for (const auto& [profile, flow] : parts.mix_of(processor, processors.load_of(processor))) {
      draft.level.streams[draft.add_stream(profile)].flow = flow;
    }
    draft.end_line();
  }
  return draft;
}

/// The transformation: how each stream divides between the two outputs of its switch.
void split_streams(Draft& upstream, const Stage& stage,
                   const std::vector<Multistage::ModuleRange>& behind, const TrafficParts& parts) {
  for (std::size_t line = 0; line < stage.lines_in(); ++line) {
    const std::size_t fed = stage.switch_fed_by(line);
    for (std::size_t i = upstream.level.starts[line]; i < upstream.level.starts[line + 1]; ++i) {
      const double upper = parts.share(upstream.profiles[i], behind[stage.line(fed, 0)]);
      const double lower = parts.share(upstream.profiles[i], behind[stage.line(fed, 1)]);
      upstream.level.streams[i].upper_share = upper > 0 ? upper / (upper + lower) : 0;
    }
  }
}

/// Adds `line` to `outputs`, joining the streams that take it.
void join_streams(Draft& upstream, Draft& outputs, std::size_t line, const Stage& stage,
                  bool last_stage) {
  const std::size_t output = stage.output_of(line);
  std::map<Profile, std::uint32_t> joined;
  for (const std::size_t input : {0U, 1U}) {
    const std::size_t line_in = stage.line_into(stage.switch_of(line), input);
    for (std::size_t i = upstream.level.starts[line_in]; i < upstream.level.starts[line_in + 1];
         ++i) {
      FlowGraph::Stream& stream = upstream.level.streams[i];
      if (stream.share(output) == 0) {
        continue;
      }
      // Past the last switch nothing tells profiles apart.
      const auto [entry, is_new] =
          joined.try_emplace(last_stage ? Profile{} : upstream.profiles[i]);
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

FlowGraph::FlowGraph(const Scenario& scenario) : wiring_(scenario.shape()) {
  const TrafficParts parts(scenario);
  Draft upstream = sources(scenario.processors, parts);
  for (std::size_t stage = 1; stage <= wiring_.stages(); ++stage) {
    split_streams(upstream, wiring_.stage(stage), wiring_.modules_behind(stage), parts);
    Draft outputs;
    // A stream splits in two at most. Growing in steps would leave a large matrix's holes behind.
    const std::size_t most_streams =
        stage == wiring_.stages() ? wiring_.lines(stage) : 2 * upstream.profiles.size();
    outputs.level.streams.reserve(most_streams);
    outputs.profiles.reserve(most_streams);
    for (std::size_t line = 0; line < wiring_.lines(stage); ++line) {
      join_streams(upstream, outputs, line, wiring_.stage(stage), stage == wiring_.stages());
    }
    levels_.push_back(std::move(upstream.level));
    upstream = std::move(outputs);
  }
  levels_.push_back(std::move(upstream.level));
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
