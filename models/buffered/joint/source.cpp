#include "models/buffered/joint/source.hpp"

#include <algorithm>
#include <cmath>

namespace crosspoint::joint {
namespace {

Refused refused_at(const Scenario& scenario) {
  if (!scenario.processors.queued()) {
    return Refused::leaves;
  }
  if (scenario.network.switch_kind == "blocking") {
    return Refused::stays;
  }
  return scenario.network.switch_kind == "rotating" ? Refused::rotates : Refused::stays_as_new;
}

std::size_t slots_for(std::size_t size, Refused refused) {
  constexpr std::size_t most = 8;
  switch (refused) {
    case Refused::leaves:
      return 1;
    case Refused::rotates:
      return std::min(size, most / 2);  // Its states grow with the square.
    case Refused::stays_as_new:
      return std::min(size, most - 2) + 2;  // Returned packets are taken beyond the size.
    case Refused::stays:
      break;
  }
  return std::min(size, most);
}

}  // namespace

Source::Source(const Scenario& scenario)
    : size_(scenario.processors.queue),
      same_cycle_(scenario.network.admission == Admission::same_cycle),
      refused_(refused_at(scenario)),
      slots_(slots_for(size_, refused_)) {}

Arrivals Source::arrivals(const Queue& queue, bool admits) {
  // Returns come from many stages, so they are Poisson, up to two and with the mean kept.
  const double two = queue.returns * queue.returns / 2;
  const std::array returns{1 - queue.returns + two, queue.returns - 2 * two, two};
  const double load = admits ? queue.load : 0;
  Arrivals all{};
  for (std::size_t count = 0; count < returns.size(); ++count) {
    all[count] += returns[count] * (1 - load);
    all[count + 1] += returns[count] * load;
  }
  return all;
}

void Source::describe(const Queue& queue, Supply& supply) const {
  supply.arrivals.resize(slots_ + 1);
  for (std::size_t length = 0; length <= slots_; ++length) {
    for (const std::size_t left : {0U, 1U}) {
      supply.arrivals[length][left] = arrivals(
          queue, size_ == 0 || length < size_ + (same_cycle_ && size_ != unbounded ? left : 0));
    }
  }
  supply.backlog = tail(queue).beyond;
}

Source::Tail Source::tail(const Queue& queue) const {
  const double full = queue.view->probability[slots_];
  if (size_ <= slots_ || full < 1e-14) {
    return {};
  }
  const double departure = queue.view->granted[slots_] / full;
  const double down = departure * arrivals(queue, true)[0];
  const double up = queue.load + queue.returns - departure + down;
  if (up <= 0 || (size_ == unbounded && up >= down)) {
    return up <= 0 ? Tail{} : Tail{1, HUGE_VAL};
  }
  if (size_ == unbounded) {
    return {up / down, up / (down - up)};
  }
  // A truncated geometric, in which the step into the full queue has a weight of its own.
  const double step = std::log(up / std::max(down, 1e-100)) + 1e-9;
  const double last = same_cycle_ ? 1
                                  : std::max(down, 1e-100) /
                                        std::max(departure * arrivals(queue, false)[0], 1e-100);
  const auto places = static_cast<double>(size_ - slots_);
  const double decay = -std::abs(step);
  const double sum = std::expm1(places * decay) / std::expm1(decay);
  const double from_heavy_end = 1 / std::expm1(-decay) - places / std::expm1(-places * decay);
  const double first_weight = step < 0 ? 1 : std::exp((places - 1) * decay);
  const double full_weight = last * std::exp(step < 0 ? places * step : step);
  const double mean = step < 0 ? from_heavy_end : places - 1 - from_heavy_end;
  return {1 - first_weight / (sum + full_weight),
          (sum * mean + full_weight * places) / (sum + full_weight)};
}

double Source::mean_length(const Queue& queue) const {
  const std::vector<double>& probability = queue.view->probability;
  double mean = probability[slots_] > 1e-12 ? probability[slots_] * tail(queue).mean : 0;
  for (std::size_t length = 0; length <= slots_; ++length) {
    mean += probability[length] * static_cast<double>(length);
  }
  return size_ == 0 ? 0 : mean;
}

}  // namespace crosspoint::joint
