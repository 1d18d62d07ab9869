#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <stdexcept>

#include "sim/async/event_set.hpp"
#include "sim/random/random.hpp"
#include "sim/ticks.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {

/// The events to come, in a wheel where that has room for them and else in a heap.
///
/// The rule for ties: at one instant services and latencies end first, then transfers, and then
/// requests are issued or come back. Events of one such rank happen in random order, so that no
/// processor gains by its number.
class Calendar {
 public:
  enum class Kind : std::uint8_t {
    service_end,
    latency_end,
    transfer_end,
    issue,
    retry,
    return_end
  };

  struct Entry {
    Kind kind;
    std::uint32_t subject;  ///< The number of the processor, module, link or job that it concerns.
  };

  /// Each of the `sources` makes about one request in a `tick`.
  Calendar(const RandomStream& ties, std::size_t sources, double tick)
      : wheel_(wheel_for(sources, tick)),
        random_(std::uint64_t{ties.key()[0]} << 32U | ties.key()[1]),
        pace_(static_cast<double>(sources) / tick) {}

  double now() const { return now_; }

  void schedule(double delay, Kind kind, std::uint32_t subject) {
    draw_tie_break();
    const std::uint64_t rank = ranks[static_cast<std::size_t>(kind)];
    const std::uint64_t tie_break = random_ >> (64 - (rank_at - tie_break_at));
    const Key key = key_at(now_ + delay) | (rank << rank_at | tie_break << tie_break_at |
                                            static_cast<std::uint64_t>(kind) << kind_at | subject);
    if (!wheel_.try_push(key, now_ + delay, now_)) {
      heap_.push(key);
    }
  }

  /// Whether an event without delay would be the next. The caller may then handle it at once, with
  /// the same result as if it had been scheduled.
  bool take_next_turn() {
    if (next() >> time_at == key_at(now_) >> time_at) {
      return false;
    }
    draw_tie_break();
    return true;
  }

  /// Calls `handle` for every event before `end`, in order, and then moves the time there.
  /// Throws std::runtime_error if events are so dense that the run would never end.
  void run_until(double end, auto handle) {
    const Key limit = key_at(end);
    const auto most = static_cast<std::uint64_t>(std::min(most_events(pace_ * end), 1e18));
    for (Key key = next(); key < limit; key = next()) {
      if (++events_ > most) {
        throw std::runtime_error(too_many_events);
      }
      if (constexpr std::uint64_t events_per_check = 4096; events_ % events_per_check == 0) {
        throw_if_cancelled();
      }
      if (key == heap_.top()) {
        heap_.pop();
      } else {
        wheel_.pop();
      }
      now_ = std::bit_cast<double>(static_cast<std::uint64_t>(key >> time_at));
      handle(Entry{static_cast<Kind>(key >> kind_at & 7U),
                   static_cast<std::uint32_t>(key) & ((1U << kind_at) - 1)});
    }
    now_ = end;
  }

 private:
  /// An event as one number, whose order is that in which events happen. The bits of doubles that
  /// are not negative compare as the doubles do.
  ///
  ///     127          64 63  62 61       34 33  31 30        0
  ///     |     time     | rank | tie-break | kind |  subject  |
  using Key = EventKey;
  static constexpr unsigned time_at = 64;
  static constexpr unsigned rank_at = 62;
  static constexpr unsigned tie_break_at = 34;
  static constexpr unsigned kind_at = 31;
  static constexpr std::array<std::uint64_t, 6> ranks{0, 0, 1, 2, 2, 1};  ///< Of each kind.
  /// A wheel that is mostly empty leaves few events to the heap, and this many slots for each
  /// source reach far enough ahead for most.
  static constexpr std::size_t slots_per_source = 32;
  static constexpr double ticks_on_wheel = 2;
  static constexpr std::size_t most_slots = 1U << 15U;

  static EventWheel wheel_for(std::size_t sources, double tick) {
    const std::size_t slots = std::min(std::bit_ceil(slots_per_source * sources), most_slots);
    return {slots, static_cast<double>(slots) / (ticks_on_wheel * tick)};
  }

  /// Knuth's linear congruence; its high bits are good enough to order a few ties.
  void draw_tie_break() { random_ = random_ * 6364136223846793005U + 1442695040888963407U; }

  Key next() const { return std::min(wheel_.top(), heap_.top()); }

  static Key key_at(double time) { return Key{std::bit_cast<std::uint64_t>(time)} << time_at; }

  EventWheel wheel_;
  EventHeap heap_;
  double now_ = 0;
  std::uint64_t random_;
  double pace_;
  std::uint64_t events_ = 0;
};

}  // namespace crosspoint
