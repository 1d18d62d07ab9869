// How a campaign's time and memory grow with its points, its threads and its ranks.
//
//   bench-campaign CROSSPOINT [LAUNCHER ...]     such as: mpirun -n 2
#include <fmt/format.h>

#include "bench/process.hpp"

namespace {

using namespace crosspoint::bench;

/// With all models, a results file and CSV output. `length` sets the work of a point.
Usage campaign(Arguments command, std::size_t points, int threads, const std::string& length) {
  const Scratch file("campaign.h5");
  command.insert(command.end(),
                 {"run", "--format=csv", "-o", file.path, fmt::format("--threads={}", threads)});
  return run_crosspoint(command,
                        {"processors.count=8", "run.warmup=100", "run.length=" + length,
                         "sweep.processors.load={from=0.05,to=0.5,step=0.05}",
                         fmt::format("sweep.run.seed={{from=1,to={},step=1}}", points / 10)});
}

void report(const std::string& name, const Arguments& command, std::size_t points, int threads,
            const std::string& length) {
  double peak = 0;
  const double seconds = typical([&] {
    const Usage usage = campaign(command, points, threads, length);
    peak = std::max(peak, usage.peak_megabytes);
    return usage.seconds;
  });
  fmt::print("| {} | {} | {} | {:.2f} | {:.0f} |\n", points, length, name, seconds, peak);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) {
    throw std::invalid_argument("usage: bench-campaign CROSSPOINT [LAUNCHER ...]");
  }
  fmt::print("| Points | Cycles each | On | Seconds | Peak MB |\n|---|---|---|---|---|\n");
  report("1 thread", {argv[1]}, 1000, 1, "20000");
  report("2 threads", {argv[1]}, 1000, 2, "20000");
  report("1 thread", {argv[1]}, 1000, 1, "1000");
  report("2 threads", {argv[1]}, 1000, 2, "1000");
  report("2 threads", {argv[1]}, 10'000, 2, "1000");
  if (Arguments launched(argv + 2, argv + argc); !launched.empty()) {
    launched.emplace_back(argv[1]);
    report("ranks of 1 thread", launched, 1000, 1, "20000");
    report("ranks of 1 thread", launched, 10'000, 1, "1000");
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
