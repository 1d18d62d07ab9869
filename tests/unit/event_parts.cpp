// The parts of the event engine on their own, against the rules of docs/reference/event-rules.md.
#include <random>
#include <set>

#include "sim/async/calendar.hpp"
#include "sim/async/networks/bus_controller.hpp"
#include "sim/random/sampler.hpp"
#include "tests/support/catch.hpp"

namespace crosspoint {
namespace {

using Kind = Calendar::Kind;

RandomStream stream(std::size_t replication = 0) {
  return {1, replication, Purpose::arbitration};
}

std::vector<std::uint32_t> subjects_until(Calendar& calendar, double end) {
  std::vector<std::uint32_t> subjects;
  calendar.run_until(end, [&](Calendar::Entry event) { subjects.push_back(event.subject); });
  return subjects;
}

TEST_CASE("The calendar gives events in the order of a sorted set") {
  // The wheel takes most events, few of them, or those that are less than 0.2 ahead.
  Calendar calendar(stream(), GENERATE(1, 200), GENERATE(0.1, 1.0, 1e6));
  std::set<std::pair<double, std::uint32_t>> expected;
  std::mt19937 generator(GENERATE(1U, 2U, 3U));
  std::uint32_t scheduled = 0;
  const auto schedule = [&] {
    const double delay = static_cast<double>(generator()) * 0x1p-32;
    expected.emplace(calendar.now() + delay, scheduled);
    calendar.schedule(delay, Kind::issue, scheduled++);
  };
  while (scheduled < 100) {
    schedule();
  }
  // An event schedules none, one or two more, so the heap grows, shrinks and at last runs empty.
  calendar.run_until(1e3, [&](Calendar::Entry event) {
    REQUIRE(std::pair(calendar.now(), event.subject) == expected.extract(expected.begin()).value());
    for (auto more = generator() % 3; more > 0 && scheduled < 3000; --more) {
      schedule();
    }
  });
  CHECK(expected.empty());
  CHECK(calendar.now() == 1e3);
}

TEST_CASE("At one instant services end first, then transfers, and then requests come") {
  Calendar calendar(stream(), 1, 1);
  calendar.schedule(1, Kind::retry, 3);
  calendar.schedule(1, Kind::transfer_end, 2);
  calendar.schedule(1, Kind::service_end, 1);
  calendar.schedule(0.5, Kind::issue, 0);
  CHECK(subjects_until(calendar, 1) == std::vector<std::uint32_t>{0});
  CHECK(subjects_until(calendar, 2) == std::vector<std::uint32_t>{1, 2, 3});
}

TEST_CASE("Among requests of one instant, none gains by its number or by being a retry") {
  Calendar calendar(stream(), 1, 1);
  std::array<int, 3> firsts{};
  for (int round = 1; round <= 3000; ++round) {
    calendar.schedule(0.5, Kind::issue, 0);
    calendar.schedule(0.5, Kind::issue, 1);
    calendar.schedule(0.5, Kind::retry, 2);
    ++firsts.at(subjects_until(calendar, round).front());
  }
  for (const int count : firsts) {
    CHECK(count == Approx(1000).margin(4 * std::sqrt(3000 * 2.0 / 9)));
  }
}

TEST_CASE("The calendar stops events that never let time pass") {
  Calendar calendar(stream(), 1, 1);
  const auto again = [&](Calendar::Entry /*event*/) { calendar.schedule(0, Kind::issue, 0); };
  again({});
  CHECK_THROWS_WITH(calendar.run_until(1, again), too_many_events);
}

using Grants = std::vector<std::pair<double, JobId>>;

/// Buses for four devices, whose control takes 0.25 per device. A job has its device's number.
struct Buses {
  Buses(BusControl control, std::size_t count)
      : controller(calendar, {.buses = count, .control = control, .control_delay = 0.25}, 4) {}

  /// Each job keeps its bus for 1.
  Grants grants_until(double end) {
    Grants grants;
    calendar.run_until(end, [&](Calendar::Entry event) {
      if (event.kind == Kind::service_end) {
        controller.release(event.subject);
      } else if (const auto job = controller.on_event(event.subject)) {
        grants.emplace_back(calendar.now(), *job);
        calendar.schedule(1, Kind::service_end, event.subject);
      }
    });
    return grants;
  }

  Calendar calendar{stream(), 1, 1};
  BusController controller;
};

TEST_CASE("Central control grants at once, to the request that has waited longest") {
  Buses buses(BusControl::central, 1);
  buses.controller.request(2, 2, 0);
  buses.controller.request(0, 0, -1);
  buses.controller.request(3, 3, -2);
  CHECK(buses.grants_until(9) == Grants{{0, 2}, {1, 3}, {2, 0}});
}

TEST_CASE("A daisy chain grants to the lowest device, after a step for each device up to it") {
  Buses buses(BusControl::daisy_chain, 1);
  buses.controller.request(2, 2, 0);
  buses.controller.request(3, 3, 0);
  buses.controller.request(0, 0, 0);
  CHECK(buses.grants_until(9) == Grants{{0.75, 2}, {2, 0}, {4, 3}});
}

TEST_CASE("A token stops at the next waiting device, and goes on round while none waits") {
  Buses buses(BusControl::token, 1);  // The token is leaving device 0.
  buses.controller.request(3, 3, 0);
  buses.controller.request(0, 0, 0);
  buses.controller.request(1, 1, 0);
  CHECK(buses.grants_until(4.6) == Grants{{0.25, 1}, {1.75, 3}, {3, 0}});
  // It left device 0 at 4 and passed device 2 at 4.5, so it is there again at 5.5.
  buses.controller.request(2, 2, 4.6);
  CHECK(buses.grants_until(9) == Grants{{5.5, 2}});
}

TEST_CASE("Of two tokens the nearer serves a request, and the other stays free") {
  Buses buses(BusControl::token, 2);  // They are leaving devices 0 and 2.
  buses.controller.request(3, 3, 0);
  CHECK(buses.grants_until(0.9) == Grants{{0.25, 3}});
  buses.controller.request(0, 0, 0.9);
  CHECK(buses.grants_until(9) == Grants{{1, 0}});
}

TEST_CASE("The sampler's times have the distributions that they name") {
  using enum Time::Kind;
  // Each with its mean, its variance, and the probability that it is at most 2.
  const auto [time, mean, variance, up_to_two] = GENERATE(table<Time, double, double, double>({
      {Time::of(2), 2, 0, 1},
      {{exponential, {2}}, 2, 4, 1 - std::exp(-1)},
      {{erlang, {2, 2}}, 2, 2, 1 - 3 * std::exp(-2)},
      {{uniform, {1, 4}}, 2.5, 0.75, 1.0 / 3},
      {{geometric, {4}}, 4, 12, 1 - 0.75 * 0.75},
      {{listed, {1, 2, 5}, {0.5, 0.25, 0.25}}, 2.25, 2.6875, 0.75},
  }));
  constexpr int draws = 100'000;
  Sampler sampler(stream());
  double sum = 0;
  double short_ones = 0;
  for (int draw = 0; draw < draws; ++draw) {
    const double value = sampler.draw(time);
    sum += value;
    short_ones += value <= 2 ? 1 : 0;
  }
  CHECK(sum / draws == Approx(mean).margin(4 * std::sqrt(variance / draws)));
  CHECK(short_ones / draws ==
        Approx(up_to_two).margin(4 * std::sqrt(up_to_two * (1 - up_to_two) / draws)));
}

TEST_CASE("The sampler picks by the probabilities, and never what is impossible") {
  Sampler sampler(stream());
  std::array<int, 4> picks{};
  for (int draw = 0; draw < 10'000; ++draw) {
    ++picks.at(sampler.pick({0, 0.2, 0.7, 0}));  // The missing tenth stands for rounding.
  }
  CHECK(picks[0] + picks[3] == 0);
  CHECK(picks[1] == Approx(2000).margin(4 * 40));
  CHECK(Sampler(stream(0)).word() == Sampler(stream(0)).word());
  CHECK(Sampler(stream(0)).word() != Sampler(stream(1)).word());
}

}  // namespace
}  // namespace crosspoint
