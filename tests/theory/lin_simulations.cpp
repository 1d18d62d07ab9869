// The simulator against recorded values: means of 20 replications with 95% half-widths, from
// another simulator of the same cycle rules, which is not available. oracles/omega.cpp simulates
// smaller networks afresh.

#include "tests/support/catch.hpp"
#include "tests/support/predictions.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint {
namespace {

struct Reference {
  std::string settings;
  Figure throughput;
  Figure delay;
};

std::vector<Reference> references() {
  return {
      {"count=8 load=1 switch=unbuffered", {0.516564, 0.000164}, {3.0000, 0.0000}},
      {"count=64 load=0.5 switch=unbuffered", {0.273221, 0.000145}, {6.0000, 0.0000}},
      {"count=1024 load=1 switch=unbuffered", {0.258589, 0.000100}, {10.0000, 0.0000}},
      {"count=64 load=0.7 switch=unbuffered pattern=efos", {0.217070, 0.000119}, {6.0000, 0.0000}},
      {"count=64 load=1 switch=unbuffered pattern=hot-spot fraction=0.030303030",
       {0.356499, 0.000206},
       {6.0000, 0.0000}},
      {"count=64 load=0.3 switch=unbuffered pattern=bit-reversal",
       {0.117856, 0.000057},
       {6.0000, 0.0000}},
      {"count=8 load=1 buffer=1", {0.290532, 0.000134}, {4.5527, 0.0019}},
      {"count=8 load=1 buffer=1 admission=same-cycle", {0.552986, 0.000147}, {3.6803, 0.0006}},
      {"count=16 load=0.8 buffer=2", {0.518194, 0.000279}, {5.9320, 0.0029}},
      {"count=64 load=0.7", {0.661360, 0.000438}, {10.8955, 0.0159}},
      {"count=64 load=1", {0.684841, 0.000660}, {14.5452, 0.0109}},
      {"count=64 load=1 admission=same-cycle", {0.737029, 0.000582}, {16.3222, 0.0093}},
      {"count=1024 load=1", {0.625649, 0.000632}, {22.5321, 0.0104}},
      {"count=64 load=0.3 pattern=efos", {0.297496, 0.000212}, {8.2881, 0.0095}},
      {"count=64 load=1 pattern=efos", {0.355336, 0.000454}, {14.3375, 0.0156}},
      {"count=64 load=1 pattern=bit-reversal", {0.125000, 0.000000}, {28.0002, 0.0007}},
      {"count=64 load=0.7 pattern=hot-spot fraction=0.030303030",
       {0.502460, 0.000831},
       {14.6624, 0.0271}},
      {"count=64 load=0.5 pattern=biased bias=0.7", {0.185587, 0.000124}, {38.2728, 0.0320}},
      {"count=64 load=1 routing=renewal", {0.820781, 0.000135}, {13.8429, 0.0076}},
      {"count=64 load=1 admission=same-cycle routing=renewal",
       {0.861677, 0.000210},
       {16.3540, 0.0103}},
      {"count=64 load=1 routing=renewal pattern=efos", {0.419250, 0.000120}, {13.8103, 0.0066}},
      {"count=64 load=0.7 routing=renewal queue=4 pattern=hot-spot fraction=0.030303030",
       {0.699102, 0.000322},
       {11.6874, 0.0106}},
      {"count=32 load=0.9 queue=4 pattern=efos", {0.372570, 0.000328}, {21.4860, 0.0170}},
      {"count=32 load=0.357 queue=4 pattern=efos", {0.352315, 0.000085}, {10.4439, 0.0123}},
      {"count=16 load=0.8 buffer=2 admission=same-cycle queue=2",
       {0.615616, 0.000422},
       {9.1194, 0.0049}},
      {"count=8 load=0.6 buffer=2 queue=1", {0.370256, 0.000087}, {4.4738, 0.0008}},
      {"count=64 load=0.5 queue=unbounded", {0.499971, 0.000271}, {8.7666, 0.0045}},
      {"count=64 load=0.3 queue=unbounded pattern=hot-spot fraction=0.030303030",
       {0.299990, 0.000100},
       {7.9216, 0.0087}},
      {"count=64 load=0.7 routing=renewal queue=unbounded",
       {0.700170, 0.000245},
       {10.9321, 0.0088}},
      {"count=64 load=0.3 switch=turn-back queue=unbounded",
       {0.300159, 0.000224},
       {7.7046, 0.0013}},
      {"count=64 load=0.7 switch=turn-back queue=unbounded",
       {0.699958, 0.000117},
       {15.2263, 0.0356}},
      {"count=64 load=0.7 switch=turn-back admission=same-cycle queue=unbounded",
       {0.699962, 0.000175},
       {11.9156, 0.0118}},
      {"count=64 load=0.3 switch=turn-back queue=unbounded pattern=efos",
       {0.299955, 0.000180},
       {9.3424, 0.0063}},
      {"count=8 load=0.2 switch=turn-back buffer=2 queue=unbounded pattern=biased bias=0.7",
       {0.200076, 0.000133},
       {4.6287, 0.0022}},
      {"count=64 load=0.7 switch=turn-back routing=renewal queue=unbounded",
       {0.699949, 0.000217},
       {12.0514, 0.0140}},
      {"count=64 load=1 switch=turn-back", {0.755321, 0.000184}, {10.8295, 0.0025}},
      {"count=64 load=1 switch=rotating", {0.719789, 0.000669}, {14.4604, 0.0143}},
      {"count=64 load=1 switch=rotating admission=same-cycle",
       {0.767362, 0.000704},
       {16.4311, 0.0129}},
      {"count=64 load=0.6 switch=rotating queue=unbounded", {0.599989, 0.000292}, {9.8875, 0.0079}},
      {"count=64 load=0.3 switch=rotating queue=unbounded pattern=efos",
       {0.300035, 0.000185},
       {9.3347, 0.0097}},
      {"count=64 load=0.7 switch=rotating pattern=hot-spot fraction=0.030303030",
       {0.507595, 0.000641},
       {14.5220, 0.0128}},
      {"count=16 load=0.5 switch=rotating queue=4 pattern=biased bias=0.7",
       {0.260177, 0.000397},
       {27.2296, 0.0467}},
  };
}

TEST_CASE("Throughput and delay keep their recorded values", "[long]") {
  for (const auto& [settings, throughput, delay] : references()) {
    INFO(settings);
    // Long enough that our own interval adds little to the reference's.
    Scenario scenario = scenario_of(settings);
    scenario.run.length = std::min<std::size_t>(100'000, 6'400'000 / scenario.processors.count);
    const Outcome outcome = simulate(scenario);
    check_agreement(outcome, {Quantity::throughput}, throughput, 0.005);
    check_agreement(outcome, {Quantity::delay}, delay, 0.005);
  }
}

TEST_CASE("Saturation throughputs keep their recorded values", "[long]") {
  const auto [settings, throughput] = GENERATE(table<std::string, Figure>({
      {"switch=blocking", {0.665, 0.002}},
      {"switch=rotating", {0.718, 0.001}},
      {"switch=turn-back", {0.7530, 0.0002}},
      {"switch=blocking admission=same-cycle", {0.720, 0.002}},
      {"switch=rotating admission=same-cycle", {0.766, 0.002}},
      {"switch=turn-back admission=same-cycle", {0.8096, 0.0004}},
      {"switch=blocking pattern=efos", {0.356, 0.001}},
      {"switch=rotating pattern=efos", {0.373, 0.001}},
      {"switch=turn-back pattern=efos", {0.3996, 0.0002}},
  }));
  INFO(settings);
  const Outcome outcome = simulate(scenario_of("count=64 load=1 queue=unbounded " + settings));
  CHECK(outcome.status == Outcome::Status::saturated);
  check_agreement(outcome, {Quantity::throughput}, throughput, 0.01);
}

TEST_CASE("On Lin's own network a tree builds up before his bound", "[long]") {
  // The four pairs of load and bias at which he finds that it just reaches the processors.
  const std::string pair =
      GENERATE("load=0.2 bias=0.9", "load=0.3 bias=0.8", "load=0.5 bias=0.7", "load=0.7 bias=0.6");
  const Scenario scenario = scenario_of(
      "count=512 buffer=8 admission=same-cycle pattern=biased timeline=100 warmup=100 length=1 "
      "replications=6 " +
      pair);
  INFO(pair);
  const Estimate found = simulate(scenario).estimates.at({Quantity::build_up_time}).value();
  CHECK(found.value + *found.half_width <
        solve("tree-build-up", scenario).values.at({Quantity::build_up_time_bound}));
}

}  // namespace
}  // namespace crosspoint
