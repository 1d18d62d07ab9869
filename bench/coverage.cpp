// How often the 95% intervals cover the truth, with warm-up and stopping left to the program. It
// fails if on some system more than 8% of the seeds miss without a warning.
//
//   bench-coverage [SEEDS [PART OF A NAME]]
#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "bench/known_systems.hpp"
#include "campaign/study.hpp"
#include "support/system/parallel.hpp"
#include "validation/experiment.hpp"

namespace {

using namespace crosspoint;

/// Shares of the seeds, in percent.
struct Coverage {
  double covered;
  double warned;
  double silently_missed;
};

Coverage coverage(const KnownSystem& system, std::size_t seeds) {
  const Scenario base = parse_study(system.scenario).points.front().scenario;
  std::atomic<std::size_t> covered = 0;
  std::atomic<std::size_t> warned = 0;
  std::atomic<std::size_t> silently_missed = 0;
  parallel_for(seeds, std::thread::hardware_concurrency(), [&](std::size_t index) {
    Scenario scenario = base;
    scenario.run.seed = index + 1;
    const Outcome outcome = simulate(scenario);
    const auto found = outcome.estimates.at(measure_named(system.measure));
    const double rounding = 1e-12 * system.truth;
    const bool covers =
        found && std::abs(found->value - system.truth) - rounding <= found->half_width;
    covered += covers ? 1 : 0;
    warned += outcome.warnings.empty() ? 0 : 1;
    silently_missed += !covers && outcome.warnings.empty() ? 1 : 0;
  });
  const auto percent = [&](std::size_t count) {
    return 100 * static_cast<double>(count) / static_cast<double>(seeds);
  };
  return {percent(covered), percent(warned), percent(silently_missed)};
}

}  // namespace

int main(int argc, char** argv) try {
  const std::size_t seeds = argc > 1 ? std::stoul(argv[1]) : 400;
  const std::string wanted = argc > 2 ? argv[2] : "";
  bool passed = true;
  for (const auto& [title, systems] : {std::pair{"Ordinary system", ordinary_systems()},
                                       std::pair{"Awkward system", awkward_systems()}}) {
    fmt::print("| {} | Measure | Covered | Warned | Missed without a warning |\n", title);
    fmt::print("|---|---|---|---|---|\n");
    for (const KnownSystem& system : systems) {
      if (system.name.find(wanted) != std::string::npos) {
        const Coverage found = coverage(system, seeds);
        fmt::print("| {} | `{}` | {:.1f}% | {:.1f}% | {:.1f}% |\n", system.name, system.measure,
                   found.covered, found.warned, found.silently_missed);
        std::fflush(stdout);
        passed = passed && found.silently_missed <= 8;
      }
    }
    fmt::print("\n");
  }
  return passed ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
