#include "sim/deadlock.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/digraph.hpp"

namespace crosspoint {

void throw_if_deadlocked(const Wiring& wiring, const std::vector<Wait>& waits) {
  Digraph waits_for;
  for (const Wait& wait : waits) {
    waits_for.resize(std::max<std::size_t>({waits_for.size(), wait.buffer + 1, wait.wanted + 1}));
    waits_for[wait.buffer].push_back(wait.wanted);
  }
  if (const std::vector<std::uint32_t> cycle = find_cycle(waits_for); !cycle.empty()) {
    throw Deadlock(fmt::format(
        "the network deadlocked: packets wait for each other on a cycle of {} buffers, through {}",
        cycle.size(),
        wiring.name_of_link(std::ranges::find(waits, cycle.front(), &Wait::buffer)->link)));
  }
}

void DeadlockWatch::look(const Wiring& wiring, std::vector<Wait> waits) {
  std::ranges::sort(waits);
  std::vector<Wait> lasting;
  std::ranges::set_intersection(waits, earlier_, std::back_inserter(lasting));
  earlier_ = std::move(waits);
  throw_if_deadlocked(wiring, lasting);
}

}  // namespace crosspoint
