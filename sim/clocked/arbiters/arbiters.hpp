#pragma once

#include <memory>
#include <span>

#include "sim/clocked/switches/links.hpp"

namespace crosspoint {

/// Settles the bids of first-in, first-out queues in the switches of one stage.
class Arbiters {
 public:
  virtual ~Arbiters() = default;

  /// Grants as many bids as there is room for. The bids come by switch and input, and are given
  /// back in the order in which their packets are to move.
  virtual std::span<const Bid> settle(std::span<Bid> bids) = 0;
};

// Each is defined in the file of its name, and keeps a reference to `links`.
std::unique_ptr<Arbiters> make_independent_arbiters(Links& links, std::size_t stage);
std::unique_ptr<Arbiters> make_pool_arbiters(Links& links, std::size_t stage);

}  // namespace crosspoint
