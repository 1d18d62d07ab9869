// What one transaction of a machine asks of each bank, on average over the classes.
#pragma once

#include "models/assumptions.hpp"
#include "models/queueing/product_form.hpp"

namespace crosspoint {

struct BankLoad {
  double visits = 0;
  double work = 0;           ///< The time for which its components serve or transfer.
  double holding = 0;        ///< The part of that which needs a path, if the bank has a network.
  std::vector<double> next;  ///< Each bank's share in that part, as the end of the path.
  std::vector<double> arrivals;  ///< Each component's share in the visits.
  std::vector<double> shares;    ///< Each component's share in the work.

  /// Whether its components are equally busy.
  bool is_even() const;
  /// The weights of its components as separate queues that have `demand` between them.
  LogWeights as_queues(std::size_t population, double demand) const;
};

using MachineLoad = std::vector<BankLoad>;
MachineLoad load_of(const Machine& machine);

/// The measures that follow from the transactions per time unit and each bank's mean population.
Measurements predict_machine(const Machine& machine, const MachineLoad& loads, double rate,
                             const std::vector<double>& populations);

/// Why the banks have no product form, apart from their networks, if so. It completes "it ...".
std::optional<std::string> obstacle_to_product_form(const Machine& machine);

/// A machine of banks that is small enough to convolve.
Accepts needs_machine();

}  // namespace crosspoint
