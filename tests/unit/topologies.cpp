#include <set>

#include "tests/support/catch.hpp"
#include "topologies/cost.hpp"
#include "topologies/multistage.hpp"

namespace crosspoint {
namespace {

using enum Topology;
using Lines = std::vector<std::size_t>;

Shape square(Topology topology, std::size_t radix, std::size_t stages) {
  return {topology, std::vector(stages, SwitchSize{radix, radix})};
}

/// Whether every processor can reach the module of its own number at once.
bool passes_identity(const Multistage& wiring) {
  std::set<std::pair<std::size_t, std::size_t>> used;
  for (std::size_t port = 0; port < wiring.lines(0); ++port) {
    const Lines path = wiring.path(port, port);
    for (std::size_t level = 0; level < path.size(); ++level) {
      used.emplace(level, path[level]);
    }
  }
  return used.size() == wiring.lines(0) * (wiring.stages() + 1);
}

TEST_CASE("Each wiring moves the digits of a line as its definition says") {
  // From 0110 to 1011. Omega rotates left before each stage. The butterfly exchanges the lowest
  // digit with digits 3, 2 and 1 in turn. The baseline rotates the lowest 4, 3 and 2 digits right.
  CHECK(Multistage(square(omega, 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b1101, 0b1010, 0b0101, 0b1011});
  CHECK(Multistage(square(butterfly, 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b0111, 0b1110, 0b1011, 0b1011});
  CHECK(Multistage(square(baseline, 2, 4)).path(6, 11) ==
        Lines{0b0110, 0b0111, 0b1010, 0b1001, 0b1011});
  CHECK(passes_identity(Multistage(square(omega, 3, 3))));
  CHECK_FALSE(passes_identity(Multistage(square(baseline, 2, 3))));
}

TEST_CASE("Every path ends at its module, and its reply retraces it") {
  const Shape shape =
      GENERATE(square(omega, 2, 3), square(omega, 3, 2), square(butterfly, 2, 4),
               square(butterfly, 3, 3), square(baseline, 4, 3), Shape{shuffle, {{3, 2}, {3, 2}}},
               Shape{shuffle, {{2, 5}, {4, 1}, {3, 2}}}, Shape{crossbar, {{5, 7}}});
  const Multistage wiring(shape);
  const Multistage mirror = wiring.mirrored();
  const std::size_t stages = shape.stages();
  const std::size_t modules = shape.lines(stages);
  for (std::size_t pair = 0; pair < shape.lines(0) * modules; ++pair) {
    const Lines out = wiring.path(pair / modules, pair % modules);
    const Lines back = mirror.path(pair % modules, pair / modules);
    REQUIRE(out.back() == pair % modules);
    for (std::size_t stage = 1; stage <= stages; ++stage) {
      REQUIRE(back[stages + 1 - stage] == wiring.stage(stage).socket(out[stage - 1]));
    }
  }
}

TEST_CASE("Hardware is counted as in Table 4 of Bhuyan, Yang and Agrawal 1989") {
  const auto counts = [](const Shape& shape) {
    const Cost cost = hardware_cost(shape, false);
    return Lines{cost.crosspoints, cost.arbiters, cost.bus_load};
  };
  CHECK(counts({crossbar, {{16, 32}}}) == Lines{512, 32, 16});
  CHECK(counts({bus, {{16, 32}}, 4}) == Lines{192, 33, 48});
  // N log N arbiters, two for each switch of four crosspoints.
  CHECK(counts(square(omega, 2, 4)) == Lines{128, 64, 1});
}

}  // namespace
}  // namespace crosspoint
