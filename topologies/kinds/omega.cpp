#include "topologies/kinds/delta.hpp"

namespace crosspoint {

Topology omega_topology() {
  return {.name = "omega",
          .help = "An omega network has a perfect shuffle in front of each stage.",
          .keys = keys_of_square_stages(),
          .check = [](const Dimensions& sizes) { return check_square_stages(sizes, "omega"); },
          .shape = [](const Dimensions& sizes) { return square_stages(sizes, perfect_shuffle); },
          .digits = digits_of_radix};
}

}  // namespace crosspoint
