// Packet-switched buses or switches, with replies, as separate queues tied by one unknown: the
// throughput X of a processor. Its cycle is the think time, two crossings with their waits, and the
// service T with the wait of an M/D/1 queue that the other processors load:
//
//   1/X = think + 2 crossings + waits + T + rho T / (2 (1 - rho)),   rho = (N - 1) X T / M.
#include <complex>
#include <numbers>

#include "models/assumptions.hpp"
#include "models/buffered/stage_wait.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/boost_math.hpp"
#include "scenario/link_times.hpp"

namespace crosspoint {
namespace {

using Complex = std::complex<double>;

/// The root of z^B = (1 - p + pz)^N inside the unit circle that belongs to a B-th root of unity, by
/// Newton's method from 0.
Complex inner_root(Complex unity, double p, double sources_per_bus) {
  Complex z = 0;
  constexpr int most_steps = 100;
  for (int step = 0; step < most_steps; ++step) {
    const Complex image = unity * std::pow(1 - p + p * z, sources_per_bus);
    const Complex change = (z - image) / (1.0 - image * sources_per_bus * p / (1 - p + p * z));
    z -= change;
    if (std::abs(change) < 1e-14) {
      break;
    }
  }
  return z;
}

/// The mean wait of a slotted queue with B servers and Binomial(N, p) arrivals, from the generating
/// function of Q' = max(Q + A - B, 0). With a = N p and the inner roots z other than 1,
///
///   E[Q] = (a (a - p) - B (B - 1)) / (2 (B - a)) + sum of 1 / (1 - z).
double bus_wait(std::size_t buses, double sources, double p) {
  const auto servers = static_cast<double>(buses);
  if (servers >= sources || p == 0) {
    return 0;
  }
  const double arrivals = sources * p;
  double left_over =
      (arrivals * (arrivals - p) - servers * (servers - 1)) / (2 * (servers - arrivals));
  for (std::size_t k = 1; k < buses; ++k) {
    const Complex unity = std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(k) / servers);
    left_over += (1.0 / (1.0 - inner_root(unity, p, sources / servers))).real();
  }
  return std::max(left_over, 0.0) / arrivals;
}

/// The waits of a request and its reply for the lines between the stages, which together carry
/// `requests` per cycle each way. The wait for the line into a module is part of the wait at the
/// module, and a reply is alone on the line into its processor.
double waits_between_stages(const Shape& shape, double requests) {
  double waits = 0;
  for (std::size_t level = 1; level < shape.stages(); ++level) {
    const double rate = requests / static_cast<double>(shape.lines(level));
    waits += stage_wait(shape.switches[level - 1].inputs, rate) +
             stage_wait(shape.switches[level].outputs, rate);
  }
  return waits;
}

/// The packets per cycle that the network can carry each way.
double network_capacity(const Network& network, const Shape& shape) {
  double least = network.on_buses() ? static_cast<double>(network.buses) / 2 : HUGE_VAL;
  for (std::size_t level = 1; level < shape.stages(); ++level) {
    least = std::min(least, static_cast<double>(shape.lines(level)));
  }
  return least;
}

Prediction solve_packet_decomposition(const Scenario& scenario) {
  const auto processors = static_cast<double>(scenario.processors.count);
  const double think = scenario.processors.think->mean();
  const double service = scenario.memories.service_of(0).mean();
  const double module_work =
      (processors - 1) * service / static_cast<double>(scenario.module_count());
  const Network& network = scenario.network;
  const Shape shape = scenario.shape();
  const double unhindered =
      think + 2 * static_cast<double>(time_on_path(network, shape.stages())) + service;
  const auto cycle_at = [&](double throughput) {
    const double rho = throughput * module_work;
    const double waits = network.on_buses()
                             ? 2 * bus_wait(network.buses, processors, 2 * throughput)
                             : waits_between_stages(shape, throughput * processors);
    return unhindered + waits + rho * service / (2 * (1 - rho));
  };
  const double capacity =
      1 / std::max({unhindered, module_work, processors / network_capacity(network, shape)});
  const double throughput =
      increasing_root([&](double x) { return x - 1 / cycle_at(x); }, 0, capacity * (1 - 1e-12));

  Prediction result = predict_flow(scenario, throughput * processors);
  result.values[{Quantity::delay}] = 1 / throughput - think;
  result.values[{Quantity::processor_utilization}] = throughput * think;
  return result;
}

Accepts packet_decomposition_accepts() {
  const auto thinks = [](const Scenario& scenario) {
    const auto& think = scenario.processors.think;
    return think && think->mean() >= 1 && scenario.processors.most_outstanding() == 1;
  };
  const auto has_constant_service = [](const Scenario& scenario) {
    const auto& service = scenario.memories.service;
    return service.size() == 1 && service.front().kind == Time::Kind::constant;
  };
  Words topologies = delta_or_crossbar();
  topologies.emplace_back("bus");
  return {
      needs_random_traffic(),
      needs_words("network.topology", topologies, "buses, a crossbar or a multistage network"),
      needs([](const Scenario& s) { return s.network.replied(); }, "packet switching with replies"),
      needs(thinks, "one outstanding request, and a processors.think of 1 or more"),
      needs(has_constant_service, "one constant memories.service"),
      needs_pattern("uniform"),
      takes_packet_switches({"blocking"}, {"output"}),
      takes_work_conserving_arbiters(),
      takes_words("network.routing", {"tag"}),
      takes_keys({"network.link_delay", "network.replies", "processors.think",
                  "processors.outstanding", "memories.service"})};
}

}  // namespace

Model packet_decomposition_model() {
  return {.name = "packet-decomposition",
          .citation = "Bhuyan, Yang and Agrawal 1989, figure 11",
          .summary = "Packet-switched buses or switches, with replies and thinking processors.",
          .accepts = packet_decomposition_accepts(),
          .assess = always_approximate(
              "takes buses, links and modules as independent queues with fresh arrivals"),
          .solve = solve_packet_decomposition};
}

}  // namespace crosspoint
