#include "scenario/switches.hpp"

namespace crosspoint {

const std::vector<SwitchKind>& SwitchKind::all() {
  static const std::vector<SwitchKind> kinds{
      {"blocking", "In a blocking switch it waits.", Refusal::stays},
      {"turn-back", "A turn-back switch returns it to its processor.", Refusal::returns_to_sender},
      {"rotating", "A rotating switch puts it at the tail of its queue.", Refusal::rotates},
      {"unbuffered", "An unbuffered switch drops it.", Refusal::is_lost, false},
      {.name = "virtual-channel",
       .help = "A virtual-channel router moves it flit by flit, and lets other channels pass it.",
       .refusal = Refusal::stays,
       .wormhole = true},
      {.name = "combining",
       .help = "A combining switch blocks, and merges the requests for the hot word in a queue.",
       .refusal = Refusal::stays,
       .combines = true},
  };
  return kinds;
}

const std::vector<Buffering>& Buffering::all() {
  const auto per_output = [](SwitchSize size) { return size.outputs; };
  const auto per_input = [](SwitchSize size) { return size.inputs; };
  const auto per_pair = [](SwitchSize size) { return size.inputs * size.outputs; };
  static const std::vector<Buffering> organisations{
      {"output", "An output queue can take several packets in a cycle.", false, per_output},
      {"input", "With input queues each output passes one.", true, per_input},
      {"virtual-output", "With virtual-output each input has a queue for each output.", true,
       per_pair, Control::allocator},
      {"shared-input", "With shared-input those queues share the slots of their input (DAMQ).",
       true, per_input, Control::allocator},
      {"shared", "With shared the output queues pool all their slots but one each.", false,
       per_output},
      {"crosspoint", "With crosspoint each pair of input and output has a buffer between them.",
       true, per_pair, Control::crosspoints},
  };
  return organisations;
}

const std::vector<Allocation>& Allocation::all() {
  static const std::vector<Allocation> allocators{
      {.name = "islip",
       .help = "In islip outputs grant and inputs accept, both in round-robin order.",
       .iterates = true,
       .by_rotation = true},
      {.name = "pim", .help = "In pim both choose at random.", .iterates = true, .by_chance = true},
      {.name = "separable",
       .help = "In separable the inputs choose first, in round-robin order.",
       .iterates = true,
       .by_rotation = true},
      {.name = "wavefront", .help = "A wavefront grants diagonal by diagonal."},
      {.name = "maximum-weight",
       .help = "With maximum-weight the matched queues are as long as possible in sum.",
       .by_chance = true,
       .weighs = true},
  };
  return allocators;
}

const std::vector<Arbitration>& Arbitration::all() {
  static const std::vector<Arbitration> policies{
      {.name = "random", .help = "A random arbiter takes any.", .by_chance = true},
      {.name = "round-robin",
       .help = "Round-robin takes the input after the last winner.",
       .by_rotation = true},
      {.name = "fixed-priority", .help = "Fixed priority takes the lowest input."},
      {.name = "oldest-first",
       .help = "Oldest-first takes the earliest request.",
       .by_age = true,
       .by_chance = true},
  };
  return policies;
}

}  // namespace crosspoint
