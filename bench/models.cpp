// How long the joint-switch model takes, with buffers of 4 at load 0.7.
//
//   bench-models
#include <fmt/format.h>

#include <chrono>
#include <random>

#include "bench/process.hpp"
#include "campaign/study.hpp"
#include "models/catalogue.hpp"

namespace {

using namespace crosspoint;

Scenario uniform(std::size_t ports) {
  return parse_study(fmt::format("processors = {{ count = {}, load = 0.7 }}", ports))
      .points[0]
      .scenario;
}

/// No two queues are alike. The higher the `skew`, the more a few pairs and modules weigh.
Scenario random_matrix(double skew) {
  std::mt19937 generator(1);
  const auto weight = [&] { return std::pow(static_cast<double>(generator() % 1000 + 1), skew); };
  TrafficMatrix::Row popularity(64);
  std::ranges::generate(popularity, weight);
  std::vector rows(64, popularity);
  for (auto& row : rows) {
    std::ranges::transform(row, row.begin(), [&](double own) { return own * weight(); });
  }
  Scenario scenario = uniform(64);
  scenario.traffic.pattern = "matrix";
  scenario.traffic.matrix = std::make_shared<TrafficMatrix>(TrafficMatrix::from_rows(rows));
  return scenario;
}

void report(const std::string& name, const Scenario& scenario) {
  const double seconds = bench::typical([&] {
    const auto start = std::chrono::steady_clock::now();
    if (model_named("joint-switch").solve(scenario).values.empty()) {
      throw std::runtime_error(name + " was not solved");
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  });
  fmt::print("| {} | {:.2f} |\n", name, seconds);
}

}  // namespace

int main() try {
  fmt::print("| Traffic | Seconds |\n|---|---|\n");
  report("Uniform, 1,024 ports", uniform(1024));
  report("Uniform, 65,536 ports", uniform(65536));
  report("A mild random matrix, 64 ports", random_matrix(0.25));
  report("A skewed random matrix, 64 ports", random_matrix(4));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
