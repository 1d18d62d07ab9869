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

/// The random number of a bid that has rivals at the switch `node`, which acts once in a cycle.
inline std::uint32_t tie_break_of(const Bid& bid, std::size_t node, std::size_t inputs,
                                  const RandomStream& random, const Links& links) {
  if (inputs == 2) {
    // Two inputs need only a coin, which the vector engine can toss 64 at a time.
    return bid.input ^ (random.coin(links.now(), links.random_place(node)) ? 1U : 0U);
  }
  return random.draw(links.now(), places_of_coins + links.random_place(bid.link))[0];
}

// Each is defined in the file of its name, and keeps a reference to `links`.
std::unique_ptr<Arbiters> make_independent_arbiters(Links& links, std::size_t stage);
std::unique_ptr<Arbiters> make_pool_arbiters(Links& links, std::size_t stage);

}  // namespace crosspoint
