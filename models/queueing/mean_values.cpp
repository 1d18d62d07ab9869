#include "models/queueing/mean_values.hpp"

#include <algorithm>
#include <cmath>

#include "models/numerics/fixed_point.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Numbers = std::vector<double>;

/// One cycle of a chain, while the other chains keep `seen` customers at each station.
struct Passage {
  Passage(const CustomerChain& chain, const Numbers& seen) {
    double cycle = chain.delay;
    for (const auto& leg : chain.legs) {
      double time = 0;
      for (const auto& use : leg.uses) {
        time = std::max(time, use.time * (1 + seen[use.station]));
      }
      cycle += leg.visits * time;
      presence.push_back(leg.visits * (time - leg.head_start));
    }
    rate = 1 / cycle;
    for (double& share : presence) {
      share *= rate;
    }
  }

  void add_to(Numbers& lengths, const CustomerChain& chain, double sign) const {
    for (std::size_t leg = 0; leg < presence.size(); ++leg) {
      for (const auto& use : chain.legs[leg].uses) {
        lengths[use.station] += sign * presence[leg];
      }
    }
  }

  double rate = 0;
  Numbers presence;  ///< The share of time that it spends on each leg.
};

}  // namespace

std::vector<double> exact_rates(const std::vector<CustomerChain>& chains, std::size_t stations) {
  std::vector<Numbers> lengths(std::size_t{1} << chains.size(), Numbers(stations));
  Numbers rates(chains.size());
  for (std::size_t set = 1; set < lengths.size(); ++set) {
    for (std::size_t index = 0; index < chains.size(); ++index) {
      if (const std::size_t others = set & ~(std::size_t{1} << index); others != set) {
        const Passage passage(chains[index], lengths[others]);
        passage.add_to(lengths[set], chains[index], 1);
        rates[index] = passage.rate;
      }
    }
  }
  return rates;
}

std::optional<std::vector<double>> approximate_rates(const std::vector<CustomerChain>& chains,
                                                     std::size_t stations) {
  Numbers lengths(stations);
  std::vector<Passage> passages;
  for (const CustomerChain& chain : chains) {
    passages.emplace_back(chain, lengths).add_to(lengths, chain, 1);
  }
  const auto sweep = [&] {
    double change = 0;
    for (std::size_t index = 0; index < chains.size(); ++index) {
      const double before = passages[index].rate;
      passages[index].add_to(lengths, chains[index], -1);
      passages[index] = Passage(chains[index], lengths);
      passages[index].add_to(lengths, chains[index], 1);
      change = std::max(change, std::abs(passages[index].rate / before - 1));
    }
    return change;
  };
  // The running sums in `lengths` are not good to the last digits.
  const bool settled = iterate_to_fixed_point(sweep, {.tolerance = 1e-10});
  return settled ? std::optional(mapped(passages, &Passage::rate)) : std::nullopt;
}

}  // namespace crosspoint
