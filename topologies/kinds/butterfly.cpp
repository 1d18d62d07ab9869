#include "topologies/kinds/delta.hpp"

namespace crosspoint {
namespace {

/// The digit that the last stage chose changes places with the one worth `modules_ahead`.
std::size_t exchange_digits(std::size_t line, Shape::StageInputs stage) {
  const auto [lines, radix, weight] = stage;
  const std::size_t lowest = line % radix;
  const std::size_t other = line / weight % radix;
  const bool first_stage = weight == lines;
  return first_stage ? line : line - lowest - other * weight + other + lowest * weight;
}

}  // namespace

Topology butterfly_topology() {
  return {.name = "butterfly",
          .help = "A butterfly exchanges two digits of a link's number between stages.",
          .keys = keys_of_square_stages(),
          .check = [](const Dimensions& sizes) { return check_square_stages(sizes, "butterfly"); },
          .shape = [](const Dimensions& sizes) { return square_stages(sizes, exchange_digits); },
          .digits = digits_of_radix};
}

}  // namespace crosspoint
