#include "scenario/booksim/translation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "scenario/booksim/networks.hpp"
#include "support/names.hpp"

namespace crosspoint::booksim {
namespace {

class Translator : LineWriter {
 public:
  explicit Translator(Configuration& configuration) : LineWriter(configuration) {}

  std::vector<Line> run() && {
    lines_ = translate_network(given_);
    buffers();
    pipeline();
    allocator("sw_allocator", "network.allocator", "network.iterations");
    allocator("vc_allocator", "network.channel_allocator", "network.channel_iterations");
    simulation();
    pattern();
    injection(packet_sizes());
    return std::move(lines_);
  }

 private:
  void copy_flag(std::string key, const std::string& name) {
    add(std::move(key), given_.whole(name) > 0, {name});
  }

  void buffers() {
    add("network.switch", std::string("virtual-channel"), {"router"});
    copy_whole("network.channels", "num_vcs");
    if (const std::int64_t all = given_.whole("buf_size"); all > 0) {
      add("network.buffer", all / std::max<std::int64_t>(given_.whole("num_vcs"), 1),
          {"buf_size", "num_vcs"});
    } else {
      copy_whole("network.buffer", "vc_buf_size");
    }
    copy_flag("network.wait_for_tail_credit", "wait_for_tail_credit");
    add("network.credit_delay", given_.whole("credit_delay") + 1, {"credit_delay"}, "plus 1");
  }

  void pipeline() {
    const std::string batched =
        "makes a stage of several cycles, which is a pipeline here; BookSim runs it in batches, so "
        "its results differ";
    copy_whole("network.routing_delay", "routing_delay");
    if (given_.whole("routing_delay") > 1) {
      given_.warn("routing_delay", batched);
    }
    const std::int64_t preparation = given_.whole("st_prepare_delay");
    const std::int64_t traversal = preparation + given_.whole("st_final_delay");
    add("network.switch_delay", traversal, {"st_prepare_delay", "st_final_delay"});
    if (traversal > 1) {
      given_.warn(preparation > 0 ? "st_prepare_delay" : "st_final_delay", batched);
    }
    copy_flag("network.speculative", "speculative");
    if (given_.whole("speculative") > 0) {
      for (const char* name :
           {"spec_check_elig", "spec_check_cred", "spec_mask_by_reqs", "spec_sw_allocator"}) {
        given_.require_default(name, "only BookSim's default speculation is modelled");
      }
    }
    copy_whole("network.input_speedup", "input_speedup");
    add("network.speedup", given_.number("internal_speedup"), {"internal_speedup"});
  }

  void allocator(const std::string& name, std::string key, std::string iterations_key) {
    const Call call(given_.text(name));
    std::map<std::string, std::string> known{{"islip", "islip"},
                                             {"separable_input_first", "separable"}};
    if (name == "sw_allocator") {
      known.insert({{"pim", "pim"}, {"wavefront", "wavefront"}});
    }
    // It differs from iSLIP only in putting speculative bids last.
    if (name == "vc_allocator" || given_.whole("speculative") <= 0) {
      known.insert({"separable_output_first", "islip"});
    }
    const bool is_separable = call.name.starts_with("separable");
    if (!known.contains(call.name)) {
      const auto names = mapped(known, [](const auto& entry) { return entry.first; });
      given_.refuse(name, "here it takes " + alternatives(names));
    } else if (is_separable && !call.arguments.empty() && call.arguments[0] != "round_robin") {
      given_.refuse(name, "its arbiters are round_robin");
    } else {
      add(std::move(key), known.at(call.name), {name});
      if (!is_separable && call.name != "wavefront" && !call.arguments.empty()) {
        add(std::move(iterations_key), given_.whole(name, call.arguments[0]), {name});
      }
    }
  }

  /// A host, such as GPGPU-Sim, embeds BookSim and injects packets of its own.
  bool is_hosted() {
    return given_.text("sim_type") == "gpgpusim" || given_.text("traffic") == "gpgpusim" ||
           given_.text("injection_process") == "gpgpu_injector" ||
           (given_.has_host_parameters() && !given_.is_given("traffic"));
  }

  void simulation() {
    const std::string type = given_.text("sim_type");
    if (type != "latency" && type != "throughput" && type != "gpgpusim") {
      given_.refuse("sim_type",
                    "it takes latency or throughput. processors.outstanding makes a "
                    "closed loop, as batch does");
    }
    if (given_.text("priority") != "class") {
      given_.require_default("priority", "the packets of one class are all equal");
    }
    if (given_.text("seed") == "time" || given_.whole("seed") < 0) {
      given_.warn("seed", "is left out; run.seed takes a number from 0 on");
    } else if (given_.is_given("seed")) {
      copy_whole("run.seed", "seed");
    }
    if (is_hosted()) {
      stand_in_for_host();
      return;
    }
    given_.require_default("subnets", "packets do not choose among parallel networks");
    given_.require_default("use_read_write",
                           "replies do not share the network of the requests; network.replies "
                           "gives them a second one");
  }

  void stand_in_for_host() {
    const std::string pattern = given_.text("traffic");
    given_.warn(
        fmt::format("a host simulator supplies this network's traffic; {} traffic among all nodes "
                    "stands in, with {} and {}",
                    pattern == "gpgpusim" ? "uniform" : pattern, given_.quote("injection_rate"),
                    given_.quote("packet_size")));
    for (const char* name : {"sim_type", "traffic", "injection_process"}) {
      if (given_.text(name).starts_with("gpgpu")) {
        given_.warn(name, "belongs to the host, and is left out");
      }
    }
    if (given_.whole("subnets") > 1) {
      given_.warn("subnets",
                  "is left out: the host spreads its kinds of packet over these networks, and the "
                  "scenario is one of them. network.replies adds a second for the replies");
    }
    if (given_.whole("use_read_write") > 0) {
      given_.warn("use_read_write", "is left out, since the host makes the replies");
    }
  }

  void pattern() {
    static const std::map<std::string, std::string> patterns{
        {"uniform", "uniform"},     {"gpgpusim", "uniform"},    {"bitcomp", "bit-complement"},
        {"bitrev", "bit-reversal"}, {"transpose", "transpose"}, {"shuffle", "shuffle"},
        {"tornado", "tornado"},     {"neighbor", "neighbour"},  {"randperm", "random-permutation"}};
    const Call call(given_.text("traffic"));
    const auto spots = call.arguments.empty() ? call.arguments : items_of(call.arguments[0]);
    if (call.name == "hotspot" && call.arguments.size() == 1 && spots.size() == 1) {
      add("traffic.pattern", std::string("hot-spot"), {"traffic"});
      add("traffic.fraction", std::int64_t{1}, {"traffic"});
      add("traffic.module", given_.whole("traffic", spots[0]), {"traffic"});
    } else if (patterns.contains(call.name)) {
      add("traffic.pattern", patterns.at(call.name), {"traffic"});
    } else {
      given_.refuse(
          "traffic",
          "it takes uniform, bitcomp, bitrev, transpose, shuffle, tornado, neighbor, randperm, or "
          "hotspot with one node. Import with traffic=uniform, and give other patterns as a "
          "matrix");
    }
    if (call.name == "tornado" || call.name == "neighbor") {
      given_.require_default("xr", "a router has one node");
      if (!call.arguments.empty() || given_.text("topology") == "anynet") {
        given_.refuse("traffic", "it takes its coordinates from the topology's own k and n");
      }
    }
    if (call.name == "randperm") {
      given_.warn("traffic", "becomes the permutation that run.seed draws, and not BookSim's");
    }
  }

  /// Gives the mean size.
  double packet_sizes() {
    const std::vector<std::string> sizes = items_of(given_.text("packet_size"));
    const std::vector<std::string> rates = items_of(given_.text("packet_size_rate"));
    std::map<std::int64_t, double> weights;
    double total = 0;
    for (std::size_t index = 0; index < sizes.size(); ++index) {
      const double rate =
          given_.number("packet_size_rate", rates[std::min(index, rates.size() - 1)]);
      weights[given_.whole("packet_size", sizes[index])] += rate;
      total += rate;
    }
    if (total <= 0) {
      given_.refuse("packet_size_rate", "some size needs a rate above 0");
    }
    if (weights.size() == 1) {
      add("traffic.request_flits", weights.begin()->first, {"packet_size"});
      return static_cast<double>(weights.begin()->first);
    }
    Value::List values;
    Value::List probabilities;
    double mean = 0;
    for (const auto& [size, weight] : weights) {
      values.push_back({size});
      probabilities.push_back({weight / total});
      mean += static_cast<double>(size) * weight / total;
    }
    add("traffic.request_flits",
        Value::Table{{"values", {values}}, {"probabilities", {probabilities}}},
        {"packet_size", "packet_size_rate"});
    return mean;
  }

  void injection(double mean_size) {
    const bool in_flits = given_.whole("injection_rate_uses_flits") > 0;
    const double load = given_.number("injection_rate") / (in_flits ? mean_size : 1);
    add("processors.load", load, {"injection_rate"},
        in_flits ? "in flits, over the mean packet_size" : "in packets");
    add("processors.queue", std::string("unbounded"), {}, "BookSim's sources lose nothing");
    const Call call(given_.text("injection_process"));
    if (call.name == "on_off") {
      bursts(call.arguments, load);
    } else if (call.name != "bernoulli" && call.name != "gpgpu_injector") {
      given_.refuse("injection_process", "it takes bernoulli or on_off");
    }
  }

  /// A source comes on with probability alpha, goes off with beta, and meanwhile injects with r1.
  /// The one that is negative follows from the others and the load.
  void bursts(const std::vector<std::string>& arguments, double load) {
    std::vector<std::string> sources{"injection_process"};
    const auto read = [&](std::size_t index, const char* name) {
      if (index < arguments.size()) {
        return given_.number("injection_process", arguments[index]);
      }
      sources.emplace_back(name);
      return given_.number(name);
    };
    const double alpha = read(0, "burst_alpha");
    const double beta = read(1, "burst_beta");
    const double rate = read(2, "burst_r1");
    if ((alpha < 0 ? 1 : 0) + (beta < 0 ? 1 : 0) + (rate < 0 ? 1 : 0) != 1) {
      given_.refuse("injection_process",
                    "exactly one of burst_alpha, burst_beta and burst_r1 must be negative");
      return;
    }
    add("traffic.burst", beta < 0 ? load / (alpha * (rate - load)) : 1 / beta, sources);
    add("traffic.idle", alpha < 0 ? (rate - load) / (beta * load) : 1 / alpha, sources);
  }
};

}  // namespace

std::vector<Line> translate(Configuration& configuration) {
  return Translator(configuration).run();
}

}  // namespace crosspoint::booksim
