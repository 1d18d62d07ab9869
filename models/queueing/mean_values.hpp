// Mean value analysis of closed networks in which every customer is a chain of its own. At a
// station with service time S where it finds n others, a customer stays for S (1 + n). Its rate is
// 1 / (its delay + all its stays), and by Little's law it adds rate * stay to each station's
// length.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace crosspoint {

struct CustomerChain {
  struct Use {
    std::size_t station;
    double time;  ///< The time that it takes with the station to itself.
  };

  /// A step that uses one station, or several at once and then lasts as long as the slowest.
  struct Leg {
    double visits;
    std::vector<Use> uses;
    /// The mean service less its mean residual: an arrival waits that much less for one in service.
    double head_start = 0;
  };

  double delay = 0;  ///< The time per cycle outside all stations.
  std::vector<Leg> legs;
};

/// The cycles per time unit of each chain, by recursion over all sets of customers: an arrival sees
/// the network as it would be without it (Reiser and Lavenberg 1980). Each leg must use one
/// station.
std::vector<double> exact_rates(const std::vector<CustomerChain>& chains, std::size_t stations);

/// The same if an arrival sees the others as they are on average (Schweitzer 1979). Empty if the
/// iteration does not settle.
std::optional<std::vector<double>> approximate_rates(const std::vector<CustomerChain>& chains,
                                                     std::size_t stations);

}  // namespace crosspoint
