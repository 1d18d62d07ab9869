#include "models/symmetry/stream_graph.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// The flows that would be delivered under a made-up congestion, in which a bid passes with
/// probability 1 / (1 + v / pi) against a rival flow v. They serve only to tell lines apart: two
/// lines can be offered equal flows by accident although their streams fare differently downstream.
/// Pi is an arbitrary irrational number, so that round loads and shares do not tie again.
FlowGraph congested(FlowGraph flows) {
  const Multistage& wiring = flows.wiring();
  const auto for_each_pass = [&](std::size_t level, const auto& visit) {
    std::vector<PerOutput> bids;
    for (std::size_t line = 0; line < wiring.lines(level); ++line) {
      const double flow = flows.flow(level, line);
      bids.push_back({flow * flows.share(level, line, 0), flow * flows.share(level, line, 1)});
    }
    for_each_step(flows, level, [&](const StreamStep& step) {
      const double pass = 1 / (1 + bids[step.rival][step.output] / std::numbers::pi);
      visit(step.from, step.to, step.share * pass);
    });
  };
  std::vector<std::vector<double>> success(wiring.stages() + 1);
  success.back().assign(flows.level(wiring.stages()).streams.size(), 1);
  for (std::size_t level = wiring.stages(); level-- > 0;) {
    success[level].resize(flows.level(level).streams.size());
    for_each_pass(level, [&](std::size_t from, std::size_t to, double share) {
      success[level][from] += share * success[level + 1][to];
    });
  }
  std::vector<double> arriving = mapped(flows.level(0).streams, &FlowGraph::Stream::flow);
  for (std::size_t level = 0; level < wiring.stages(); ++level) {
    for (std::size_t index = 0; index < arriving.size(); ++index) {
      flows.set_flow(level, index, arriving[index] * success[level][index]);
    }
    std::vector<double> next(success[level + 1].size());
    for_each_pass(level, [&](std::size_t from, std::size_t to, double share) {
      next[to] += share * arriving[from];
    });
    arriving = std::move(next);
  }
  return flows;
}

}  // namespace

StreamGraph::StreamGraph(const Scenario& scenario) : streams_(1) {
  if (!is_fully_symmetric(scenario)) {
    const FlowGraph flows(scenario);
    // The second pass also tells apart lines that differ only in the rivals of their rivals.
    const FlowGraph perturbed = congested(congested(flows));
    const Symmetry symmetry = find_symmetry(scenario, perturbed);
    classes_ = symmetry.classes;
    add_streams(perturbed, symmetry, flows.level(0).streams);
    return;
  }
  classes_ = queue_classes(scenario);
  for (std::size_t level = stages(); level-- > 0;) {
    streams_.push_back(
        {.queue = level, .share = {0.5, 0.5}, .next = {streams_.size() - 1, streams_.size() - 1}});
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
      const std::size_t mirror = symmetry.is_mirrored(flows, level, line) ? 1 : 0;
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

// A stream takes output o with share s(o), and passes it with probability p(o). Going upstream,
//
//   with retries, the bids per delivery are   n = sum of s(o) n'(o) / p(o),
//   with losses, the deliveries per bid are   n = sum of s(o) n'(o) p(o),
//
// where n' belongs to the next stream and is 1 at a module. The flows then go downstream.
std::vector<StreamGraph::Traffic> StreamGraph::traffic(const std::vector<Throttling>& throttling,
                                                       bool retries) const {
  const auto passes = [&](const Stream& stream, std::size_t output) {
    return std::max(1 - throttling[stream.queue].refusal[output], 1e-12);
  };
  std::vector<double> onward(streams_.size(), 1);  // n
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
    double squares = 0;   ///< The sum over the processors of the square of their tries.
  };
  std::vector<Flow> flows(streams_.size());
  std::vector<Traffic> result(classes_.size());
  for (std::size_t index = streams_.size(); index-- > 1;) {
    const Stream& stream = streams_[index];
    const double admitted = throttling[stream.queue].admitted;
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

std::vector<double> StreamGraph::path_sums(const std::vector<Throttling>& throttling,
                                           const std::vector<double>& stays) const {
  std::vector<double> onward(streams_.size());
  std::vector<double> sums(classes_.size());
  std::vector<double> flows(classes_.size());
  for (std::size_t index = 1; index < streams_.size(); ++index) {
    const Stream& stream = streams_[index];
    for (const std::size_t output : {0U, 1U}) {
      const double passed = stream.share[output] * (1 - throttling[stream.queue].refusal[output]);
      const std::size_t target = classes_[stream.queue].targets[output].queue;
      onward[index] += passed * (stays[target] + onward[stream.next[output]]);
      flows[stream.queue] += stream.offered * passed;
    }
    sums[stream.queue] += stream.offered * onward[index];
  }
  std::ranges::transform(sums, flows, sums.begin(),
                         [](double sum, double flow) { return flow > 0 ? sum / flow : 0; });
  return sums;
}

}  // namespace crosspoint
