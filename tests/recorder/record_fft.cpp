// Computes a 128-point FFT as eight cores would in shared memory, and prints every access that they
// make as a trace: data/examples/fft.csv. The cores run in turn here, each with a clock of its own
// that counts one cycle per access and per arithmetic operation, and they meet at a barrier after
// each pass.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>
#include <tuple>
#include <vector>

namespace {

using Sample = std::complex<float>;

constexpr std::size_t points = 128;
constexpr std::size_t cores = 8;

struct SharedMemory {
  std::array<Sample, points> signal;
  std::array<Sample, points / 2> twiddles;
};

class Machine {
 public:
  SharedMemory memory;

  Sample& access(std::size_t core, Sample& place) {
    const auto address = reinterpret_cast<char*>(&place) - reinterpret_cast<char*>(&memory);
    accesses_.emplace_back(clocks_.at(core)++, core, address);
    return place;
  }
  void compute(std::size_t core, std::size_t operations) { clocks_.at(core) += operations; }
  void barrier() { clocks_.fill(std::ranges::max(clocks_)); }

  void print_trace() {
    std::ranges::sort(accesses_);
    fmt::print("cycle,processor,address\n");
    for (const auto& [cycle, core, address] : accesses_) {
      fmt::print("{},{},{:#x}\n", cycle, core, address);
    }
  }

 private:
  std::array<std::size_t, cores> clocks_{};
  std::vector<std::tuple<std::size_t, std::size_t, std::ptrdiff_t>> accesses_;
};

Sample turn(std::size_t steps) {
  return std::polar(1.0F, 2 * std::numbers::pi_v<float> * static_cast<float>(steps) / points);
}

/// Decimation in frequency, in place. Each core takes a run of neighbouring butterflies.
void transform(Machine& machine) {
  SharedMemory& memory = machine.memory;
  for (std::size_t span = points / 2; span > 0; span /= 2) {
    for (std::size_t butterfly = 0; butterfly < points / 2; ++butterfly) {
      const std::size_t core = butterfly / (points / 2 / cores);
      const std::size_t upper = butterfly / span * 2 * span + butterfly % span;
      const Sample a = machine.access(core, memory.signal[upper]);
      const Sample b = machine.access(core, memory.signal[upper + span]);
      const Sample twiddle =
          machine.access(core, memory.twiddles[butterfly % span * (points / 2 / span)]);
      machine.compute(core, 10);
      machine.access(core, memory.signal[upper]) = a + b;
      machine.access(core, memory.signal[upper + span]) = (a - b) * twiddle;
    }
    machine.barrier();
  }
}

}  // namespace

int main() try {
  // A pure tone of frequency 1, whose energy must all end up at that index, bits reversed.
  Machine machine;
  for (std::size_t index = 0; index < points; ++index) {
    machine.memory.signal[index] = turn(index);
    machine.memory.twiddles[index / 2] = std::conj(turn(index / 2));
  }
  transform(machine);
  machine.print_trace();
  return std::abs(machine.memory.signal[points / 2] - Sample(points)) < 0.01F ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
