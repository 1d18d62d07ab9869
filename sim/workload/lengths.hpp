#pragma once

#include "scenario/scenario.hpp"
#include "sim/random/random.hpp"

namespace crosspoint {

/// The lengths of the packets of one replication. They are drawn by the request, so a queue need
/// not store them.
class Lengths {
 public:
  /// A processor's draws are at this many places in a row: whether its request is a write, the
  /// length of the request, and that of the reply.
  static constexpr std::size_t places = 3;

  /// `scenario` must outlive it.
  Lengths(const Scenario& scenario, std::size_t replication)
      : traffic_(scenario.has_flits() ? &scenario.traffic : nullptr),
        writes_(scenario.traffic.writes),
        random_(scenario.run.seed, replication, Purpose::length) {}

  /// `request` tells a processor's requests apart, as the cycle of their birth does.
  std::uint16_t flits(std::size_t processor, Cycle request, Direction direction) const {
    return traffic_ == nullptr ? 1 : draw(places * processor, request, direction);
  }

 private:
  std::uint16_t draw(std::size_t place, Cycle request, Direction direction) const {
    const bool is_write = writes_.happens(random_.draw(request, place)[0]);
    if (direction == Direction::replies) {
      return is_write ? 1 : draw(traffic_->reply_flits, request, place + 2);
    }
    return draw(is_write ? traffic_->write_flits : traffic_->request_flits, request, place + 1);
  }
  std::uint16_t draw(const Time& length, Cycle request, std::size_t place) const {
    return static_cast<std::uint16_t>(length.draw(random_.uniform(request, place)));
  }

  const Traffic* traffic_;  ///< Null where every packet is one flit.
  Chance writes_;
  RandomStream random_;
};

}  // namespace crosspoint
