#include "models/symmetry/stream_graph.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// The flows as some congestion would leave them. Lines can carry equal offered flows by accident,
/// of streams that fare differently; after this only those that are truly alike still do.
FlowGraph congested(FlowGraph flows) {
  const Multistage& wiring = flows.wiring();
  const auto for_each_step = [&](std::size_t level, const auto& visit) {
    const Stage& stage = wiring.stage(level + 1);
    const auto& [streams, starts] = flows.level(level);
    for (std::size_t line = 0; line < stage.lines_in(); ++line) {
      const std::size_t rival =
          stage.feeder(stage.switch_fed_by(line), 1 - stage.input_fed_by(line));
      for (const std::size_t output : {0U, 1U}) {
        const double pass = 1 / (1 + flows.flow(level, rival) * flows.share(level, rival, output) /
                                         std::numbers::pi);
        for (std::size_t index = starts[line]; index < starts[line + 1]; ++index) {
          visit(index, streams[index].next[output], streams[index].share(output) * pass);
        }
      }
    }
  };
  std::vector<std::vector<double>> success(wiring.stages() + 1);
  success.back().assign(flows.level(wiring.stages()).streams.size(), 1);
  for (std::size_t level = wiring.stages(); level-- > 0;) {
    success[level].resize(flows.level(level).streams.size());
    for_each_step(level, [&](std::size_t from, std::size_t to, double share) {
      success[level][from] += share * success[level + 1][to];
    });
  }
  std::vector<double> arriving;
  std::ranges::transform(flows.level(0).streams, std::back_inserter(arriving),
                         &FlowGraph::Stream::flow);
  for (std::size_t level = 0; level < wiring.stages(); ++level) {
    for (std::size_t index = 0; index < arriving.size(); ++index) {
      flows.set_flow(level, index, arriving[index] * success[level][index]);
    }
    std::vector<double> next(success[level + 1].size());
    for_each_step(level, [&](std::size_t from, std::size_t to, double share) {
      next[to] += share * arriving[from];
    });
    arriving = std::move(next);
  }
  return flows;
}

/// Whether a line sees its outputs in the opposite order from its class.
bool is_mirrored(const FlowGraph& flows, const Symmetry& symmetry, std::size_t level,
                 std::size_t line) {
  const Stage& stage = flows.wiring().stage(level + 1);
  const std::size_t fed = stage.switch_fed_by(line);
  const std::size_t rival = stage.feeder(fed, 1 - stage.input_fed_by(line));
  const auto& [queue, share, rival_share] =
      symmetry.classes[symmetry.class_of[level][line]].targets[0];
  return queue != symmetry.class_of[level + 1][stage.line(fed, 0)] ||
         std::abs(share - flows.share(level, line, 0)) > 1e-9 ||
         std::abs(rival_share - flows.share(level, rival, 0)) > 1e-9;
}

}  // namespace

StreamGraph::StreamGraph(const Scenario& scenario) : streams_(1) {
  if (!is_fully_symmetric(scenario)) {
    const FlowGraph flows(scenario);
    const FlowGraph telling = congested(congested(flows));  // Twice, for the rivals of rivals.
    const Symmetry symmetry = find_symmetry(scenario, telling);
    classes_ = symmetry.classes;
    add_streams(telling, symmetry, flows.level(0).streams);
    return;
  }
  classes_ = queue_classes(scenario);
  for (std::size_t level = stages(); level-- > 0;) {
    streams_.push_back({level, {0.5, 0.5}, {streams_.size() - 1, streams_.size() - 1}});
  }
  streams_.back().offered = classes_[0].members * classes_[0].load;
  streams_.back().offered_squares = streams_.back().offered * classes_[0].load;
}

StreamGraph::Stream StreamGraph::oriented(const FlowGraph::Stream& flow, std::size_t queue,
                                          std::size_t mirror,
                                          const std::vector<std::size_t>& numbers_after) {
  Stream stream{queue};
  for (const std::size_t output : {0U, 1U}) {
    stream.share[output ^ mirror] = flow.share(output);
    stream.next[output ^ mirror] = flow.share(output) > 0 ? numbers_after[flow.next[output]] : 0;
  }
  return stream;
}

void StreamGraph::add_streams(const FlowGraph& flows, const Symmetry& symmetry,
                              const std::vector<FlowGraph::Stream>& sources) {
  std::vector<std::size_t> numbers_after(flows.level(stages()).streams.size());
  for (std::size_t level = stages(); level-- > 0;) {
    throw_if_cancelled();
    const auto& [all, starts] = flows.level(level);
    std::map<std::tuple<std::size_t, long long, std::array<std::size_t, 2>>, std::size_t> known;
    std::vector<std::size_t> numbers;
    for (std::size_t line = 0; line + 1 < starts.size(); ++line) {
      const std::size_t mirror = is_mirrored(flows, symmetry, level, line) ? 1 : 0;
      for (std::size_t index = starts[line]; index < starts[line + 1]; ++index) {
        const Stream stream =
            oriented(all[index], symmetry.class_of[level][line], mirror, numbers_after);
        const auto [entry, is_new] = known.try_emplace(
            {stream.queue, std::llround(stream.share[0] * 0x1p36), stream.next}, streams_.size());
        if (is_new) {
          streams_.push_back(stream);
        }
        const double offered = level == 0 ? sources[index].flow : 0;
        streams_[entry->second].offered += offered;
        streams_[entry->second].offered_squares += offered * offered;
        numbers.push_back(entry->second);
      }
    }
    numbers_after = std::move(numbers);
  }
}

std::vector<StreamGraph::Traffic> StreamGraph::traffic(const std::vector<Fate>& fates,
                                                       bool retries) const {
  const auto passes = [&](const Stream& stream, std::size_t output) {
    return std::max(1 - fates[stream.queue].refusal[output], 1e-12);
  };
  // From each stream on: with retries the passes per delivery, and else the deliveries per pass.
  std::vector<double> onward(streams_.size(), 1);
  const auto beyond = [&](const Stream& stream, std::size_t output) {
    const double after = onward[stream.next[output]];
    return retries ? after / passes(stream, output) : after * passes(stream, output);
  };
  for (std::size_t index = 1; index < streams_.size(); ++index) {
    const Stream& stream = streams_[index];
    onward[index] = stream.share[0] * beyond(stream, 0) + stream.share[1] * beyond(stream, 1);
  }

  struct Flow {
    double requests = 0;  ///< With retries each counts once.
    double tries = 0;     ///< Requests, times the attempts that it takes to come this far.
    double squares = 0;
  };
  std::vector<Flow> flows(streams_.size());
  std::vector<Traffic> result(classes_.size());
  for (std::size_t index = streams_.size(); index-- > 1;) {
    const Stream& stream = streams_[index];
    const double admitted = fates[stream.queue].admitted;
    const Flow flow = stream.offered > 0
                          ? Flow{stream.offered * admitted, stream.offered * admitted,
                                 stream.offered_squares * admitted * admitted}
                          : flows[index];
    Traffic& total = result[stream.queue];
    for (const std::size_t output : {0U, 1U}) {
      const double share = stream.share[output];
      const double pass = passes(stream, output);
      const double weight = share / classes_[stream.queue].members;
      const double repeats = retries ? beyond(stream, output) : 1;
      total.bids[output] += weight * flow.requests * repeats;
      total.delivered[output] += weight * flow.requests * (retries ? 1 : beyond(stream, output));
      total.attempts[output] += weight * flow.tries * repeats;
      total.crowding[output] += weight * share * flow.squares * repeats * repeats;
      Flow& next = flows[stream.next[output]];
      next.requests += share * flow.requests * (retries ? 1 : pass);
      next.tries += share * flow.tries / pass;
      next.squares += share * share * flow.squares / (pass * pass);
    }
  }
  return result;
}

}  // namespace crosspoint
