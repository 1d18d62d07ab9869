#include "validation/observed_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "sim/simgrid/simgrid_engine.hpp"
#include "sim/ticks.hpp"
#include "sim/workload/workload.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// About how many entries of 8 bytes the queues store. Where RequestQueue can draw requests again,
/// a row of new ones takes a single entry, so each requeued request adds two: its own and the next
/// row's. The figure comes from the counts alone, so that every engine stops at the same cycle.
double stored_entries(const Scenario& scenario, const Counts& counts) {
  const auto requeued = static_cast<double>(counts.requeued);
  const double requeued_share = requeued / (requeued + static_cast<double>(counts.generated) + 1);
  const double stored_share = Workload::redraws(scenario) ? std::min(1.0, 2 * requeued_share) : 1;
  const std::uint64_t at_processors = scenario.processors.queue == unbounded ? counts.queued : 0;
  const std::uint64_t inside = scenario.can_saturate_inside() ? counts.in_network : 0;
  // Only the plain engine has switches with parallel queues, and its packets are the larger.
  const double per_packet = scenario.network.has_parallel_queues() ? 6 : 4;
  return static_cast<double>(at_processors) * stored_share +
         per_packet * static_cast<double>(inside);
}

/// The entries that a replication may store. An overloaded system gets 1 MiB, or more where that
/// would leave too little for each queue. One that may yet prove stable gets several times that,
/// and so do switches with parallel queues, whose throughput rises as those fill.
double most_stored_entries(const Scenario& scenario, bool overloaded) {
  const Census census = scenario.census();
  const std::size_t queues = scenario.can_saturate_inside() ? census.ports() : census.sources;
  return static_cast<double>(overloaded && !scenario.network.has_parallel_queues()
                                 ? std::max<std::size_t>(1U << 17U, 64 * queues)
                                 : std::max<std::size_t>(1U << 21U, 256 * queues));
}

}  // namespace

ObservedRun::ObservedRun(const Scenario& scenario, const Execution& execution, Start start,
                         Threshold earliest_overload)
    : scenario_(&scenario),
      execution_(execution),
      start_(start),
      earliest_overload_(earliest_overload),
      most_requests_(chosen_engine(execution.engine, scenario) == EngineKind::simgrid
                         ? most_simgrid_backlog(scenario)
                         : unbounded),
      simulation_(scenario, execution.engine, start),
      history_(scenario.run.replications),
      marks_{{0, simulation_.tallies()}} {}

std::uint64_t ObservedRun::mark_after(std::uint64_t cycle) {
  constexpr std::uint64_t first_mark = 32;
  if (cycle < first_mark) {
    return first_mark;
  }
  const std::uint64_t power = std::bit_floor(cycle);
  return cycle < power + power / 2 ? power + power / 2 : 2 * power;
}

bool ObservedRun::advance_to(std::uint64_t cycle) {
  while (now() < cycle && !out_of_memory_) {
    run_to_mark(std::min(cycle, mark_after(now())));
  }
  return now() >= cycle;
}

ObservedRun::Stops ObservedRun::stops_until(std::uint64_t mark) const {
  const auto before_mark = [&](std::size_t place, double reach) {
    const RandomStream chance(scenario_->run.seed, 0, Purpose::window);
    return mark - static_cast<std::uint64_t>(reach * static_cast<double>(mark - now()) *
                                             chance.uniform(static_cast<Cycle>(mark), place));
  };
  Stops stops;
  const std::size_t replications = scenario_->run.replications;
  for (std::size_t index = 0; index < replications; ++index) {
    stops.emplace(start_ == Start::out_of_phase ? before_mark(index, 0.5) : mark, index);
  }
  // The history's samples are evenly spaced, and a period of whole cycles could hide between them.
  constexpr std::size_t irregular_looks = 16;
  if (scenario_->network.clocked() && mark > 512) {
    for (std::size_t look = 0; look < irregular_looks; ++look) {
      stops.emplace(before_mark(replications + look, 1), std::nullopt);
    }
  }
  return stops;
}

/// Runs to the next mark and takes its tallies, unless memory ends before.
void ObservedRun::run_to_mark(std::uint64_t mark) {
  Stops stops = stops_until(mark);
  std::vector<Tally> tallies(scenario_->run.replications);
  while (now() < mark && !out_of_memory_) {
    // In a long run the samples of the history are far apart, so memory is checked in between.
    const std::uint64_t longest_step = std::max<std::uint64_t>(4096, now() / 1024);
    const std::uint64_t sample = std::min({now() + longest_step, mark, history_.next_sample()});
    while (!stops.empty() && stops.begin()->first <= sample) {
      const auto stop = stops.extract(stops.begin());
      step_to(stop.key());
      if (const auto& replication = stop.mapped()) {
        tallies[*replication] = simulation_.tally(*replication);
      } else {
        completions_.record(now(), simulation_.counts());
      }
    }
    step_to(sample);
    take_sample();
  }
  marks_[now()] = now() == mark ? std::move(tallies) : simulation_.tallies();
  occupancy_at_marks_[now()] = occupancy_;
}

void ObservedRun::step_to(std::uint64_t cycle) {
  const std::uint64_t cycles = cycle - now();
  if (cycles == 0) {
    return;
  }
  simulation_.advance(cycles, execution_.threads());
  if (execution_.on_progress) {
    execution_.on_progress(cycles * scenario_->run.replications);
  }
}

void ObservedRun::take_sample() {
  const std::vector<Counts> replications = simulation_.counts();
  if (now() == history_.next_sample()) {
    history_.record(replications);
    completions_.record(now(), replications);
    occupancy_.add(simulation_.queue_lengths(), replications.size());
  }
  double stored = 0;
  double bytes = 0;
  backlog_ = mean_of(replications, [](const Counts& counts) {
    return static_cast<double>(counts.in_network + counts.queued);
  });
  for (const Counts& counts : replications) {
    bytes += memory_of_backlog(*scenario_, counts);
    stored += stored_entries(*scenario_, counts) / static_cast<double>(replications.size());
  }
  if (bytes > execution_.memory) {
    throw std::runtime_error(fmt::format(
        "the queues have filled {} of memory; use smaller ones, or fewer threads or replications",
        as_size(bytes)));
  }
  if (!scenario_->can_saturate()) {
    return;
  }
  const bool crowded =
      std::ranges::max(replications, {}, &Counts::in_network).in_network > most_requests_;
  const bool full = stored > most_stored_entries(*scenario_, true) &&
                    stored > most_stored_entries(*scenario_, saturated());
  out_of_memory_ = crowded || full;
}

bool ObservedRun::saturated() const {
  return scenario_->can_saturate() && static_cast<double>(now()) >= earliest_overload_.time &&
         backlog_ >= earliest_overload_.backlog && history_.diverges();
}

bool ObservedRun::requeues() const {
  return std::ranges::any_of(marks_.rbegin()->second,
                             [](const Tally& tally) { return tally.counts.requeued > 0; });
}

Activity ObservedRun::activity() const {
  const Window window = window_from(mark_until(now() / 2));
  double lost = 0;
  double left = 0;
  double present = 0;
  double cycles = 0;
  for (std::size_t index = 0; index < window.end.size(); ++index) {
    const Counts& start = window.start[index].counts;
    const Counts& end = window.end[index].counts;
    lost += static_cast<double>(end.lost - start.lost);
    left += static_cast<double>(end.delivered - start.delivered + end.lost - start.lost);
    present += static_cast<double>(end.queued + end.in_network);
    cycles += static_cast<double>(end.cycles - start.cycles);
  }
  const double ticks = cycles / static_cast<double>(window.end.size());
  return left == 0 ? Activity{} : Activity{lost / left, present * ticks / left};
}

std::uint64_t ObservedRun::cycles_run() const {
  return std::ranges::max(simulation_.counts(), {}, &Counts::cycles).cycles;
}

bool ObservedRun::finished() const {
  return std::ranges::all_of(simulation_.counts(), &Counts::finished);
}

std::vector<Measurements> ObservedRun::measure_between(std::uint64_t from, std::uint64_t to) const {
  const std::vector<Tally>& start = marks_.at(from);
  const std::vector<Tally>& end = marks_.at(to);
  std::vector<Measurements> result;
  for (std::size_t replication = 0; replication < end.size(); ++replication) {
    result.push_back(measure(*scenario_, start[replication], end[replication]));
  }
  return result;
}

Profile ObservedRun::profile_from(std::uint64_t mark) const {
  DelayHistogram delays;
  for (std::size_t index = 0; index < scenario_->run.replications; ++index) {
    delays += marks_.at(now())[index].delays;
    delays -= marks_.at(mark)[index].delays;
  }
  return {occupancy_.mean_since(occupancy_at_marks_.at(mark)),
          quantiles(delays, delay_resolution(*scenario_))};
}

std::vector<Segment> ObservedRun::segments_from(std::uint64_t mark) const {
  std::vector<Segment> segments;
  const std::uint64_t shortest = (now() - mark) / 16 + 1;
  for (; mark < now(); mark += segments.back().length) {
    const std::uint64_t next = mark_from(std::min(mark + shortest, now()));
    const std::uint64_t end = now() - next < shortest ? now() : next;
    segments.push_back({end - mark, measure_between(mark, end)});
  }
  return segments;
}

}  // namespace crosspoint
