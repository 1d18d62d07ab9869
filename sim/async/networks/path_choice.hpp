#pragma once

#include "sim/async/event_engine.hpp"

namespace crosspoint {

/// The link on which a job that came by `from` leaves its switch, as network.path_choice says. An
/// adaptive switch takes the one with the highest `score(link)`.
std::size_t choose_link(const Scenario& scenario, const Wiring& wiring, std::size_t from,
                        const Job& job, Sampler& random, auto score) {
  const PathChoice choice = scenario.network.path_choice;
  const auto draw = [&](std::uint32_t node) {
    return is_drawn(choice)
               ? random.word()
               : fixed_draw(choice, job.processor, scenario.processors.count, job.module, node);
  };
  const std::size_t destination = job.is_reply ? job.processor : job.module;
  return choice == PathChoice::adaptive ? wiring.best_link(from, destination, draw, score)
                                        : wiring.next_link(from, destination, draw);
}

}  // namespace crosspoint
