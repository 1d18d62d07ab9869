// Speed and memory of the crosspoint executable, side by side with its peers. Everything is
// measured from outside, over whole processes with all their statistics on. The tables replace
// those in the page, between its two marks.
//
//   bench-speed CROSSPOINT BOOKSIM CNSIM docs/reference/performance.md
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <functional>
#include <random>

#include "bench/peers.hpp"
#include "bench/process.hpp"
#include "sim/vector/vector_engine.hpp"
#include "support/text_file.hpp"

namespace {

using namespace crosspoint;
using namespace crosspoint::bench;

constexpr const char* avx2 = "--vector-target=AVX2";

Arguments operator+(Arguments first, const Arguments& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Arguments omega(int ports = 64) {
  return {fmt::format("processors.count={}", ports), "processors.load=0.5",
          "processors.queue=unbounded"};
}

Arguments booksim_system() {
  return omega() + Arguments{"network.topology=butterfly", "network.buffering=input",
                             "network.buffer=8",           "network.link_delay=3",
                             "network.credit_delay=2",     "network.arbiter=round-robin"};
}

Arguments virtual_outputs(int ports) {
  return omega(ports) + Arguments{"network.topology=crossbar", "network.buffering=virtual-output",
                                  "network.buffer=unbounded"};
}

Arguments circuit_crossbar() {
  return {"processors.count=64", "network.topology=crossbar", "network.switching=circuit"};
}

Arguments repeating_crossbar() {
  return circuit_crossbar() + Arguments{"processors.load=0.5", "processors.outstanding=1"};
}

Arguments whole_system() {
  return {"network.replies=true", "processors.outstanding=8", "processors.queue=0",
          "memories.service=2", "memories.latency=20"};
}

using Systems = std::vector<std::pair<const char*, Arguments>>;

Systems memory_systems() {
  const Arguments stalling{"processors.outstanding=8", "processors.queue=0"};
  return {
      {"Stalling at 8 outstanding requests", stalling},
      {"The same with geometric think times of mean 1.5",
       stalling + Arguments{"processors.load=", "processors.think={geometric=1.5}"}},
      {"A service of 2, at load 0.45", {"memories.service=2", "processors.load=0.45"}},
      {"A geometric service of mean 1.8", {"memories.service={geometric=1.8}"}},
      {"Bursts of 12 cycles in 20", {"traffic.burst=12", "traffic.idle=8"}},
      {"Streams in runs of 8, at load 0.4",
       {"traffic.pattern=stream", "traffic.run_length=8", "processors.load=0.4"}},
      {"`observe.processors`", {"observe.processors=true"}},
      {"`observe.modules`", {"observe.modules=true"}},
      {"`observe.links`", {"observe.links=true"}},
      {"Two priority classes", {"traffic.classes=[0.3,0.7]"}},
      {"Requests of 2 packets, at load 0.25", {"traffic.packets=2", "processors.load=0.25"}},
      {"Requests of 2 flits, at load 0.25", {"traffic.request_flits=2", "processors.load=0.25"}},
      {"Replies, 8 outstanding, a service of 2 and a latency of 20", whole_system()},
      {"Stages of 2×4, 4×4 and 8×4 switches, which have 320 queues in place of 384",
       {"network.topology=shuffle", "network.stages=[[2,4],[4,4],[8,4]]"}},
      {"Buffers of 64", {"network.buffer=64"}},
      {"Unbounded buffers", {"network.buffer=unbounded"}},
      {"Buffers of 64 and links of 40 cycles", {"network.buffer=64", "network.link_delay=40"}},
      {"One crossbar with output buffers", {"network.topology=crossbar"}},
      {"One crossbar with input buffers", {"network.topology=crossbar", "network.buffering=input"}},
  };
}

class Benchmark {
 public:
  Benchmark(std::string program, std::string booksim, std::string cnsim)
      : program_(std::move(program)), booksim_(std::move(booksim)), cnsim_(std::move(cnsim)) {}

  std::string run() {
    const std::string cpu = read_text_file("/proc/cpuinfo");
    const std::size_t name = cpu.find(": ", cpu.find("model name")) + 2;
    add("Measured on {} with {}, built by g++ {}.\n", cpu.substr(name, cpu.find('\n', name) - name),
        vector_target(), __VERSION__);
    against_booksim();
    routers();
    other_systems();
    whole_systems();
    parallel_queues();
    circuits();
    trace();
    against_simgrid();
    mempool();
    time_to_answer();
    sizes();
    return text_;
  }

 private:
  template <class... Values>
  void add(fmt::format_string<Values...> format, Values&&... values) {
    const std::string line = fmt::format(format, std::forward<Values>(values)...);
    text_ += line + '\n';
    fmt::print(stderr, "{}\n", line);
  }

  Usage simulate(const Arguments& settings, double length,
                 const std::string& option = "--engine=auto") const {
    return run_crosspoint(
        {program_, "run", "--threads=1", option == "--dry-run" ? "--format=table" : "--format=csv",
         "--models=none", option},
        settings + Arguments{"run.warmup=0", fmt::format("run.length={}", length)});
  }

  /// The cycles per CPU second, over all 16 replications.
  double rate(const Arguments& settings, double cycles,
              const std::string& option = "--engine=auto") const {
    return typical([&] { return 16 * cycles / simulate(settings, cycles, option).cpu_seconds; });
  }

  void against_booksim() {
    add_heading({"At load 0.5", "Cycles per CPU second", "BookSim 2", "Ratio"}, "Ratio with AVX2");
    const auto row = [&](const char* name, const Arguments& settings, double cycles, double peer) {
      const double own = rate(settings, cycles);
      add("| {} | {:.0f} | {:.0f} | {:.0f} |{}", name, own, peer, own / peer,
          avx2_cell(0, [&] { return rate(settings, cycles / 2, avx2) / peer; }));
      return own;
    };
    const double peer = booksim_omega_ =
        typical([&] { return booksim_rate(booksim_, 2, 6, 2500); });
    booksim_crossbar_ = typical([&] { return booksim_rate(booksim_, 64, 1, 5000); });
    base_ = row("64 ports, output buffers of 4", omega(), 150'000, peer);
    row("1,024 ports", omega(1024), 6000, booksim_rate(booksim_, 2, 10, 100));
    row("BookSim's own system, 64 ports", booksim_system(), 80'000, peer);
    circuit_base_ = row("A 64 × 64 circuit crossbar whose refused requests repeat",
                        repeating_crossbar(), 300'000, booksim_crossbar_);
    // Half of the 64 processors send in a cycle, over six stages.
    const double hops = cnsim_rate(cnsim_);
    add("\nThe 64-port network makes {:.0f} million packet hops per second, {:.0f} times CNSim's "
        "{:.1f} "
        "million.\n",
        base_ * 192e-6, base_ * 192 / hops, hops * 1e-6);
  }

  /// Both programs read the same file, and run in turn.
  void routers() {
    add("| Virtual-channel routers | Cycles per CPU second | BookSim 2 | Ratio "
        "|\n|---|---|---|---|");
    for (const auto& [name, parameters] :
         {std::pair{"A 4-ary 3-fly, 4 channels of 4 flits, packets of 4, 0.35 flits per cycle",
                    "k = 4; n = 3; num_vcs = 4; vc_buf_size = 4; packet_size = 4; "
                    "injection_rate = 0.35;"},
          std::pair{"A 32-port crossbar, 16 channels of 64 flits, load 0.4",
                    "k = 32; n = 1; num_vcs = 16; vc_buf_size = 64; injection_rate = 0.4;"},
          std::pair{"An 8 × 8 mesh, 4 channels of 4 flits, packets of 4, 0.25 flits per cycle",
                    "topology = mesh; routing_function = dor; k = 8; n = 2; num_vcs = 4; "
                    "vc_buf_size = 4; packet_size = 4; injection_rate = 0.25;"}}) {
      const Scratch theirs("router.cfg");
      const Scratch ours("router.toml");
      std::ofstream(theirs.path) << "topology = fly; routing_function = dest_tag; "
                                    "injection_rate_uses_flits = 1; warmup_periods = 1; "
                                    "sample_period = 2500; max_samples = 4; "
                                 << parameters;
      std::ofstream(ours.path) << run_crosspoint({program_, "import", theirs.path}, {}).output;
      const auto [own, peer] = typical_pair([&] {
        return std::pair(16 * 25'000 / simulate({}, 25'000, ours.path).cpu_seconds,
                         booksim_rate(booksim_, theirs.path));
      });
      add("| {} | {:.0f} | {:.0f} | {:.0f} |", name, own, peer, own / peer);
    }
    add("");
  }

  /// Measures five pairs of rates, and returns the one with the median ratio.
  static std::pair<double, double> typical_pair(const auto& measure) {
    std::array<std::pair<double, double>, 5> rates;
    std::ranges::generate(rates, measure);
    std::ranges::sort(rates, {}, [](const auto& pair) { return pair.first / pair.second; });
    return rates[rates.size() / 2];
  }

  void parallel_queues() {
    add("\n| A 32-port crossbar at load 0.9 | Times the cost of the 64-port network |\n|---|---|");
    for (const auto& [name, settings] :
         Systems{{"Virtual output queues and iSLIP", virtual_outputs(32)},
                 {"With 4 iterations", virtual_outputs(32) + Arguments{"network.iterations=4"}},
                 {"Wavefront", virtual_outputs(32) + Arguments{"network.allocator=wavefront"}},
                 {"Buffered crosspoints",
                  virtual_outputs(32) +
                      Arguments{"network.buffering=crosspoint", "network.buffer=1"}}}) {
      add("| {} | {:.1f} |", name, cost(settings + Arguments{"processors.load=0.9"}, omega()));
    }
  }

  /// Only a machine with something better has a column for AVX2.
  static bool compares_avx2() {
    return vector_target() != "AVX2" && std::ranges::count(vector_targets(), "AVX2") > 0;
  }

  static std::string avx2_cell(int decimals, const std::function<double()>& measure) {
    return compares_avx2() ? fmt::format(" {:.{}f} |", measure(), decimals) : "";
  }

  void add_heading(std::vector<std::string> columns, const std::string& avx2_column) {
    if (compares_avx2()) {
      columns.push_back(avx2_column);
    }
    add("| {} |\n|{}|", fmt::join(columns, " | "),
        fmt::join(std::vector<std::string>(columns.size(), "---"), "|"));
  }

  void add_cost_heading(const std::string& unit) {
    add_heading({"A change to " + unit, "Times its cost", "Times BookSim's rate"},
                "Share of the rate with AVX2");
  }

  void other_systems() {
    add("| A change to the 64-port network | Times its cost |\n|---|---|");
    for (const auto& [name, settings] :
         Systems{{"Rotating", {"network.switch=rotating"}},
                 {"Turn-back", {"network.switch=turn-back"}},
                 {"A hot spot of 1%", {"traffic.pattern=hot-spot", "traffic.fraction=0.01"}},
                 {"Radix 4", {"network.radix=4"}},
                 {"Radix 8", {"network.radix=8"}}}) {
      add("| {} | {:.2f} |", name, cost(omega() + settings, omega()));
    }
    add("| On the plain engine | {:.0f} |\n", base_ / rate(omega(), 3000, "--engine=plain"));
  }

  /// How many times the CPU time of `unit` a cycle of `settings` takes. The two run in turn, since
  /// the machine's speed drifts.
  double cost(const Arguments& settings, const Arguments& unit,
              const std::string& option = "--engine=auto") const {
    constexpr double cycles = 40'000;
    return typical([&] {
      return simulate(settings, cycles, option).cpu_seconds / simulate(unit, cycles).cpu_seconds;
    });
  }

  /// `unit` runs at `lead` times BookSim's rate on the network of `settings`.
  void compare(const char* name, const Arguments& settings, const Arguments& unit, double lead) {
    const double own = cost(settings, unit);
    add("| {} | {:.2f} | {:.0f} |{}", name, own, lead / own,
        avx2_cell(2, [&] { return 1 / cost(settings, settings, avx2); }));
  }

  void whole_systems() {
    add_cost_heading("the 64-port network");
    for (const auto& [name, settings] : memory_systems()) {
      const bool is_crossbar = settings.front() == "network.topology=crossbar";
      compare(name, omega() + settings, omega(),
              base_ / (is_crossbar ? booksim_crossbar_ : booksim_omega_));
    }
  }

  void circuits() {
    add("");
    add_cost_heading("the circuit crossbar");
    for (const auto& [name, settings] :
         Systems{{"A service of 2",
                  {"processors.load=0.5", "processors.outstanding=1", "memories.service=2"}},
                 {"Geometric think times of mean 1.5", {"processors.think={geometric=1.5}"}},
                 {"4 outstanding requests", {"processors.load=0.5", "processors.outstanding=4"}},
                 {"Requests of 2 packets",
                  {"processors.load=0.5", "processors.outstanding=1", "traffic.packets=2"}}}) {
      compare(name, circuit_crossbar() + settings, repeating_crossbar(),
              circuit_base_ / booksim_crossbar_);
    }
  }

  /// The 64-port network's requests, drawn here and read from a file.
  void trace() {
    constexpr int cycles = 10'000;
    const Scratch file("trace.csv");
    std::mt19937 generator(1);
    std::string rows;
    for (int place = 0; place < 64 * cycles; ++place) {
      rows += generator() % 2 == 0
                  ? fmt::format("{},{},{}\n", place / 64, place % 64, generator() % 64)
                  : "";
    }
    std::ofstream(file.path) << rows;
    const Arguments replay = omega() + Arguments{"processors.load=", "traffic.pattern=trace",
                                                 "traffic.file=" + file.path.string()};
    const double plain = rate(omega(), cycles, "--engine=plain");
    add("\nA trace of the 64-port network's requests replays at {:.2f} times the plain engine's "
        "rate, "
        "its reading included.\n"
        "With round-robin arbiters nothing in it is random, so it is replayed once, at {:.1f} "
        "times that rate.\n",
        rate(replay, cycles) / plain,
        rate(replay + Arguments{"network.arbiter=round-robin"}, cycles) / plain);
  }

  void against_simgrid() {
    add("| Asynchronous crossbar | Accesses per CPU second | SimGrid | Ratio |\n|---|---|---|---|");
    for (const int processors : {16, 1024}) {
      // Each of two replications runs for `work` time units of all processors together.
      const auto accesses = [&](const std::string& engine, double work) {
        const Usage usage = simulate(
            {"network.topology=crossbar", "network.timing=asynchronous",
             fmt::format("processors.count={}", processors), "processors.think={exponential=1}",
             "memories.service={exponential=1}", "run.replications=2"},
            work / processors, engine);
        return 2 * work * number_after("throughput,simulation,", usage.output) / usage.cpu_seconds;
      };
      const auto [own, peer] = typical_pair([&] {
        return std::pair(accesses("--engine=plain", 1e7), accesses("--engine=simgrid", 3e5));
      });
      add("| {} processors | {:.0f} | {:.0f} | {:.0f} |", processors, own, peer, own / peer);
    }
  }

  void mempool() {
    const std::string file = "data/examples/mempool.toml";
    add("\nAt load 0.3 a cycle of `{}` costs {:.0f} times one of the 64-port network. Its curve of "
        "ten loads "
        "takes {:.1f} s on two threads.",
        file, cost({"processors.load=0.3"}, omega(), file), typical([&] {
          return run_crosspoint({program_, "run", "--threads=2", file}, {}).seconds;
        }));
  }

  void time_to_answer() {
    const auto seconds = [&](const Arguments& settings) {
      return run_crosspoint({program_, "run", "--threads=2", "data/examples/switches.toml"},
                            settings)
          .seconds;
    };
    add("\nOn two threads `data/examples/switches.toml` takes {:.1f} s, and {:.0f} s at 1,024 "
        "ports.\n",
        typical([&] { return seconds({}); }), seconds({"processors.count=1024"}));
  }

  void sizes() {
    add("| At load 0.5 | Cycles | Peak MB | `--dry-run` says | Nanoseconds per queue, cycle and "
        "replication |\n|---|---|---|---|---|");
    const auto row = [&](const char* name, int stages, double cycles, const Arguments& changes) {
      const Arguments settings = omega(1 << stages) + changes;
      const Usage usage = simulate(settings, cycles);
      add("| {} | {} | {:.0f} | {:.0f} | {:.1f} |", name, cycles, usage.peak_megabytes,
          number_after("in about ", simulate(settings, cycles, "--dry-run").output),
          1e9 * usage.cpu_seconds / (16 * cycles * (stages << stages)));
    };
    row("1,024 ports", 10, 2000, {});
    row("1,024 ports", 10, 20'000, {});
    row("1,024 ports, overloaded at 1", 10, 5000, {"processors.load=1"});
    row("1,024 ports with replies, 8 outstanding, a service of 2 and a latency of 20", 10, 2000,
        whole_system());
    row("The same", 10, 20'000, whole_system());
    row("65,536 ports", 16, 250, {});
    const auto memory_row = [&](const char* name, const Arguments& settings, double cycles = 2000) {
      add("| {} | {} | {:.0f} | {:.0f} | |", name, cycles,
          simulate(settings, cycles).peak_megabytes,
          number_after("in about ", simulate(settings, cycles, "--dry-run").output));
    };
    memory_row("A crossbar of 1,024 ports with virtual output queues", virtual_outputs(1024));
    memory_row("A router of 260 ports with 6 channels of 64 flits",
               omega(260) + Arguments{"network.topology=crossbar", "network.switch=virtual-channel",
                                      "network.channels=6", "network.buffer=64"});
    memory_row("A mesh of 16,384 nodes, at load 0.01",
               omega(16'384) + Arguments{"network.topology=mesh", "processors.load=0.01"}, 300);
  }

  std::string program_;
  std::string booksim_;
  std::string cnsim_;
  std::string text_;
  double base_ = 0;
  double circuit_base_ = 0;
  double booksim_omega_ = 0;
  double booksim_crossbar_ = 0;
};

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5) {
    throw std::invalid_argument("usage: bench-speed CROSSPOINT BOOKSIM CNSIM PAGE\n");
  }
  const std::string mark = "<!-- bench-speed -->\n";
  std::string page = read_text_file(argv[4]);
  const std::size_t first = page.find(mark);
  const std::size_t last = page.rfind(mark);
  if (first == last) {
    throw std::invalid_argument("the page needs two lines " + mark);
  }
  page.replace(first, last - first, mark + Benchmark(argv[1], argv[2], argv[3]).run() + '\n');
  std::ofstream(argv[4]) << page;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
