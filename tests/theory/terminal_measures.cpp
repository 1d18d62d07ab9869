// The predictions for single processors, modules and links, against the simulator.
#include "models/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::terminal_tests {
namespace {

using enum Quantity;

const std::string unlike =
    "count=8 load=[0.6,0.1,0,0.3,0.2,0.5,0.1,0.4] pattern=hot-spot fraction=0.15 module=5 ";

/// `is_skewed` gives each processor a row of its own, so that no two paths are alike.
Scenario observed(const std::string& settings, bool is_skewed = false) {
  Scenario scenario = scenario_of("observe.processors=true observe.modules=true " + settings);
  scenario.observe.links = scenario.network.buffered();
  if (is_skewed) {
    std::vector<TrafficMatrix::Row> rows(8);
    for (std::size_t entry = 0; entry < 64; ++entry) {
      rows[entry / 8].push_back(static_cast<double>(entry * entry % 11));
    }
    set_matrix(scenario, rows);
  }
  // Of a thousand comparisons at this level, one in a thousand seeds would see a miss.
  scenario.run = {.confidence = 0.999999, .warmup = 500, .length = 20'000};
  return scenario;
}

Measurements of_single_components(Measurements values) {
  std::erase_if(values, [](const auto& entry) {
    return entry.first.quantity < processor_throughput || entry.first.quantity > link_occupancy;
  });
  return values;
}

TEST_CASE("An exact model is exact for each processor, module and link") {
  const std::string circuits = "switching=circuit ";
  const auto [model, settings, is_skewed,
              count] = GENERATE_COPY(table<std::string, std::string, bool, std::size_t>({
      {"unbuffered", unlike + "switch=unbuffered", true, 38},
      {"unbuffered", unlike + "switch=unbuffered routing=renewal queue=2", true, 38},
      {"unbuffered", unlike + circuits + "topology=baseline", false, 38},
      {"strecker", unlike + circuits + "topology=crossbar arbiter=fixed-priority", true, 16},
      {"output-queues", unlike + "topology=crossbar buffer=2", false, 32},
      {"single-bus",
       circuits + "topology=bus buses=1 count=4 think={geometric=9} service=2 "
                  "pattern=hot-spot fraction=0.3",
       false, 16},
      {"patel",
       circuits + "topology=shuffle stages=[[2,3],[2,2]] count=4 memories.count=6 load=0.8", false,
       28},
      {"favourite-delta", circuits + "count=9 radix=3 load=1 pattern=favourite fraction=0.6", false,
       54},
      {"multiple-bus",
       circuits + "topology=bus buses=2 count=4 load=0.8 pattern=favourite fraction=0.7 "
                  "arbiter=round-robin",
       false, 24},
      {"bhandarkar", circuits + "topology=crossbar count=4 memories.count=2 think=1", false, 16},
      {"dilated-replicated", circuits + "count=4 dilation=2 load=0.8", false, 24},
      {"input-queues", "topology=crossbar buffering=input count=4 load=1", false, 20},
  }));
  INFO(model << ": " << settings);
  const Scenario scenario = observed(settings, is_skewed);
  REQUIRE(model_named(model).fit(scenario).degree == Fit::Degree::exact);
  const Measurements predicted = of_single_components(solve(model, scenario).values);
  CHECK(predicted.size() == count);
  const Outcome outcome = simulate(scenario);
  for (const auto& [measure, value] : predicted) {
    INFO(measure.name());
    const Estimate found = outcome.estimates.at(measure).value();
    CHECK(value == Approx(found.value).epsilon(1e-9).margin(*found.half_width));
  }
}

TEST_CASE("The approximations for each processor, module and link add up, and are near") {
  const std::string repeats = "switching=circuit outstanding=1 ";
  const auto [model, settings] = GENERATE_COPY(table<std::string, std::string>({
      {"joint-switch", "buffer=2"},
      {"joint-switch", "buffer=2 queue=2 switch=rotating"},
      {"joint-switch", "buffer=3 switch=turn-back"},
      {"decomposition", "buffer=2 routing=renewal"},
      {"decomposition", "buffer=3 routing=renewal queue=2"},
      {"turn-back-combined", "buffer=3 switch=turn-back routing=renewal"},
      {"turn-back-feedback", "switch=turn-back queue=unbounded"},
      {"repeating-crossbar", repeats + "topology=crossbar"},
      {"repeating-multistage", repeats},
  }));
  INFO(model << ": " << settings);
  const Scenario scenario = observed(unlike + settings);
  const Measurements values = solve(model, scenario).values;
  const Outcome outcome = simulate(scenario);
  std::map<Quantity, double> sums;
  for (const auto& [measure, value] : of_single_components(values)) {
    INFO(measure.name());
    // Throughputs get the default tolerance of a verdict, and queues and delays twice that.
    const bool is_rate = info(measure.quantity).in_overload == InOverload::steady;
    const Estimate found = outcome.estimates.at(measure).value();
    CHECK(std::abs(value - found.value) <=
          (is_rate ? 0.05 : 0.1) * found.value + *found.half_width);
    const bool is_delay = measure.quantity == processor_delay;
    sums[measure.quantity] +=
        value * (is_delay ? values.at({processor_throughput, measure.index}) : 1);
  }
  const double delivered = 8 * values.at({throughput});
  CHECK(sums[processor_throughput] == Approx(delivered).epsilon(1e-5));
  CHECK(sums[module_throughput] == Approx(delivered).epsilon(1e-5));
  if (scenario.network.switch_kind != "turn-back") {
    CHECK(sums[processor_delay] == Approx(delivered * values.at({delay})).epsilon(1e-5));
  }
}

TEST_CASE("A model gives no processor the mean where they are not alike") {
  const auto [model, settings] = GENERATE(table<std::string, std::string>({
      {"patel", "count=4 arbiter=fixed-priority"},
      {"multiple-bus",
       "topology=bus buses=2 count=3 memories.count=2 pattern=favourite fraction=1"},
  }));
  CHECK(of_single_components(solve(model, observed("switching=circuit load=1 " + settings)).values)
            .empty());
}

}  // namespace
}  // namespace crosspoint::terminal_tests
