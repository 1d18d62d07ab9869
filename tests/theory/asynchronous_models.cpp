// The models of Makrucki and Mudge (1981, 1982), Harrison and Field (1986) and the asynchronous
// ones of Bhuyan, Yang and Agrawal (1989), against printed tables, closed forms and recorded
// values. Digits beyond the printed ones came from Octave's queueing package and from another
// implementation of the equations; neither the scripts nor that are available.
// oracles/closed_networks.cpp works out small cases of the exact models afresh.
#include <cmath>

#include "models/catalogue.hpp"
#include "models/queueing/aggregate_server.hpp"
#include "models/queueing/mean_values.hpp"
#include "models/queueing/mg1l.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {
namespace {

using enum Quantity;

const std::string crossbar = "topology=crossbar timing=asynchronous ";
const std::string three_times = "service={values=[1,2,3],probabilities=[0.4,0.3,0.3]} ";
const std::string exponential =
    "timing=asynchronous think={exponential=1} service={exponential=1} ";

TEST_CASE("The finite queue gives the example of 1981") {
  const auto values =
      solve("finite-queue",
            scenario_of(crossbar + three_times + "count=4 load=1 memories.queue=3 lengths=4"))
          .values;
  const std::vector printed{0.008986, 0.035350, 0.114656, 0.362594, 0.478414};
  for (std::size_t length = 0; length < printed.size(); ++length) {
    CHECK(values.at({length_probability, length, 0, "module"}) ==
          Approx(printed[length]).epsilon(0).margin(1e-6));
  }
  CHECK(values.at({memory_utilization}) == Approx(0.991014).epsilon(0).margin(1e-6));
  CHECK(values.at({loss_probability}) == Approx(0.478414).epsilon(0).margin(1e-6));
  check_digits({.values = values}, {memory_queue}, "3.266097836");
  check_digits("finite-queue", crossbar + three_times + "count=1 load=0.4", memory_queue,
               "2.193333333");
  CHECK(solve_queue(1, Time::of(1), 2).delay(1) == Approx(2.06031509).epsilon(1e-8));
  check_digits("finite-queue", crossbar + "count=1 load=0.8 memories.queue=3 retry=10", delay,
               "2.5876");
}

TEST_CASE("The finite queue keeps its digits in long queues and deep overload") {
  CHECK(solve_queue(0.5, Time::of(1), 100).full / 8.975455342e-56 == Approx(1).epsilon(1e-9));
  CHECK(solve_queue(1, Time::of(1), 10'000).length == Approx(5000.58331528).epsilon(1e-9));
  CHECK(solve_queue(50, Time::of(1), 10'000).length == Approx(10000.98).epsilon(1e-9));
  CHECK(solve_queue(5000, Time::of(1), 10).served == Approx(1).epsilon(1e-9));
  const double load = GENERATE(0.3, 0.9, 2.0);
  CHECK(solve_queue(load, {Time::Kind::exponential, {1}}, 40).full /
            ((1 - load) * std::pow(load, 41) / (1 - std::pow(load, 42))) ==
        Approx(1).epsilon(1e-9));
}

TEST_CASE("A long finite queue tends to Pollaczek and Khinchine, and none to Erlang") {
  using enum Time::Kind;
  const auto [service, second_moment] = GENERATE(table<Time, double>({{{uniform, {1, 3}}, 13.0 / 3},
                                                                      {{geometric, {2}}, 6},
                                                                      {{erlang, {2, 4}}, 5},
                                                                      {Time::of(2), 4}}));
  CHECK(solve_queue(0.3, service, 200).length ==
        Approx(0.6 + 0.09 * second_moment / 0.8).epsilon(1e-9));
  CHECK(solve_queue(0.3, service, 0).full == Approx(0.6 / 1.6).epsilon(1e-9));
}

TEST_CASE("Retries in overload have no steady state") {
  CHECK(solve("finite-queue",
              scenario_of(crossbar + three_times + "count=4 load=1 memories.queue=3 retry=1"))
            .status == Prediction::Status::saturated);
}

TEST_CASE("The semi-Markov models give tables I and II of 1982") {
  const std::string half = "count=2 think={geometric=2}";
  const std::string eight = "count=8 memories.count=4 think=1";
  const std::string sixteen = "count=16 think=1";
  const auto [model, settings, quantity, digits] =
      GENERATE_COPY(table<std::string, std::string, Quantity, std::string>({
          {"smp-printed", half, waiting, "0.081138830"},
          {"semi-markov", half, waiting, "0.096291202"},
          {"smp-product", half, bandwidth, "0.640217047"},
          {"smp-printed", half, bandwidth, "0.649"},
          {"semi-markov", "count=2 think={geometric=20}", bandwidth, "0.095"},
          {"semi-markov", "count=2 think=1", waiting, "0.151"},
          {"semi-markov", eight, bandwidth, "2.83815831"},
          {"smp-printed", eight, waiting, "0.2967689465"},
          {"smp-tabulated", eight, waiting, "0.729795856"},
          {"smp-tabulated", eight, bandwidth, "2.9306"},
          {"smp-product", eight, bandwidth, "2.9935"},
          {"semi-markov", sixteen, bandwidth, "6.851253601"},
          {"smp-printed", sixteen, waiting, "0.165120132"},
          {"smp-tabulated", sixteen, waiting, "0.385651364"},
          {"smp-product", sixteen, bandwidth, "7.1452"},
          // Plain iteration settles on -0.75 here.
          {"semi-markov", "count=16 memories.count=4 think=1", waiting, "2.500000000"},
      }));
  check_digits(model, "topology=crossbar switching=circuit " + settings, quantity, digits);
}

TEST_CASE("The semi-Markov model gives tables III and IV of 1982") {
  const std::vector<std::string> rates{"0.866", "1.727", "3.450", "6.8945",
                                       "0.792", "1.496", "2.902", "5.712754533"};
  for (std::size_t point = 0; point < rates.size(); ++point) {
    check_digits(solve("semi-markov", example("instruction-storage", point)),
                 {visit_rate, 0, 0, "execute"}, rates[point]);
  }
  const Prediction generator = solve("semi-markov", example("state-space", 0));
  CHECK(generator.values.at({bandwidth}) == Approx(1.444355151).epsilon(1e-8));
  check_digits(generator, {cycle_time, 0, 0, "1"}, "23259.63");
  check_digits(generator, {cycle_time, 0, 0, "5"}, "116298.");
  check_digits(generator, {module_throughput, 0}, "0.00050689");
  check_digits(generator, {module_throughput, 1}, "0.00012855");
}

TEST_CASE("Closed networks keep their recorded values") {
  const std::string circuits = exponential + "topology=bus switching=circuit count=8 buses=4";
  const std::string packets =
      "timing=asynchronous topology=bus buses=2 replies=true transfer={exponential=1} "
      "service={exponential=4} ";
  const std::string omega =
      "timing=asynchronous buffer=unbounded replies=true transfer={exponential=0.5} "
      "service={exponential=1} think={exponential=2} ";
  const auto [model, settings,
              digits] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"flow-equivalent", circuits, "0.387013164"},
      {"order-independent", circuits, "0.388659559"},
      {"convolution", exponential + "topology=crossbar count=16", "0.389745298"},
      {"convolution", packets + "count=16 think={exponential=4}", "0.24420186"},
      {"flow-equivalent", packets + "count=8 memories.count=4 think={exponential=5}", "0.33674109"},
      {"mva", omega + "count=64", "0.21344"},
  }));
  check_digits(model, settings, processor_utilization, digits);
}

TEST_CASE("Exact mean value analysis keeps the value recorded from Octave for an omega network") {
  // Octave's replies take a second omega network. Ours take the mirror image, which groups the
  // processors differently and is 0.005% slower, so the chains are spelled out here.
  const Multistage omega(scenario_of("count=8 load=1").shape());
  std::vector<CustomerChain> chains(8, {2});
  for (std::size_t processor = 0; processor < 8; ++processor) {
    for (std::size_t module = 0; module < 8; ++module) {
      auto& legs = chains[processor].legs;
      legs.push_back({1.0 / 8, {{module, 1}}});
      for (std::size_t stage = 1; stage <= 3; ++stage) {
        legs.push_back({1.0 / 8, {{16 * stage + omega.path(processor, module)[stage], 0.5}}});
        legs.push_back({1.0 / 8, {{16 * stage + 8 + omega.path(module, processor)[stage], 0.5}}});
      }
    }
  }
  CHECK(2 * exact_rates(chains, 64)[0] == Approx(0.317538961).epsilon(1e-9));
}

TEST_CASE("Models keep their digits at 4,096 processors") {
  // Without thinking all arrangements are equally likely, and N M / (N + M - 1) modules are busy.
  const std::string settings =
      "timing=asynchronous service={exponential=1} think=0 count=4096 memories.count=64 ";
  const auto [model, network] = GENERATE(table<std::string, std::string>(
      {{"convolution", "topology=crossbar"},
       {"mva", "topology=crossbar"},
       {"flow-equivalent", "topology=bus buses=64 switching=circuit"},
       {"order-independent", "topology=bus buses=64 switching=circuit"}}));
  CHECK(solve(model, scenario_of(settings + network)).values.at({bandwidth}) ==
        Approx(4096.0 * 64 / 4159).epsilon(1e-9));
  // The M/G/1 wait solves 2 W (W + 2 - a) = a, for a = (P - 1) / M.
  const double a = 4095.0 / 64;
  CHECK(solve("semi-markov", scenario_of(crossbar + "count=4096 memories.count=64 think=1"))
            .values.at({waiting}) ==
        Approx((a - 2 + std::sqrt((a - 2) * (a - 2) + 2 * a)) / 2).epsilon(1e-9));
}

TEST_CASE("Aggregate servers match their closed forms") {
  const auto count = [](std::size_t busy) { return static_cast<double>(busy); };
  CHECK(Aggregate{Bank::Queueing::agents, 4, 12}.speeds(count)[4] ==
        Approx(2.981818182).epsilon(1e-9));
  CHECK(Aggregate{Bank::Queueing::agents, 4, 256}.speeds(count).back() == Approx(4).epsilon(1e-12));
  CHECK(Aggregate{Bank::Queueing::own, 5, 9}.speeds(count)[9] == Approx(45.0 / 13).epsilon(1e-12));
  CHECK(Aggregate{Bank::Queueing::agents, 17, 272}.speeds([](std::size_t busy) {
    return crossbar_speed(busy, 23);
  })[20] == Approx(8.170420788).epsilon(1e-9));
  // Two customers have six arrangements among three queues, and three leave the first one empty.
  CHECK(Aggregate{Bank::Queueing::own, 3, 2}.length_probability(0, 2) == Approx(0.5));
}

TEST_CASE("The aggregated model of ALICE peaks at 17 boards") {
  std::vector<double> rates;
  for (std::size_t point = 0; point < 15; ++point) {
    rates.push_back(solve("aggregated", example("alice", point)).values.at({transactions}));
  }
  CHECK(std::ranges::max_element(rates) - rates.begin() == 6);
  CHECK(rates[6] == Approx(124206.006022).epsilon(1e-10));
  CHECK(rates[5] == Approx(122439.8189).epsilon(1e-9));
  check_digits(solve("aggregated", example("alice", 6, "machine.parameters.v=4")), {transactions},
               "102967.0376");
  check_digits(solve("aggregated", example("alice", 6, "machine.parameters.v=1")), {transactions},
               "46892.95904");
  check_digits(solve("ideal-sharing", example("alice", 6)), {transactions_bound}, "135453.9374");
  const Scenario small = example(
      "alice", 0, "machine.parameters.m=3 machine.parameters.boards=7 machine.parameters.v=2");
  check_digits(solve("aggregated", small), {transactions}, "13391.670930");
  Scenario alice = example("alice", 6);
  check_digits(solve("aggregated", alice), {bank_utilization, 0, 0, "PRU"}, "0.917");
  alice.machine.banks[1].crossbar = alice.machine.banks[3].crossbar = false;
  check_digits(solve("aggregated", alice), {transactions}, "127452.7701");
}

}  // namespace
}  // namespace crosspoint
