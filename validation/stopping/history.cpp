#include "validation/stopping/history.hpp"

#include <algorithm>
#include <cmath>

#include "support/lists.hpp"
#include "validation/intervals/estimate.hpp"

namespace crosspoint {
namespace {

constexpr std::size_t most_intervals = 128;

double mean(const std::vector<double>& values) {
  return mean_of(values, std::identity{});
}

/// The least that the mean of `later - earlier` can be, beyond reasonable doubt. The level is high
/// because a run asks the question many times.
double sure_growth(const std::vector<double>& earlier, std::vector<double> later) {
  std::ranges::transform(later, earlier, later.begin(), std::minus{});
  const Estimate growth = estimate(later, beyond_doubt);
  if (!growth.half_width) {
    return growth.value;
  }
  // With a handful of replications Student's factor at that level is in the hundreds, and no
  // growth would ever show. So fewer than eight replications get the factor that eight have.
  const double easing =
      student_factor(8, beyond_doubt) / student_factor(later.size(), beyond_doubt);
  return growth.value - *growth.half_width * std::min(easing, 1.0);
}

}  // namespace

std::optional<std::size_t> mser_truncation(std::span<const double> series) {
  double count = 0;
  double mean = 0;
  double squares = 0;
  double least = HUGE_VAL;
  std::size_t best = series.size();
  for (std::size_t dropped = series.size(); dropped-- > 0;) {
    const double deviation = series[dropped] - mean;
    mean += deviation / ++count;
    squares += deviation * (series[dropped] - mean);
    // A short tail has a small spread by chance, so at least half of the series must stay.
    if (2 * dropped <= series.size() && squares / (count * count) <= least) {
      least = squares / (count * count);
      best = dropped;
    }
  }
  return !series.empty() && 3 * best <= series.size() ? std::optional(best) : std::nullopt;
}

History::History(std::size_t replications)
    : samples_{{0, std::vector<double>(replications), std::vector<double>(replications)}} {}

void History::record(const std::vector<Counts>& replications) {
  Sample& sample = samples_.emplace_back();
  for (const Counts& counts : replications) {
    sample.occupancy += counts.packet_cycles();
    sample.backlog.push_back(static_cast<double>(counts.queued + counts.in_network));
    sample.longest_queue.push_back(static_cast<double>(counts.longest_queue));
  }
  if (samples_.size() > most_intervals) {
    for (std::size_t kept = 1; 2 * kept < samples_.size(); ++kept) {
      samples_[kept] = std::move(samples_[2 * kept]);
    }
    samples_.resize(most_intervals / 2 + 1);
    spacing_ *= 2;
  }
}

std::optional<std::uint64_t> History::transient_end() const {
  std::vector<double> occupancy;
  std::vector<double> longest_queue;
  for (std::size_t i = 1; i < samples_.size(); ++i) {
    occupancy.push_back(samples_[i].occupancy - samples_[i - 1].occupancy);
    longest_queue.push_back(mean(samples_[i].longest_queue));
  }
  const auto by_occupancy = mser_truncation(occupancy);
  const auto by_longest_queue = mser_truncation(longest_queue);
  if (!by_occupancy || !by_longest_queue) {
    return std::nullopt;
  }
  return std::max(*by_occupancy, *by_longest_queue) * spacing_;
}

bool History::rises() const {
  return sure_growth(samples_[(samples_.size() - 1) / 2].backlog, samples_.back().backlog) > 0;
}

bool History::diverges() const {
  constexpr double long_queue = 32;
  return mean(samples_.back().longest_queue) >= long_queue &&
         (grows_linearly(&Sample::backlog) || grows_linearly(&Sample::longest_queue));
}

// Compares the growth over the last half of the run with that over the quarter before. Overload
// doubles it. A stable queue near capacity also grows for a long time, but at most like the square
// root of time, which multiplies it by 1.41 and leaves 0.29 of the total to the last half.
bool History::grows_linearly(std::vector<double> Sample::*series) const {
  const std::size_t quarter = (samples_.size() - 1) / 4;
  const auto& early = samples_[quarter].*series;
  const auto& middle = samples_[2 * quarter].*series;
  const auto& late = samples_[4 * quarter].*series;
  constexpr double least_late_share = 0.33;
  constexpr double least_speed_up = 1.8;
  return sure_growth(early, middle) > 0 &&
         sure_growth(middle, late) > least_late_share * mean(late) &&
         mean(late) - mean(middle) > least_speed_up * (mean(middle) - mean(early));
}

}  // namespace crosspoint
