// One load-dependent server in place of a bank of identical components (Harrison and Field 1986),
// supposing that all arrangements of its customers are equally likely.
#pragma once

#include "models/queueing/product_form.hpp"
#include "scenario/machine.hpp"

namespace crosspoint {

struct Aggregate {
  /// The paper calls a bank with own queues a multiple server, one with agents a VBIS, and one with
  /// a shared queue a multi-server.
  Bank::Queueing queueing;
  std::size_t components;
  std::size_t population;

  /// For 0 to `population` customers, the mean of `speed`(busy components).
  std::vector<double> speeds(const std::function<double(std::size_t)>& speed) const;
  LogWeights weights(double demand, const std::function<double(std::size_t)>& speed) const;

  /// The probability that one component holds `length` of the bank's `present` customers. Not for a
  /// shared queue.
  double length_probability(std::size_t length, std::size_t present) const;
};

/// The mean number of inputs that a crossbar connects, when `active` ones choose among `outputs`.
double crossbar_speed(std::size_t active, double outputs);

}  // namespace crosspoint
