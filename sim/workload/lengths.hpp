#pragma once

#include "scenario/scenario.hpp"
#include "sim/random/random.hpp"

namespace crosspoint {

/// The flits of every packet of one direction, or 0 if they can differ.
inline std::uint16_t fixed_length(const Scenario& scenario, Direction direction) {
  const Traffic& traffic = scenario.traffic;
  const Time& of_reads =
      direction == Direction::requests ? traffic.request_flits : traffic.reply_flits;
  const double mean = std::max(scenario.mean_flits(direction), 1.0);
  const bool is_fixed = mean == 1 || (traffic.writes == 0 && of_reads.kind == Time::Kind::constant);
  return is_fixed ? static_cast<std::uint16_t>(mean) : 0;
}

/// The lengths of the packets of one replication. They are drawn by the request, so a queue need
/// not store them.
class Lengths {
 public:
  /// A processor's draws are at this many places in a row: whether its request is a write, the
  /// length of the request, and that of the reply.
  static constexpr std::size_t places = 3;

  /// `scenario` must outlive it.
  Lengths(const Scenario& scenario, std::size_t replication)
      : traffic_(&scenario.traffic),
        fixed_{fixed_length(scenario, Direction::requests),
               fixed_length(scenario, Direction::replies)},
        writes_(scenario.traffic.recorded_writes ? 0 : scenario.traffic.writes),
        random_(scenario.run.seed, replication, Purpose::length) {}

  bool are_fixed() const { return fixed_[0] > 0 && fixed_[1] > 0; }

  /// `request` tells a processor's requests apart, as the cycle of their birth does.
  std::uint16_t flits(std::size_t processor, Cycle request, Direction direction,
                      bool is_recorded_write = false) const {
    const std::uint16_t fixed = fixed_[static_cast<std::size_t>(direction)];
    return fixed > 0 ? fixed : draw(places * processor, request, direction, is_recorded_write);
  }

 private:
  [[gnu::noinline]] std::uint16_t draw(std::size_t place, Cycle request, Direction direction,
                                       bool is_recorded_write) const {
    const bool is_write = is_recorded_write || writes_.happens(random_.draw(request, place)[0]);
    if (direction == Direction::replies) {
      return is_write ? 1 : draw(traffic_->reply_flits, request, place + 2);
    }
    return draw(is_write ? traffic_->write_flits : traffic_->request_flits, request, place + 1);
  }
  std::uint16_t draw(const Time& length, Cycle request, std::size_t place) const {
    return static_cast<std::uint16_t>(length.draw(random_.uniform(request, place)));
  }

  const Traffic* traffic_;
  std::array<std::uint16_t, 2> fixed_;  ///< By direction.
  Chance writes_;
  RandomStream random_;
};

}  // namespace crosspoint
