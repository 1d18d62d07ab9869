#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

/// An inverse shuffle within each block of the last stage's switches.
std::size_t unshuffle_blocks(std::size_t line, Shape::StageInputs stage) {
  const auto [lines, radix, modules_ahead] = stage;
  const std::size_t block = modules_ahead * radix;
  const bool first_stage = modules_ahead == lines;
  return first_stage ? line
                     : line - line % block + line % radix * modules_ahead + line % block / radix;
}

}  // namespace

Topology baseline_topology() {
  return {.name = "baseline",
          .help = "A baseline network splits into smaller ones after each stage.",
          .keys = keys_of_square_stages(),
          .check = [](const Dimensions& sizes) { return check_square_stages(sizes, "baseline"); },
          .shape = [](const Dimensions& sizes) { return square_stages(sizes, unshuffle_blocks); },
          .digits = digits_of_radix};
}

}  // namespace crosspoint
