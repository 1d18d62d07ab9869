// A processor's queue as the input of a switch. Only its first few lengths are states. The last of
// them stands for all longer ones too, which are taken to be geometric.
#pragma once

#include <algorithm>
#include <cmath>

#include "models/buffered/joint/switch_chain.hpp"
#include "scenario/scenario.hpp"

namespace crosspoint::joint {

/// What becomes of a refused head in the buffers of the network.
inline Refused refused_inside(const Scenario& scenario) {
  if (scenario.network.switch_kind == "blocking") {
    return Refused::stays;
  }
  return scenario.network.switch_kind == "rotating" ? Refused::rotates : Refused::leaves;
}

class Source {
 public:
  explicit Source(const Scenario& scenario)
      : size_(scenario.processors.queue),
        same_cycle_(scenario.network.admission == Admission::same_cycle),
        refused_(refused_at(scenario)),
        slots_(slots_for(size_, refused_)) {}

  std::size_t slots() const { return slots_; }
  Refused refused() const { return refused_; }

  /// The queue of one class of processors.
  struct Queue {
    double load;
    double returns;  ///< Packets per cycle that are turned back further on.
    const InputView* view;
  };

  void describe(const Queue& queue, ArrivalProcess& process) const {
    process.arrivals.resize(slots_ + 1);
    for (std::size_t length = 0; length <= slots_; ++length) {
      for (const std::size_t left : {0U, 1U}) {
        process.arrivals[length][left] = arrivals(
            queue, size_ == 0 || length < size_ + (same_cycle_ && size_ != unbounded ? left : 0));
      }
    }
    process.backlog = tail(queue).beyond;
  }

  /// Infinite if the queue grows without end.
  double mean_length(const Queue& queue) const {
    const std::vector<double>& probability = queue.view->probability;
    double mean = probability[slots_] > 1e-12 ? probability[slots_] * tail(queue).mean : 0;
    for (std::size_t length = 0; length <= slots_; ++length) {
      mean += probability[length] * static_cast<double>(length);
    }
    return size_ == 0 ? 0 : mean;
  }

 private:
  struct Tail {
    double beyond = 0;  ///< The probability of more packets than slots, when these are full.
    double mean = 0;    ///< The mean number of those further packets.
  };

  static Refused refused_at(const Scenario& scenario) {
    if (!scenario.processors.queued()) {
      return Refused::leaves;
    }
    const Refused inside = refused_inside(scenario);
    return inside == Refused::leaves ? Refused::stays_as_new : inside;
  }

  /// The longest length that is a state of its own.
  static std::size_t slots_for(std::size_t size, Refused refused) {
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

  static Arrivals arrivals(const Queue& queue, bool admits) {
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

  // Beyond its last state the queue is a birth-and-death chain whose excess k rises with
  // probability `up` and falls with probability `down`. So P(k) is proportional to r^k, with
  // r = up / down. If the queue is unbounded, P(k > 0) = r and E[k] = r / (1 - r): at load 0.5 and
  // departure 0.6, up is 0.2 and down 0.3, which makes them 2/3 and 2.
  //
  // A finite queue ends at k = n. Its weights are r^k for k < n, and `last` r^n for the full queue,
  // which admits no new request and so falls more readily. To keep them in range they are divided
  // by the heaviest of the first n. With q = min(r, 1 / r), and j counted from that heavy end,
  //
  //   sum of q^j = (q^n - 1) / (q - 1),     E[j] = 1 / (q^-1 - 1) - n / (q^-n - 1).
  Tail tail(const Queue& queue) const {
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
    constexpr double least_fall = 1e-100;  // Keeps the ratios finite if the queue never shrinks.
    constexpr double nudge = 1e-9;         // At r = 1 the sums would be 0 / 0.
    const double log_ratio = std::log(up / std::max(down, least_fall)) + nudge;
    const double down_if_full = departure * arrivals(queue, false)[0];
    const double last =
        same_cycle_ ? 1 : std::max(down, least_fall) / std::max(down_if_full, least_fall);
    const auto places = static_cast<double>(size_ - slots_);
    const double decay = -std::abs(log_ratio);
    const double sum = std::expm1(places * decay) / std::expm1(decay);
    const double from_heavy_end = 1 / std::expm1(-decay) - places / std::expm1(-places * decay);
    const double first_weight = log_ratio < 0 ? 1 : std::exp((places - 1) * decay);
    const double full_weight = last * std::exp(log_ratio < 0 ? places * log_ratio : log_ratio);
    const double mean = log_ratio < 0 ? from_heavy_end : places - 1 - from_heavy_end;
    return {1 - first_weight / (sum + full_weight),
            (sum * mean + full_weight * places) / (sum + full_weight)};
  }

  std::size_t size_;
  bool same_cycle_;
  Refused refused_;
  std::size_t slots_;
};

}  // namespace crosspoint::joint
