#include "scenario/switches.hpp"

namespace crosspoint {

const std::vector<SwitchKind>& SwitchKind::all() {
  static const std::vector<SwitchKind> kinds{
      {"blocking", "In a blocking switch it waits.", Refusal::stays},
      {"turn-back", "A turn-back switch returns it to its processor.", Refusal::returns_to_sender},
      {"rotating", "A rotating switch puts it at the tail of its queue.", Refusal::rotates},
      {"unbuffered", "An unbuffered switch drops it.", Refusal::is_lost, false},
  };
  return kinds;
}

const std::vector<Buffering>& Buffering::all() {
  static const std::vector<Buffering> organisations{
      {"output", "An output queue can take several packets in a cycle.", false,
       [](SwitchSize size) { return size.outputs; }},
      {"input", "With input queues each output passes one.", true,
       [](SwitchSize size) { return size.inputs; }},
  };
  return organisations;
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
