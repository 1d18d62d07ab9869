// Holds every model and engine to every value of every key. Each of a few base systems is varied in
// one key at a time: through all its words, or through values other than the default.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "models/catalogue.hpp"
#include "scenario/reading/document.hpp"
#include "scenario/reading/resolver.hpp"
#include "sim/obstacles.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/scenarios.hpp"
#include "validation/experiment.hpp"

namespace crosspoint::acceptance {
namespace {

/// Goes before each base, so that a word which requires a further key finds it.
constexpr const char* companions =
    "count=8 load=0.4 stages=[[2,2],[2,2],[2,2]] buses=2 fraction=0.3 bias=0.7 idle=2 run_length=3 "
    "platform=platform.xml replications=2 "
    R"(level=[{name="t",size=2},{name="g",size=4}] )"
    R"(links=[["p0..3","a"],["p4..7","b"],["m0..2","a"],["m3..7","b"],["a","b"]] )";

const Words& base_systems() {
  static const std::string closed =
      "timing=asynchronous think={exponential=3} service={exponential=1} ";
  static const std::string machine =
      R"(population=4 machine.parameters.n=2 bank=[{name="a",count="n",)"
      R"(service={exponential=1},next={a=0.5,b=0.5}},{name="b",count=1,service={exponential=0.4}}])";
  static const std::string program =
      R"(program=[{name="p",processors=[0],states=[{name="c",compute=9,next="c"}]},{name="q",states=[)"
      R"({name="c",compute=2,next="r"},{name="r",reference=1,next="c"}]}])";
  static const Words bases{
      "pattern=hot-spot buffer=2",
      "pattern=matrix buffer=1",
      "pattern=matrix buffer=1 switch=rotating",
      "pattern=matrix buffer=2 load=0.2 processors.queue=unbounded switch=turn-back",
      "pattern=hot-spot buffer=2 processors.queue=2 switch=rotating",
      "pattern=hot-spot buffer=2 load=0.2 processors.queue=unbounded switch=turn-back",
      "count=64 pattern=hot-spot buffer=2 stages=[[2,2],[2,2],[2,2],[2,2],[2,2],[2,2]]",
      "buffer=unbounded",
      "topology=shuffle pattern=bit-reversal",
      "count=4 memories.count=4 pattern=bit-reversal",
      "topology=crossbar buffer=unbounded",
      "buffer=1 buffering=input",
      "topology=crossbar load=0.9 buffering=virtual-output",
      "topology=crossbar load=0.9 buffering=virtual-output allocator=pim",
      "topology=crossbar buffer=1 buffering=input",
      "topology=crossbar buffer=unbounded buffering=input",
      "topology=crossbar buffer=2 pattern=hot-spot",
      "topology=crossbar load=0.9 buffering=crosspoint buffer=1",
      "topology=crossbar load=0.9 switch=virtual-channel buffer=2",
      "pattern=hot-spot switch=combining replies=true",
      "topology=clos pattern=hot-spot load=0.9 buffer=1",
      "topology=torus sides=[4,2] switch=virtual-channel pattern=matrix",
      "topology=mesh pattern=matrix",
      "topology=mesh sides=[8]",
      "topology=torus count=64 pattern=bit-reversal buffer=unbounded",
      "topology=clos count=16 radix=4 middle_switches=2 pattern=bit-reversal",
      "topology=hierarchy",
      "topology=graph",
      "switch=unbuffered",
      "switch=unbuffered pattern=matrix",
      "switch=unbuffered dilation=2",
      "switching=circuit copies=2",
      "switching=circuit pattern=favourite",
      "switching=circuit pattern=biased",
      "switching=circuit pattern=matrix outstanding=1",
      "switching=circuit topology=crossbar pattern=favourite",
      "switching=circuit topology=crossbar outstanding=1",
      "switching=circuit topology=crossbar think=3 pattern=hot-spot service={uniform=[1,3]}",
      "switching=circuit topology=crossbar think=3 pattern=hot-spot",
      "switching=circuit topology=bus",
      "switching=circuit topology=bus outstanding=1",
      "switching=circuit topology=bus service={geometric=3}",
      "switching=circuit topology=bus think={geometric=9} service=3",
      "switching=circuit topology=bus buses=1 outstanding=1 service=3",
      "topology=bus replies=true think=3 service=3",
      "topology=crossbar replies=true think=3 service=3",
      "pattern=hot-spot burst=6 load=0.2",
      "pattern=trace",
      "pattern=stream stride=0",
      "pattern=stream stride=2 replies=true writes=0.5 reply_flits=2",
      "timing=asynchronous topology=crossbar pattern=hot-spot memories.queue=2 load=0.2",
      "timing=asynchronous buffer=1 load=0.3",
      "timing=asynchronous buffer=unbounded load=0.1 replies=true writes=0.5 write_flits=2",
      closed + "topology=crossbar pattern=hot-spot",
      closed + "buffer=unbounded transfer={exponential=1} pattern=matrix",
      closed +
          "topology=bus transfer={exponential=1} pattern=hot-spot control=token control_delay=0.1",
      closed + "topology=bus transfer={exponential=1} pattern=hot-spot",
      closed + "topology=bus switching=circuit",
      closed + "topology=platform pattern=hot-spot",
      closed + "switching=circuit",
      closed + "topology=crossbar tasks=2",
      "replies=true think=3 tasks=2",
      "topology=crossbar switching=circuit pattern=hot-spot " + program,
      "topology=crossbar timing=asynchronous pattern=hot-spot " + program,
      machine};
  return bases;
}

/// A key without words gets each of these that its domain allows.
constexpr const char* candidate_values =
    R"([0, 1, 3, 4, 2000, 0.1, true, false, "unbounded", [0, 1],
  [0.25, 0.75], [2, 4], [[4, 4], [2, 2]], [[8, 8]], ["n1", "n0"], "b", { exponential = 0.5 },
  [3, 1, 1, 1, 1, 1, 1, 1], [{ name = "x", share = 1, service = { b = { exponential = 2 } } }],
  [{ name = "p", states = [{ name = "c", compute = 2, next = "r" },
                           { name = "r", reference = 3, next = "c" }] }]])";

/// Values between which the answers of some models or engines do not differ, and why they need not.
struct Irrelevance {
  Words keys;
  Words values;  ///< Empty for all.
  Words names;   ///< Empty for all.
  std::string why;
};

const std::vector<Irrelevance>& irrelevances() {
  const Words wirings{"omega", "butterfly", "baseline", "shuffle"};
  static const std::vector<Irrelevance> all{
      {{"network.topology"}, {"omega", "shuffle"}, {}, "2x2 shuffle stages are an Omega network"},
      {{"network.topology"},
       wirings,
       {"single-buffer", "kruskal-snir", "patel", "kruskal-snir-asymptote", "tree-build-up",
        "hardware-cost", "dilated-replicated", "slow-dropping", "joint-single-buffer",
        "packet-decomposition"},
       "here all processors send alike, so only the sizes of the switches count"},
      {{"network.path_choice", "network.up_down", "network.failed_links"},
       {},
       {"hardware-cost"},
       "the cost is that of the network as built, whichever paths are used"},
      {{"network.topology"},
       {"crossbar", "fat-tree"},
       {"busiest-link"},
       "on random paths, no link of a fat tree is busier than the busiest port"},
      {{"processors.weights"}, {}, {"smp-product"}, "it predicts only the modules' utilizations"},
      {{"traffic.module"}, {}, {}, "modules are alike, so no mean depends on which is hot"},
      {{"processors.outstanding"},
       {},
       {"repeating-crossbar", "packet-decomposition", "semi-markov", "smp-printed", "smp-tabulated",
        "smp-product", "convolution", "flow-equivalent", "order-independent", "mva", "platform-mva",
        "slow-repeating"},
       "they take only 1, which is the default of thinking processors"},
      {{"processors.outstanding"},
       {},
       {"kruskal-snir-asymptote"},
       "it says that it drops losers which repeat"},
      {{"network.arbiter"},
       {"random", "round-robin", "fixed-priority", "oldest-first"},
       {"repeating-crossbar",
        "single-buffer",
        "kruskal-snir",
        "bhandarkar",
        "rate-adjusted",
        "strecker",
        "favourite-memory",
        "patel",
        "kruskal-snir-asymptote",
        "multiple-bus-adjusted",
        "multiple-bus",
        "packet-decomposition",
        "semi-markov",
        "smp-printed",
        "smp-tabulated",
        "smp-product",
        "busiest-link",
        "hardware-cost",
        "input-queues",
        "output-queues",
        "dilated-replicated",
        "single-bus",
        "slow-dropping",
        "slow-repeating"},
       "they count the grants, and not who gets them"},
      {{"network.arbiter"},
       {"random", "round-robin", "oldest-first"},
       {"joint-switch", "unbuffered", "decomposition", "persistent-blocking", "turn-back-combined",
        "turn-back-feedback", "rotating", "favourite-delta", "tree-build-up",
        "persistent-tabulated", "joint-single-buffer"},
       "they say that they take a fair arbiter to be random"},
      {{"network.arbiter"}, {}, {"queueing-network"}, "it says that it lets no request starve"},
      {{"network.allocator", "network.channel_allocator", "network.channel_iterations"},
       {},
       {"queueing-network"},
       "it knows a switch's allocator only by its rounds and pointers, and gives out channels at "
       "once"},
      {{"memories.count"}, {}, {"single-bus"}, "one bus serves one request, for whichever module"},
      {{"network.arbiter"},
       {"random", "round-robin"},
       {"repeating-multistage"},
       "both give each input half of the conflicts"},
      {{"network.routing"},
       {"tag", "renewal"},
       {"decomposition", "turn-back-combined", "rotating", "single-buffer", "kruskal-snir",
        "tree-build-up", "hardware-cost"},
       "they assume renewal, or nothing is refused, or it costs nothing"},
      {{"network.admission"},
       {"start-of-cycle", "same-cycle"},
       {"kruskal-snir", "packet-decomposition", "busiest-link", "hardware-cost"},
       "they know no full buffer"},
      {{"network.buffer"},
       {},
       {"packet-decomposition", "mva", "busiest-link"},
       "they take buffers to be unbounded, as an approximation or a bound"},
      {{"network.switching"},
       {"packet", "circuit"},
       {"finite-queue", "semi-markov", "smp-printed", "smp-tabulated", "smp-product", "convolution",
        "mva"},
       "an asynchronous crossbar without transfers reaches the module at once either way"},
      {{"network.switch"},
       {"blocking", "turn-back", "rotating", "unbuffered", "combining"},
       {"hardware-cost"},
       "what becomes of a refused packet changes no slot"},
      {{"network.buffering"},
       {"output", "input", "shared"},
       {"hardware-cost"},
       "square switches have as many inputs as outputs"},
      {{"network.buffering"},
       {"virtual-output", "crosspoint"},
       {"hardware-cost"},
       "both have a buffer for each pair of ports, and an arbiter for each port"},
      {{"network.switch", "network.buffering", "network.speedup", "network.input_buffer",
        "network.wait_buffer", "network.channels", "network.input_speedup"},
       {},
       {"busiest-link"},
       "the inside of a switch changes the load of no link"},
      {{"network.allocator", "network.iterations", "network.channel_allocator",
        "network.channel_iterations", "network.routing_delay", "network.switch_delay",
        "network.speculative", "network.wait_for_tail_credit"},
       {},
       {"busiest-link", "hardware-cost"},
       "they decide who moves and when, on the same links and in the same slots"},
      {{"network.link_delay", "network.credit_delay", "memories.queue", "processors.load",
        "processors.queue", "processors.think", "processors.outstanding", "traffic.burst",
        "traffic.idle", "traffic.classes", "memories.latency", "traffic.run_length",
        "traffic.stride", "traffic.mapping", "processors.tasks", "processors.switch_time"},
       {},
       {"busiest-link", "hardware-cost"},
       "they change when requests come, but not the work of each or the hardware"},
      {{"network.transfer", "memories.service", "processors.program", "processors.weights",
        "traffic.bias", "traffic.fraction", "traffic.mapping", "traffic.packets", "traffic.word",
        "traffic.request_flits", "traffic.reply_flits", "traffic.writes", "traffic.write_flits"},
       {},
       {"hardware-cost"},
       "the cost does not depend on the work"},
  };
  return all;
}

bool contains(const Words& words, const std::string& word) {
  return std::ranges::count(words, word) > 0;
}

std::string value_of(const Key& key, const Scenario& scenario) {
  return to_label(key.field.get(scenario));
}

/// Such a key acts before any model or engine sees the scenario. The readers' tests cover it.
bool tells_how_to_read(const Key& key) {
  static const Accepts reading = takes_traffic_files();
  return key.name != "traffic.file" &&
         std::ranges::count(reading.entries, &key, &Accepts::Entry::key) > 0;
}

/// One base system under each value of one key that makes a valid scenario.
struct Variation {
  const Key* key;
  std::map<std::string, Scenario> by_value;
};

class Variations : Sandbox {
 public:
  Variations() {
    write("platform.xml", R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><cluster id="c" prefix="n" suffix="" radical="0-15" speed="1f" bw="1kBps"
lat="0.1s"/></platform>)");
    std::string matrix;
    std::string trace;
    for (int entry = 0; entry < 64; ++entry) {
      matrix += fmt::format("{}{}", 1 + entry * entry % 11, entry % 8 == 7 ? '\n' : ',');
      trace += fmt::format("{},{},{:#x}\n", entry / 8, entry % 8, entry * entry % 37);
    }
    write("matrix", matrix);
    write("trace", trace);
    for (const std::string& base : base_systems()) {
      Document document;
      for (const std::string& assignment : overrides_of(companions + base)) {
        apply_override(document, assignment);
      }
      for (const Key& key : all_keys()) {
        vary(document.settings, key);
      }
    }
  }

  std::vector<Variation> all;

 private:
  /// The file of a matrix or a trace has the name of its pattern.
  Scenario resolve(Settings settings) {
    Scenario scratch;
    for (const Setting& setting : settings) {
      setting.apply(scratch);
    }
    settings.emplace_back(*find_key("traffic.file"), Value{scratch.traffic.pattern}, Origin{});
    return resolver_.resolve(settings);
  }

  void vary(const Settings& base, const Key& key) {
    const Scenario unvaried = resolve(base);
    if (!key.applies.holds(unvaried) || tells_how_to_read(key)) {
      return;
    }
    Variation variation{&key, {{value_of(key, unvaried), unvaried}}};
    Value::List values = key.field.words.empty() ? *candidates_.list() : Value::List{};
    for (const std::string& word : key.field.words) {
      values.push_back({word});
    }
    for (const Value& value : values) {
      // Only the budget needs a large number, which elsewhere would make the test slow.
      if (value.number() > 8 && key.name != "run.budget") {
        continue;
      }
      try {
        Settings settings = base;
        settings.emplace_back(key, value, Origin{});
        const Scenario scenario = resolve(settings);
        variation.by_value.emplace(value_of(key, scenario), scenario);
      } catch (const InputError&) {
        continue;  // The key's domain or the rest of the scenario rules the value out.
      }
    }
    all.push_back(std::move(variation));
  }

  Resolver resolver_{*this / "scenario.toml"};
  Value candidates_ = parse_value(candidate_values, {});
};

const std::vector<Variation>& variations() {
  static const Variations made;
  return made.all;
}

/// A model or an engine.
struct Consumer {
  std::string name;
  const Accepts* accepts;
  ScenarioTest takes;  ///< Asks as the program does, and not through `accepts`.
  /// All that it says of a scenario, to the last digit that is not rounding noise.
  std::function<std::string(const Scenario&)> answer;
};

std::string digits_of(const Measurements& values) {
  std::string text;
  for (const auto& [measure, value] : values) {
    text += fmt::format("{} {:.7g}\n", measure.name(), value);
  }
  return text;
}

std::vector<Tally> short_run(const Scenario& scenario, EngineKind kind) {
  Simulation simulation(scenario, kind);
  simulation.advance(100);
  return simulation.tallies();
}

Consumer engine_consumer(const EngineScope& scope, EngineKind kind,
                         const ScenarioTest& is_its_system) {
  const auto takes = [=](const Scenario& scenario) {
    return is_its_system(scenario) && !engine_obstacle(scenario, kind);
  };
  const auto answer = [](const Scenario& scenario) {
    Simulation simulation(scenario, EngineKind::plain);
    const Tally start = simulation.tally(0);
    simulation.advance(100);
    return digits_of(measure(scenario, start, simulation.tally(0)));
  };
  // The vector engine is held to the plain one below, and SimGrid in the tests of the peers.
  return {scope.name, &scope.accepts, takes,
          kind == EngineKind::plain ? answer : decltype(Consumer::answer){}};
}

std::vector<Consumer> consumers() {
  const auto clocked = [](const Scenario& scenario) { return scenario.network.clocked(); };
  const auto machine = [](const Scenario& scenario) { return scenario.is_machine(); };
  const auto event = [=](const Scenario& scenario) {
    return !clocked(scenario) && !machine(scenario);
  };
  const auto any = [](const Scenario&) { return true; };
  std::vector all{engine_consumer(plain_scope(), EngineKind::plain, clocked),
                  engine_consumer(event_scope(), EngineKind::plain, event),
                  engine_consumer(machine_scope(), EngineKind::plain, machine),
                  engine_consumer(vector_scope(), EngineKind::vector, any),
                  engine_consumer(simgrid_scope(), EngineKind::simgrid, any)};
  for (const Model& model : all_models()) {
    all.push_back({model.name, &model.accepts,
                   [&model](const Scenario& scenario) { return model.fit(scenario).usable(); },
                   [&model](const Scenario& scenario) {
                     const bool slow = model.seconds && model.seconds(scenario) > 0.05;
                     return slow ? "" : digits_of(model.solve(scenario).values);
                   }});
  }
  return all;
}

bool names(const Accepts& accepts, const Key& key, const std::string& value) {
  return std::ranges::any_of(accepts.entries, [&](const Accepts::Entry& entry) {
    return entry.key == &key && (entry.words.empty() || contains(entry.words, value));
  });
}

TEST_CASE("A list refuses a key or a word that does not exist") {
  CHECK_THROWS_WITH(takes_keys({"network.bufer"}), "network.bufer is not a key without words");
  CHECK_THROWS_WITH(takes_keys({"network.switch"}), "network.switch is not a key without words");
  CHECK_THROWS_WITH(takes_any_word("network.buffer"), "network.buffer is not a key of words");
  CHECK_THROWS_WITH(takes_words("network.switch", {"blokking"}),
                    "network.switch has no word blokking");
  CHECK_THROWS_WITH(has_word("network.switch", {"blokking"}),
                    "network.switch has no word blokking");
  CHECK_THROWS(takes_section("rnu."));
  CHECK_NOTHROW(consumers());
}

TEST_CASE("A word that is not named is declined, even the default") {
  Accepts accepts = takes_everything();
  std::erase_if(accepts.entries,
                [](const auto& entry) { return entry.key->name == "network.switch"; });
  const Scenario blocking = scenario_of("count=4 load=1");
  CHECK(accepts.refusal(blocking, "lacks") == R"(lacks network.switch = "blocking")");
  CHECK_FALSE(accepts.refusal(scenario_of("count=4 load=1 switching=circuit"), "lacks"));
  const Accepts if_small{accepts, where([](const Scenario& s) { return s.processors.count < 8; },
                                        takes_words("network.switch", {"blocking"}))};
  CHECK_FALSE(if_small.refusal(blocking, "lacks"));
  CHECK(if_small.refusal(scenario_of("count=8 load=1"), "lacks"));
  CHECK(if_small.refusal(scenario_of("count=4 load=1 switch=rotating"), "lacks"));
}

TEST_CASE("Only what reads the graph or the matrix takes words that are added later") {
  const Words graph_readers{"plain",        "vector",        "event",
                            "busiest-link", "hardware-cost", "queueing-network"};
  for (const Consumer& consumer : consumers()) {
    for (const auto& [key, words, condition] : consumer.accepts->entries) {
      INFO(consumer.name << " takes any " << key->name);
      CHECK((key->field.words.empty() || !words.empty() || key->name == "traffic.pattern" ||
             tells_how_to_read(*key) ||
             (key->name == "network.topology" && contains(graph_readers, consumer.name))));
    }
  }
}

TEST_CASE("Every key and every word is tried, and some engine takes it") {
  std::set<std::string> tried;
  for (const auto& [key, by_value] : variations()) {
    for (const auto& [value, scenario] : by_value) {
      INFO(describe(scenario));
      CHECK(engine_obstacle(scenario, EngineKind::automatic).value_or("none") == "none");
      tried.insert(key->name + " " + value);
      tried.insert(key->departs(scenario) ? key->name : "");
    }
  }
  for (const Key& key : all_keys()) {
    if (tells_how_to_read(key)) {
      continue;
    }
    INFO(key.name);
    CHECK(tried.contains(key.name));
    for (const std::string& word : key.field.words) {
      INFO(word);
      CHECK(tried.contains(key.name + " " + word));
    }
  }
}

TEST_CASE("Models and engines decline every value that they do not name") {
  for (const Consumer& consumer : consumers()) {
    std::size_t taken = 0;
    std::set<std::string> unnamed;
    for (const auto& [key, by_value] : variations()) {
      for (const auto& [value, scenario] : by_value) {
        if (!consumer.takes(scenario)) {
          continue;
        }
        ++taken;
        if ((!key->field.words.empty() || key->departs(scenario)) &&
            !names(*consumer.accepts, *key, value)) {
          unnamed.insert(key->name + " = " + value);
        }
      }
    }
    CAPTURE(consumer.name, unnamed);
    CHECK(taken > 0);
    CHECK(unnamed.empty());
  }
}

/// Two words of a key, or for a key without words two empty ones.
struct Contrast {
  std::string key;
  std::string one;
  std::string other;

  auto operator<=>(const Contrast&) const = default;
};

/// For each contrast whose two sides `consumer` takes in some base, whether its answers ever
/// differ.
std::map<Contrast, bool> contrasts_of(const Consumer& consumer) {
  std::map<Contrast, bool> told_apart;
  for (const auto& [key, by_value] : variations()) {
    // These sections leave the system as it is. Patterns reach all others through the same matrix
    // as the plain engine, and many are alike by symmetry.
    if (key->name.starts_with("run.") || key->name.starts_with("observe.") ||
        (key->name == "traffic.pattern" && consumer.name != "plain")) {
      continue;
    }
    std::map<std::string, std::string> answers;
    for (const auto& [value, scenario] : by_value) {
      const std::string answer = consumer.takes(scenario) ? consumer.answer(scenario) : "";
      if (answer.empty()) {
        continue;
      }
      for (const auto& [earlier, its_answer] : answers) {
        told_apart[key->field.words.empty() ? Contrast{key->name}
                                            : Contrast{key->name, earlier, value}] |=
            answer != its_answer;
      }
      answers[value] = answer;
    }
  }
  return told_apart;
}

bool excuses(const Irrelevance& irrelevance, const std::string& name, const Contrast& contrast) {
  const auto covers = [](const Words& words, const std::string& word) {
    return words.empty() || contains(words, word);
  };
  return contains(irrelevance.keys, contrast.key) && covers(irrelevance.names, name) &&
         covers(irrelevance.values, contrast.one) && covers(irrelevance.values, contrast.other);
}

// A word that is named but not implemented is solved like some other word, which shows here.
TEST_CASE("Each value that is taken changes the answer, or is known to be irrelevant", "[long]") {
  std::set<const Irrelevance*> used;
  for (const Consumer& consumer : consumers()) {
    if (!consumer.answer) {
      continue;
    }
    for (const auto& entry : contrasts_of(consumer)) {
      const Contrast& contrast = entry.first;
      const auto excuse = std::ranges::find_if(irrelevances(), [&](const Irrelevance& each) {
        return excuses(each, consumer.name, contrast);
      });
      if (!entry.second && excuse == irrelevances().end()) {
        FAIL_CHECK(consumer.name << " ignores " << contrast.key << " " << contrast.one << " "
                                 << contrast.other);
      } else if (!entry.second) {
        used.insert(&*excuse);
      }
    }
  }
  for (const Irrelevance& irrelevance : irrelevances()) {
    INFO("no longer needed: " << irrelevance.why);
    CHECK(used.contains(&irrelevance));
  }
}

TEST_CASE("The vector engine has the plain one's counts for every value that it takes", "[long]") {
  for (const auto& [key, by_value] : variations()) {
    for (const auto& [value, scenario] : by_value) {
      if (!engine_obstacle(scenario, EngineKind::vector)) {
        INFO(describe(scenario));
        CHECK(short_run(scenario, EngineKind::vector) == short_run(scenario, EngineKind::plain));
      }
    }
  }
}

void check_exact_models(Scenario scenario) {
  // Of some thousand comparisons at this level, one in some hundred seeds would see a miss.
  scenario.run = {.confidence = 0.999999, .warmup = 200, .length = 2000};
  std::optional<Outcome> outcome;
  for (const Model& model : all_models()) {
    if (model.role != Model::Role::predicts || model.fit(scenario).degree != Fit::Degree::exact) {
      continue;
    }
    const Measurements predicted = model.solve(scenario).values;
    for (const Measure& measure : {Measure{Quantity::throughput}, Measure{Quantity::delay}}) {
      if (predicted.contains(measure)) {
        outcome = outcome ? outcome : simulate(scenario);
        INFO(model.name << ", " << measure.name() << "\n" << describe(scenario));
        const Estimate found = outcome->estimates.at(measure).value();
        CHECK(predicted.at(measure) == Approx(found.value).epsilon(1e-9).margin(*found.half_width));
      }
    }
  }
}

TEST_CASE("A model agrees with the simulator for every value at which it is exact", "[long]") {
  std::set<std::string> seen;
  for (const auto& [key, by_value] : variations()) {
    for (const auto& [value, scenario] : by_value) {
      if (!key->name.starts_with("run.") && seen.insert(describe(scenario)).second) {
        check_exact_models(scenario);
      }
    }
  }
}

}  // namespace
}  // namespace crosspoint::acceptance
