// Whatever is accepted must run to its end. `--rng-seed N` tries other scenarios.
#include <random>
#include <set>
#include <sstream>

#include "campaign/runner.hpp"
#include "campaign/store/results_file.hpp"
#include "report/page/page.hpp"
#include "report/picture/picture.hpp"
#include "report/text/overview.hpp"
#include "scenario/reading/resolver.hpp"
#include "sim/ticks.hpp"
#include "support/xml.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"

namespace crosspoint {
namespace {

/// Values for each key, the ends of its range among them.
constexpr std::string_view samples = R"(
[sweep]
network.timing = ["clocked", "clocked", "asynchronous"]
network.topology = ["omega", "omega", "omega", "butterfly", "baseline", "shuffle", "shuffle",
  "crossbar", "crossbar", "crossbar", "crossbar", "bus", "bus", "bus", "platform",
  "clos", "fat-tree", "mesh", "mesh", "torus", "torus", "hierarchy", "hierarchy", "hierarchy",
  "graph", "graph", "graph", "graph"]
network.switching = ["packet", "circuit"]
network.radix = [2, 4]
network.stages = [[[2, 2], [2, 2]], [[4, 1], [1, 4]], [[1, 1]], [[2, 3], [2, 1]]]
network.middle_switches = [1, 5]
network.sides = [[1], [2, 2], [4], [1, 2]]
network.level = [
  [{ name = "t", size = 4, radix = 2 }],
  [{ name = "t", size = 2 }, { name = "g", size = 2, before = "spill", after = "fall-through" }],
  [{ name = "t", size = 1, after = { latency = 1000 } }, { name = "g", size = 2, pairwise = true },
   { name = "c", size = 2, reply_before = { slots = 65536 } }],
]
network.links = [
  [["p0..3", "a"], ["m0..3", "a"]],
  [["p0..1", "a"], ["p2..3", "b"], ["m0..2", "c"], ["a", "b"], ["b", "c"], ["a", "c", 2, 1]],
  [["p0..3", "a"], ["m0..3", "b"], { from = "a", to = "b", one_way = true }, ["a", "b"]],
]
network.extra_stages = [1, 3]
network.dilation = [2, 3]
network.copies = [2, 64]
network.failed_links = [1, 2, [[1, 0]], [[0, 1]]]
network.up_down = [true]
network.path_choice = ["hash", "adaptive", "processor", "first"]
processors.nodes = [[0], [1, 0]]
memories.nodes = [[0], [1, 1, 0]]
network.buses = [1, 2, 100]
network.arbiter = ["round-robin", "fixed-priority", "oldest-first"]
network.switch = ["turn-back", "rotating", "unbuffered", "virtual-channel", "virtual-channel",
  "virtual-channel", "combining", "combining"]
network.buffer = [1, 2, 33, 65536, "unbounded"]
network.buffering = ["input", "virtual-output", "shared-input", "shared", "crosspoint"]
network.input_buffer = [1, 65536]
network.wait_buffer = [1, 65536]
network.allocator = ["pim", "separable", "wavefront", "maximum-weight"]
network.iterations = [2, 65536]
network.speedup = [1.1, 2, 64]
network.channels = [1, 3, 64]
network.channel_allocator = ["separable"]
network.channel_iterations = [2, 64]
network.routing_delay = [0, 1000]
network.switch_delay = [2, 1000]
network.speculative = [true]
network.wait_for_tail_credit = [true]
network.input_speedup = [2, 64]
network.admission = ["same-cycle"]
network.routing = ["renewal"]
network.link_delay = [0, 2, 33, 1000]
network.credit_delay = [2, 1000]
network.transfer = [1, 3, 1000, 1e-15, { exponential = 0.5 }]
network.replies = [true]
network.control = ["token", "daisy-chain"]
network.control_delay = [0, 1e-300, 0.1, 1e15]
network.platform = ["platform.xml"]
network.request_size = [1, 1099511627776]
network.reply_size = [1, 100000]
processors.count = [1, 2, 3, 4, 4, 4, 16]
processors.load = [1e-9, 0.001, 0.3, 0.3, 0.9, 1, 1, [0, 1, 0.5, 0], 50]
processors.think = [0, 3, 1e6, { geometric = 1 }, { uniform = [0, 2] }, { erlang = 2, stages = 3 }]
processors.program = [
  [{ name = "p", states = [{ name = "r", reference = 1, module = 0, next = "r" }] }],
  [{ name = "p", states = [{ name = "c", compute = 2, next = { c = 0.5, r = 0.4, end = 0.1 } },
    { name = "r", reference = { geometric = 3 }, next = "c" }, { name = "end", final = true }] }],
  [{ name = "p", processors = [0], states = [{ name = "c", compute = 1, next = "c" }] },
   { name = "q", states = [{ name = "r", reference = 2, next = "e" }, { name = "e", final = true }] }],
  [{ name = "p", states = [{ name = "c", compute = { geometric = 3 }, next = { r = 0.5, q = 0.5 } },
    { name = "r", reference = 2, requests = 3, lookahead = 2, next = "q" },
    { name = "q", reference = [1, 2, 3, 4], requests = 64, prefetch = 1000, next = "c" }] }],
  [{ name = "p", states = [{ name = "w", wait = "lock", initial = 2, next = "r" },
    { name = "r", reference = 2, signal = "lock", next = { w = 0.5, c = 0.5 } },
    { name = "c", compute = 3, next = "w" }] }],
  [{ name = "p", processors = [0], states = [{ name = "c", compute = 9, signal = "s", next = "c" }] },
   { name = "q", states = [{ name = "w", wait = "s", next = "r" }, { name = "r", reference = 1, next = "w" }] }],
  [{ name = "p", states = [{ name = "r", reference = 1, signal = "s", next = "w" },
    { name = "w", wait = "s", next = { w = 0.01, e = 0.99 } }, { name = "e", final = true }] }],
]
processors.tasks = [2, 2, 3, 256]
processors.switch_time = [1, 1e6, { uniform = [0, 2] }, { exponential = 0.5 }]
processors.weights = [[1, 0, 2, 1e100], [1e-300]]
processors.return_service = [0.5, 1e6, { exponential = 2 }]
processors.queue = [1, 4, 65536, "unbounded", "unbounded"]
processors.outstanding = [1, 1, 3, 65536]
processors.hosts = [["n0"], ["n1", "n0"]]
memories.count = [1, 3, 4, 16]
memories.service = [2, 1e6, 1e-6, { geometric = 4 }, { exponential = 1 }, [1, 1, 5, 1000],
  { values = [1, 9], probabilities = [1, 0] }, { uniform = [0, 1] },
  { erlang = [0.5, 3], stages = [1, 10000], probabilities = [0.75, 0.25] }]
memories.latency = [1, 40, 1e6, 0.25]
memories.queue = [0, 1, 65536]
memories.hosts = [["n2"], ["n0"]]
memories.retry = [0.5, 1e6, { exponential = 2 }]
traffic.pattern = ["hot-spot", "hot-spot", "biased", "favourite", "efos", "bit-reversal", "bit-complement",
  "transpose", "shuffle", "random-permutation", "local", "tornado", "neighbour",
  "matrix", "stream", "stream", "trace", "trace"]
traffic.fraction = [0, 0.3, 1]
traffic.module = [0, 2]
traffic.bias = [0, 0.7, 1]
traffic.file = ["traffic.csv"]
traffic.format = ["table"]
traffic.row_sums = ["ignored", "relative", "absolute"]
traffic.columns = [["cycle", "thread", "address", "operation"]]
traffic.address_base = [10, 16]
traffic.fetches = [true, false]
traffic.ticks_per_cycle = [0.5, 1e15]
traffic.tick_offset = ["first", 2]
traffic.mapping = ["block", "xor"]
traffic.run_length = [1, 1e6, { geometric = 4 }]
traffic.stride = [0, 4, 1073741824]
traffic.request_flits = [2, 1024, { geometric = 1024 }]
traffic.reply_flits = [4, { uniform = [1, 3] }]
traffic.writes = [0.3, 0.3, 1]
traffic.write_flits = [5, { values = [1, 9], probabilities = [0.5, 0.5] }]
traffic.word = [4, 1099511627776]
traffic.packets = [2, 1024, { geometric = 2 }, { uniform = [1, 3] }]
traffic.classes = [[0.5, 0.5], [0, 1, 0]]
traffic.burst = [1, 1e6]
traffic.idle = [1, 5]
observe.processors = [true]
observe.modules = [true]
observe.links = [true]
observe.path = [[0, 0], [1, 2]]
observe.timeline = [1, 100]
observe.lengths = [0, 5]
machine.bank = [
  [{ name = "a", count = "n", service = 1 }],
  [{ name = "a", count = "n", service = { exponential = 1 }, queue = "agents", crossbar = true },
   { name = "b", count = 1, service = { exponential = 0.01 }, follows = "a" }],
  [{ name = "a", count = 3, service = 2, next = { a = 1, b = 0 } },
   { name = "b", count = "n", service = { exponential = 9 }, queue = "shared" }],
  [{ name = "a", count = "n", service = 2, delta = 2, transfer = { exponential = 1 } },
   { name = "b", count = 6, service = { exponential = 1 }, speeds = [1, 1000], network = "a" }],
  [{ name = "a", count = "n", service = 1, queue = "agents", discipline = "processor-sharing" },
   { name = "b", count = 2, service = 3, queue = "shared", discipline = "processor-sharing" }],
]
machine.class = [
  [{ name = "x", share = 0.9 }, { name = "y", share = 0.1, service = { a = 50 }, next = { a = "a" } }],
  [{ name = "x", share = 1, service = { b = { exponential = "n" } } }, { name = "y", share = 0 }],
]
machine.population = [1, 4, "3 * n"]
machine.transaction = ["b"]
machine.parameters.n = [1, 2]
run.seed = [0, 9223372036854775807]
run.confidence = [1e-9, 0.999999]
run.precision = [1e-300, 0.9]
run.tolerance = [0, 1]
run.replications = [1, 2, 2, 3]
run.warmup = [0, 100]
run.length = [1, 300]
run.budget = [1024, 1500]
)";

constexpr const char* short_trace =
    "time,core,address,op\n3,0,10,R\n3,0,0xFFFFFFFFFFFFFFFF,W\n4,0,8,fetch\n5000,0,0x0,R\n";

class RandomScenarios : public Sandbox {
 protected:
  RandomScenarios() {
    write("platform.xml", R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="0-7" speed="1f" bw="1kBps"
lat="0.1s"/></platform>)");
  }

  /// Empty if it is refused.
  std::optional<Scenario> next() {
    try {
      Scenario scenario = Resolver(*this / "scenario.toml").resolve(draw_settings());
      // Keeps an asynchronous run as short in ticks as a clocked one.
      const double tick = Ticks(scenario).duration;
      for (auto* time : {&scenario.run.warmup, &scenario.run.length, &scenario.run.budget}) {
        *time = *time ? std::optional(**time * tick) : std::nullopt;
      }
      return engine_obstacle(scenario, EngineKind::automatic) ? std::nullopt
                                                              : std::optional(scenario);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

 private:
  Settings draw_settings() {
    static const std::set<std::string> always{"run.budget", "run.replications",
                                              "machine.parameters.n", "network.topology",
                                              "network.timing"};
    Settings settings;
    Scenario drawn;
    for (const Sweep& sweep : sweeps_) {
      const Key& key = sweep.key();
      if (key.required || always.contains(key.name) ||
          dice_() % (key.name == "machine.bank" ? 15 : 3) == 0) {
        settings.push_back(sweep.values[dice_() % sweep.values.size()]);
        settings.back().apply(drawn);
      }
    }
    write("traffic.csv", drawn.traffic.replayed() ? short_trace : matrix_for(drawn));
    return settings;
  }

  std::string matrix_for(const Scenario& scenario) {
    std::string text;
    for (std::size_t row = 0; row < scenario.processors.count; ++row) {
      for (std::size_t column = 0; column < scenario.module_count(); ++column) {
        text.append(std::array{"0,", "2,", "1e-300,", "1e300,"}[dice_() % 4]);
      }
      text += '\n';
    }
    return text;
  }

  std::vector<Sweep> sweeps_ = parse_document(samples, "samples").sweeps;
  std::mt19937_64 dice_{Catch::rngSeed()};
};

void check_runs(const Scenario& scenario) {
  const Study study{.points = {{{}, scenario}}};
  const Results results = run_study(study, plan_for(study, true, {"all"}));
  for (const std::string& warning : results.points[0].warnings) {
    // It may fail only at a limit that docs/reference/limits.md states.
    CHECK_THAT(warning, !Catch::Contains(" failed: ") || Catch::Contains("too far apart") ||
                            Catch::Contains("are under way"));
    CHECK_THAT(warning, !Catch::Contains("conservation of packets"));
  }
  for (const Row& row : results.points[0].rows) {
    INFO(row.measure << " from " << row.source << " is " << row.value.value_or(0));
    CHECK(std::isfinite(row.value.value_or(0) + row.half_width.value_or(0)));
    CHECK(row.value.value_or(0) > -1e-9);
  }
  std::ostringstream table;
  CHECK_NOTHROW(write_overview(table, results, distinct(results, &Row::measure)));
  CHECK_NOTHROW(results_image(results));
  CHECK_NOTHROW(report_page(results, &study));
  const std::string picture = picture_of(results, 0, &study);
  CHECK(parse_xml(picture, "the picture").name == "svg");
  CHECK_THAT(picture,
             !Catch::Contains("nan") && !Catch::Contains("inf,") && !Catch::Contains("\"inf"));
}

TEST_CASE_METHOD(RandomScenarios, "Random scenarios over all keys run to their end", "[long]") {
  std::set<std::string> untried;
  for (const Key& key : all_keys()) {
    untried.insert(key.name);
  }
  // Some keys fit few systems, and can take longer to come up.
  for (int accepted = 0; accepted < (untried.empty() ? 1000 : 4000);) {
    if (const auto scenario = next()) {
      INFO(describe(*scenario));
      check_runs(*scenario);
      std::erase_if(untried, [&](const std::string& name) {
        return std::ranges::find(all_keys(), name, &Key::name)->departs(*scenario);
      });
      ++accepted;
    }
  }
  CAPTURE(untried);
  CHECK(untried.empty());
}

}  // namespace
}  // namespace crosspoint
