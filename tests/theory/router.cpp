// The virtual-channel router against BookSim 2 (commit 28f4329), by way of the import.
#include <fmt/format.h>

#include <cmath>
#include <sstream>

#include "campaign/study.hpp"
#include "scenario/booksim/import.hpp"
#include "scenario/keys/keys.hpp"
#include "sim/simulation.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::router {
namespace {

/// `values` are those of the parameters below, with a letter for each allocator, and first the
/// topology unless that is a fly. `more` are further parameters, and `settings` are keys of ours.
Scenario imported(const std::string& values, const std::string& more, const std::string& settings) {
  static const std::map<std::string, std::string> allocators{{"I", "islip"},
                                                             {"I2", "islip(2)"},
                                                             {"I3", "islip(3)"},
                                                             {"S", "separable_input_first"},
                                                             {"O", "separable_output_first"},
                                                             {"W", "wavefront"}};
  static const std::map<std::string, std::string> routings{
      {"fly", "dest_tag"}, {"fattree", "nca"}, {"mesh", "dor"}, {"torus", "dim_order"}};
  std::istringstream words(values);
  std::string topology = "fly";
  if (std::isalpha(values.front()) != 0) {
    words >> topology;
  }
  std::string text = fmt::format("topology = {}; routing_function = {}; {}", topology,
                                 routings.at(topology), more);
  for (const char* name : {"k", "n", "num_vcs", "vc_buf_size", "packet_size", "vc_allocator",
                           "sw_allocator", "routing_delay", "speculative", "credit_delay",
                           "wait_for_tail_credit", "input_speedup", "internal_speedup"}) {
    std::string value;
    words >> value;
    text +=
        fmt::format(" {} = {};", name, allocators.contains(value) ? allocators.at(value) : value);
  }
  return parse_study(import_booksim(text, "test").scenario, {}, overrides_of(settings))
      .points.front()
      .scenario;
}

// With a fixed pattern and a packet in every cycle, nothing is random.
TEST_CASE("Routers deliver exactly BookSim's flits in cycles 200 to 799") {
  const auto [values, traffic, flits] = GENERATE(table<std::string, std::string, std::uint64_t>({
      {"4 2 8 8 1 I I 1 0 0 1 1 1", "shuffle", 4800},
      {"2 6 1 1 8 I S 1 0 0 0 1 1", "bitcomp", 3072},
      {"2 6 1 1 8 I I 0 0 1 1 2 1", "shuffle", 1456},
      {"2 6 4 8 1 I I2 0 0 2 0 1 1", "bitrev", 9600},
      {"2 4 4 4 1 I I 1 0 0 0 1 1", "transpose", 3866},
      {"2 4 2 8 5 S S 1 0 2 0 2 1", "bitrev", 4376},
      {"2 4 2 1 1 S I 0 1 0 0 1 1", "bitrev", 1600},
      {"2 6 4 4 8 S I2 0 1 1 0 1 1", "shuffle", 9600},
      {"2 6 2 3 4 S S 1 1 2 1 1 2", "bitrev", 5680},
      {"4 2 3 1 2 S S 0 1 0 1 2 1", "bitcomp", 1308},
      {"2 6 2 3 1 S S 1 0 2 0 1 1", "bitrev", 5488},
      {"2 4 1 1 5 I I 1 1 1 1 1 2", "transpose", 854},
      {"2 4 1 8 5 S S 0 0 2 0 1 2", "shuffle", 2400},
      {"2 6 4 2 2 I S 1 1 1 1 2 2", "bitcomp", 19200},
      {"4 2 8 8 4 S I 1 0 0 0 1 2", "bitcomp", 2404},
      {"4 2 1 4 2 I I 1 1 1 0 1 1", "shuffle", 2744},
      {"2 4 8 2 8 I I2 0 0 2 1 2 1", "bitcomp", 3088},
      {"4 2 4 4 5 I I 0 0 0 0 1 1", "bitrev", 8000},
      {"2 6 8 4 8 I I2 1 1 0 1 1 1", "bitcomp", 19200},
      {"2 6 4 2 1 I S 1 0 0 1 1 2", "shuffle", 6400},
      {"2 4 2 3 4 I I 1 0 2 0 1 2", "transpose", 3778},
      {"2 6 1 3 4 I S 1 0 2 0 2 1", "transpose", 3200},
      {"4 2 1 1 8 S I 0 0 1 0 1 1", "bitcomp", 388},
      {"4 2 8 2 5 I S 1 1 2 1 1 2", "bitrev", 4000},
      {"4 2 3 1 8 S I 1 0 0 0 1 1", "bitrev", 1872},
      {"2 6 1 1 4 I I2 1 0 0 0 2 2", "shuffle", 1920},
      {"2 6 1 2 1 I S 1 0 2 0 1 2", "transpose", 2736},
      {"2 4 4 4 4 S I2 0 0 0 1 2 1", "bitrev", 4808},
      {"2 6 3 2 5 S I 1 0 2 0 1 2", "transpose", 6640},
      {"4 2 4 2 5 I I2 0 0 2 1 1 2", "bitrev", 4000},
      {"4 2 2 8 8 I I 1 0 2 0 2 1", "shuffle", 4800},
      {"4 2 2 4 1 S I 1 0 2 0 1 1", "transpose", 6400},
      {"2 6 3 1 5 I S 0 0 0 0 1 1", "transpose", 4192},
      {"2 6 3 4 5 I I2 0 1 2 1 1 1", "transpose", 6420},
      {"4 2 1 3 1 I I 1 0 1 0 2 1", "bitcomp", 800},
      {"4 2 2 2 8 I S 0 1 0 0 1 1", "bitcomp", 1920},
      {"2 6 8 3 1 I I 1 0 1 0 1 2", "bitcomp", 19200},
      {"2 4 8 1 1 I S 1 0 0 0 1 1", "shuffle", 1976},
      {"4 2 4 8 8 I S 0 0 2 0 2 1", "bitcomp", 2400},
      {"2 4 3 2 5 I I2 1 0 2 0 2 1", "bitrev", 2984},
      {"2 4 4 8 1 I I 0 1 2 0 2 1", "transpose", 4502},
      {"2 6 3 4 8 I S 1 1 1 0 1 2", "bitrev", 9600},
      {"2 4 3 4 1 S I2 1 1 2 1 1 2", "shuffle", 1064},
      {"2 4 2 1 8 I I 0 1 2 1 1 1", "shuffle", 676},
      {"2 4 1 2 8 I I 0 1 0 0 2 1", "transpose", 1920},
      {"4 2 2 8 1 I I 1 1 2 1 1 2", "shuffle", 1472},
      {"4 2 3 4 4 I S 1 0 2 1 1 2", "transpose", 9600},
      {"4 2 2 4 1 I I 1 0 1 0 1 1", "transpose", 6400},
      {"2 6 1 8 8 I I 0 0 0 1 2 1", "bitrev", 5472},
      {"2 4 3 3 8 S I2 1 0 0 0 2 1", "shuffle", 2396},
      {"2 4 8 8 5 I I 0 0 2 0 1 1", "shuffle", 2400},
      {"2 6 2 1 4 I I2 0 0 2 0 1 2", "shuffle", 2752},
      {"2 6 4 8 8 I S 1 0 0 0 2 2", "transpose", 9600},
      {"4 2 4 2 1 I I 1 0 0 0 1 1", "bitrev", 8528},
      {"2 6 8 2 8 S I2 1 0 2 0 2 1", "transpose", 8992},
      {"2 4 8 1 1 I S 0 0 1 0 1 2", "transpose", 3588},
      {"4 2 3 4 2 I2 W 1 0 0 0 1 1", "transpose", 9600},
      {"3 3 1 4 1 I W 1 1 1 0 3 1", "hotspot(4)", 375},
      {"16 2 5 8 1 I2 W 1 1 0 1 3 1.25", "transpose", 122880},
      {"70 1 4 8 5 I3 W 0 1 2 1 2 2", "hotspot(66)", 600},
      {"70 1 2 1 8 S S 0 0 0 0 4 1.5", "hotspot(66)", 300},
      {"4 3 5 3 2 O O 0 0 1 0 3 3", "bitrev", 9600},
      {"2 6 16 2 5 I3 I3 1 1 5 1 1 1.5", "shuffle", 9600},
      {"8 2 2 2 2 I S 0 1 0 1 1 1.5", "transpose", 25600},
      {"torus 7 1 4 3 2 I I 0 0 1 1 2 1", "tornado", 434},
      {"torus 5 2 6 4 8 S S 0 0 2 1 1 2", "tornado", 5648},
      {"mesh 2 4 1 4 8 S S 0 0 2 0 1 2", "bitcomp", 5664},
      {"torus 7 1 4 1 1 I I2 0 1 1 0 1 1", "tornado", 243},
      {"mesh 2 4 8 4 1 S I2 0 0 1 1 1 1", "bitrev", 7208},
      {"mesh 2 4 4 3 8 I I2 1 0 0 1 1 1", "transpose", 4756},
      {"torus 7 1 4 4 8 S S 1 0 1 1 1 1", "tornado", 741},
      {"torus 5 2 6 1 1 I S 0 0 1 1 1 1", "tornado", 1318},
      {"mesh 4 2 1 2 8 S S 1 1 2 0 1 2", "bitrev", 1717},
      {"torus 7 1 4 8 5 I I2 1 0 2 0 1 2", "tornado", 1219},
      {"torus 5 2 2 3 4 I I 1 1 1 0 2 2", "tornado", 1996},
      {"mesh 2 4 4 4 1 S I2 1 0 1 0 1 1", "bitrev", 7196},
      {"torus 7 1 6 4 8 I I 1 0 1 1 1 2", "tornado", 1143},
      {"mesh 2 4 1 8 1 I I2 1 1 1 1 1 1", "shuffle", 1404},
      {"torus 7 1 2 2 4 I S 0 0 2 0 2 2", "tornado", 286},
      {"mesh 4 2 2 2 8 I I2 0 1 1 0 1 1", "transpose", 3052},
      {"torus 5 2 4 4 5 I I2 0 0 2 0 2 1", "tornado", 5358},
      {"mesh 2 4 1 8 2 I S 0 0 1 0 1 2", "transpose", 6000},
      {"mesh 2 4 2 3 5 S S 1 0 0 1 1 1", "bitrev", 4340},
      {"torus 5 2 4 8 5 I I2 0 0 2 0 1 1", "tornado", 3938},
      {"torus 7 1 6 3 4 I I2 1 1 1 0 1 1", "tornado", 1055},
      {"mesh 2 4 4 2 4 I I 0 1 1 0 2 2", "bitrev", 5148},
      {"mesh 2 4 4 2 1 S I 1 1 1 0 1 1", "transpose", 5148},
      {"mesh 4 2 4 4 1 I I 0 1 0 0 1 1", "transpose", 6004},
      {"mesh 2 4 2 8 8 I S 0 0 1 0 2 1", "transpose", 6028},
      {"mesh 2 4 1 1 1 I I2 1 0 0 1 1 2", "bitrev", 1280},
      {"torus 7 1 2 4 5 I I2 1 0 2 1 1 1", "tornado", 259},
      {"torus 5 2 6 4 4 I S 0 1 0 0 1 1", "tornado", 4025},
      {"mesh 2 4 3 1 2 I I2 1 1 2 0 2 1", "transpose", 1956},
      {"mesh 4 2 8 4 5 I I 0 0 0 0 1 1", "shuffle", 6400},
      {"mesh 2 4 3 2 5 I I 0 0 2 1 1 1", "transpose", 3084},
      {"mesh 2 4 2 3 5 S I2 1 0 2 0 2 2", "bitcomp", 6400},
      {"torus 7 1 6 1 4 I I 1 0 1 0 2 1", "tornado", 448},
      {"torus 5 2 6 2 1 I S 1 0 1 0 2 2", "tornado", 3145},
      {"torus 7 1 2 1 5 I S 0 0 1 0 1 1", "tornado", 142},
      {"mesh 4 2 3 8 4 I I 1 0 1 1 1 2", "bitcomp", 4308},
      {"mesh 4 2 4 8 4 S S 0 1 1 0 1 1", "bitrev", 5260},
      {"mesh 2 4 2 4 8 S S 0 0 0 0 1 2", "bitcomp", 8544},
      {"torus 5 2 4 4 1 S S 1 0 2 1 2 1", "tornado", 783},
      {"mesh 2 4 3 3 8 I I 1 1 1 0 1 1", "bitrev", 4760},
      {"torus 7 1 2 1 8 I I 0 0 0 0 1 1", "tornado", 164},
      {"mesh 4 2 4 4 1 I I2 1 1 0 0 1 1", "bitcomp", 4800},
      {"torus 5 2 2 2 2 S I2 0 0 1 1 1 1", "tornado", 888},
      {"mesh 2 4 4 2 8 S I2 1 0 2 0 2 1", "shuffle", 2872},
      {"torus 5 2 2 3 4 I I2 1 0 2 0 1 1", "tornado", 1422},
      {"torus 7 1 2 4 4 I S 0 1 0 0 2 1", "tornado", 683},
      {"torus 7 1 4 1 5 I S 0 0 1 0 1 1", "tornado", 305},
      {"torus 5 2 4 1 5 I I 0 0 1 1 2 1", "tornado", 1670},
      {"torus 7 1 2 1 8 I I 1 1 1 1 1 2", "tornado", 166},
      {"mesh 2 4 2 8 1 I I 0 0 1 1 1 1", "bitrev", 1888},
      {"torus 5 2 6 3 4 I S 1 0 1 0 2 1", "tornado", 5339},
      {"torus 5 2 2 3 5 I I 0 0 1 0 2 2", "tornado", 2011},
      {"mesh 2 4 2 4 8 S I2 1 1 0 0 2 1", "transpose", 5396},
      {"torus 7 1 4 3 4 I I 0 1 2 0 1 2", "tornado", 859},
      {"torus 7 1 6 3 4 I S 1 0 1 1 1 1", "tornado", 755},
      {"torus 7 1 2 8 8 I S 0 1 1 1 1 1", "tornado", 611},
      {"mesh 2 4 8 3 1 I I 1 0 2 1 2 2", "transpose", 5880},
      {"mesh 2 4 3 8 8 I I2 1 0 0 1 1 1", "bitcomp", 9600},
      {"torus 5 2 4 3 8 S I2 1 0 2 0 1 1", "tornado", 4175},
      {"mesh 4 2 8 4 2 S S 0 1 2 0 1 1", "shuffle", 7200},
      {"mesh 2 4 4 2 1 I I 0 0 1 0 1 1", "transpose", 5360},
      {"mesh 4 2 2 4 1 I S 1 0 2 0 1 1", "bitcomp", 3200},
      {"torus 5 2 6 2 1 S I 1 1 2 0 1 2", "tornado", 2954},
      {"mesh 4 2 8 4 4 S I 1 0 0 1 2 1", "shuffle", 7199},
  }));
  CAPTURE(values, traffic);
  Simulation simulation(imported(values, "injection_rate = 1.0; traffic = " + traffic + ";",
                                 "replications=1 length=1"),
                        EngineKind::automatic);
  simulation.advance(200);
  const std::uint64_t before = simulation.counts()[0].flits;
  simulation.advance(600);
  CHECK(simulation.counts()[0].flits - before == flits);
}

// Each of BookSim's figures is the mean of five seeds. The load is in flits.
TEST_CASE("Routers come within 2% of BookSim under uniform traffic", "[long]") {
  const auto [values, load, latency, saturation] =
      GENERATE(table<std::string, double, double, double>({
          {"16 1 1 8 1 I I 1 0 0 0 1 1", 0.15, 8.76, 0.2553},
          {"16 1 1 8 1 I I 0 0 0 0 1 1", 0.2, 7.81, 0.3006},
          {"16 1 1 64 1 I I 0 0 0 0 1 2", 0.4, 5.65, 0.6008},
          {"16 1 4 8 1 S S 0 1 0 0 1 1", 0.45, 6.0, 0.6665},
          {"16 1 8 8 4 I I 1 0 0 0 1 1", 0.4, 15.61, 0.638},
          {"16 1 8 8 4 I I3 1 0 0 0 1 1", 0.55, 18.65, 0.8267},
          {"4 1 2 4 8 I I 1 0 0 0 1 1", 0.4, 26.72, 0.5855},
          {"2 6 1 8 4 I I 1 0 0 0 1 1", 0.25, 44.94, 0.3476},
          {"2 6 2 4 4 S S 0 1 0 0 1 1", 0.35, 30.14, 0.5615},
          {"4 3 1 4 8 I I 1 0 0 0 1 1", 0.15, 35.21, 0.2649},
          {"4 3 2 8 1 I I 1 0 0 0 1 1", 0.3, 19.33, 0.4868},
          {"4 3 4 4 4 S S 0 1 0 0 1 1", 0.4, 22.96, 0.6291},
          {"4 3 4 4 4 I I 1 0 0 1 1 1", 0.35, 25.65, 0.5706},
          {"fattree 4 3 1 8 4 I I 1 0 0 0 1 1", 0.2, 32.66, 0.3345},
          {"fattree 4 3 4 4 1 S S 0 1 0 0 1 1", 0.45, 18.09, 0.7031},
          {"fattree 2 4 2 4 4 S S 1 0 0 0 1 1", 0.4, 37.46, 0.6015},
          {"mesh 8 2 1 8 4 I I 1 0 0 0 1 1", 0.15, 43.0, 0.2284},
          {"mesh 8 2 2 4 1 S S 0 1 0 0 1 1", 0.25, 22.58, 0.3883},
          {"mesh 4 2 8 8 8 S S 0 1 0 0 1 1", 0.5, 39.15, 0.7519},
          {"mesh 4 2 4 8 4 I I 0 0 2 1 1 1", 0.4, 24.32, 0.6499},
          {"torus 8 2 4 4 1 S S 0 1 0 0 1 1", 0.35, 22.57, 0.5201},
          {"torus 4 2 8 4 8 I I 1 0 0 0 1 1", 0.4, 43.11, 0.6171},
      }));
  INFO(values);
  const Outcome below = simulate(
      imported(values, fmt::format("injection_rate = {}; injection_rate_uses_flits = 1;", load),
               "precision=0.007"));
  CHECK(below.value_of({Quantity::delay}) == Approx(latency).epsilon(0.02));
  const Outcome above =
      simulate(imported(values, "injection_rate = 1.0;", "warmup=1000 length=2000"));
  CHECK(above.value_of({Quantity::flit_throughput}) == Approx(saturation).epsilon(0.02));
}

// 3 + H (R + A + X) + (H - 1) L + (P - 1) + floor((P - 1) / B) max(0, X + 2 + 2L + C - B), in the
// terms of docs/reference/router.md.
TEST_CASE("A lone packet passes routers in the time of the manual's formula") {
  const auto [settings, delay] = GENERATE(table<std::string, double>({
      {"", 17},
      {"topology=crossbar", 7},
      {"routing_delay=0 speculative=true", 11},
      {"routing_delay=3 switch_delay=2", 26},
      {"request_flits=4", 20},
      {"request_flits=9 buffer=2", 37},
      {"request_flits=9 buffer=2 link_delay=2 credit_delay=3", 55},
      {"replies=true service=3 reply_flits=2", 38},
  }));
  INFO(settings);
  Simulation simulation(scenario_of("count=8 switch=virtual-channel think=100 replications=1 "
                                    "length=1 pattern=bit-complement " +
                                    settings),
                        EngineKind::automatic);
  simulation.advance(300);
  CHECK(simulation.tally(0).delays.percentile(1) == delay);
}

TEST_CASE("A lone packet does not wait, whatever the pipeline, speed-up and loop of credits") {
  const std::string pipeline =
      GENERATE("routing_delay=0", "routing_delay=1", "routing_delay=3 switch_delay=2");
  const bool speculative = GENERATE(false, true);
  const int speedup = GENERATE(1, 2, 3, 4);
  const std::string links = GENERATE("link_delay=1", "link_delay=3 credit_delay=2");
  const std::string flits =
      GENERATE("request_flits=3 buffer=1", "request_flits=8 buffer=4", "request_flits=9 buffer=7");
  const Scenario scenario = scenario_of(fmt::format(
      "count=8 switch=virtual-channel load=[1,0,0,0,0,0,0,0] outstanding=1 replications=1 "
      "length=1 {} speculative={} speedup={} {} {}",
      pipeline, speculative, speedup, links, flits));
  INFO(describe(scenario));
  Simulation simulation(scenario, EngineKind::automatic);
  while (simulation.counts()[0].delivered == 0) {
    simulation.advance(1);
  }
  const Tally tally = simulation.tally(0);
  CHECK(tally.delays.total_delay() == tally.counts.transit + tally.counts.service);
}

}  // namespace
}  // namespace crosspoint::router
