// Favourite traffic is a mixture. With the share m for its favourite, a processor that bids at the
// rate p makes a uniform bid over all M modules with probability u = p (1 - m) M / (M - 1), and an
// own bid, for its favourite, with probability e = p - u.
//
// The own bids are counted first, together with the modules that they reach. Each other processor
// then makes a uniform bid with probability u / (1 - e), which does not depend on which modules
// those are.
#include "models/unbuffered/favourite_buses.hpp"

#include <algorithm>

#include "models/numerics/distributions.hpp"
#include "models/unbuffered/circuit.hpp"
#include "support/lists.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// The probability of each number of requested modules. The last entry is for that many or more.
using Requested = std::vector<double>;
/// The same for each number of own bids. An unlikely number has an empty row.
using OwnBids = std::vector<Requested>;

/// Adds a module, with the distribution of the own `bids` of the processors that favour it.
OwnBids with_module(const OwnBids& before, const std::vector<double>& bids, std::size_t most) {
  constexpr double negligible = 1e-40;
  OwnBids after(before.size() + bids.size() - 1);
  for (std::size_t earlier = 0; earlier < before.size(); ++earlier) {
    const Requested& from = before[earlier];
    const double weight = sum_of(from);
    for (std::size_t more = 0; more < bids.size() && weight > 0; ++more) {
      if (weight * bids[more] < negligible) {
        continue;
      }
      Requested& to = after[earlier + more];
      to.resize(most + 1);
      for (std::size_t count = 0; count <= most; ++count) {
        to[std::min(count + (more > 0 ? 1 : 0), most)] += from[count] * bids[more];
      }
    }
  }
  return after;
}

OwnBids count_own_bids(const Scenario& scenario, double own) {
  const std::size_t processors = scenario.processors.count;
  const std::size_t modules = scenario.module_count();
  const std::size_t most = most_connections(scenario);
  OwnBids counted{Requested(most + 1)};
  counted[0][0] = 1;
  for (std::size_t module = 0; module < std::min(processors, modules); ++module) {
    throw_if_cancelled();
    const std::size_t favouring = (processors - module + modules - 1) / modules;
    counted = with_module(counted, binomial_distribution(favouring, own), most);
  }
  return counted;
}

void add_uniform_bid(Requested& requested, double rate, double modules) {
  for (std::size_t count = requested.size() - 1; count-- > 0;) {
    const double moved = requested[count] * rate * (1 - static_cast<double>(count) / modules);
    requested[count] -= moved;
    requested[count + 1] += moved;
  }
}

}  // namespace

double favourite_bus_bandwidth(const Scenario& scenario, double rate) {
  const auto modules = static_cast<double>(scenario.module_count());
  const double uniform =
      std::min(rate, rate * (1 - scenario.traffic.fraction) * modules / (modules - 1));
  const double own = rate - uniform;
  // Horner's rule: the row of y own bids is followed by N - y uniform ones.
  Requested requested(most_connections(scenario) + 1);
  for (const Requested& row : count_own_bids(scenario, own)) {
    add_uniform_bid(requested, own < 1 ? uniform / (1 - own) : 0, modules);
    std::ranges::transform(row, requested, requested.begin(), std::plus{});
  }
  return mean_count(requested);
}

}  // namespace crosspoint
