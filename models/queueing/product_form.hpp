// Closed product-form networks by convolution (Buzen 1973). Weights are kept as logarithms, since
// they span thousands of orders of magnitude, and mean value analysis fails on load-dependent
// rates.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace crosspoint {

/// Convolution takes a time in the square of the population.
inline constexpr std::size_t most_convolved_customers = 8192;

/// The logarithm of the weight of 0, 1, ... customers in a station or a subnetwork.
using LogWeights = std::vector<double>;

/// log(exp(a) + exp(b))
double log_sum(double a, double b);

/// A station that each customer asks for `demand` of work per cycle, and that works at `speed`(n)
/// with n customers.
LogWeights station(std::size_t population, double demand,
                   const std::function<double(std::size_t)>& speed);

/// A network without stations.
LogWeights no_station(std::size_t population);

LogWeights convolve(const LogWeights& first, const LogWeights& second);

/// Convolves a single server into `network`, in linear time.
void add_queue(LogWeights& network, double demand);

/// Cycles per time unit, with all customers present.
double cycle_rate(const LogWeights& network);

/// The probability of each number of customers in `part`, where `rest` holds the others.
std::vector<double> marginal(const LogWeights& part, const LogWeights& rest);

/// The weights of two branches whose customers are their own, so that their populations add up.
LogWeights side_by_side(LogWeights first, LogWeights second);
/// The same for one or more `copies` of a branch.
LogWeights side_by_side(const LogWeights& branch, std::size_t copies);

}  // namespace crosspoint
