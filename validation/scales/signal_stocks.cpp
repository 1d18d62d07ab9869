#include "validation/scales/signal_stocks.hpp"

#include <fmt/format.h>

#include "support/lists.hpp"

namespace crosspoint {
namespace {

/// The visits per time unit to the states that send the signal, or else to those that take it.
double rate_of_signal(const Programs& programs, std::size_t signal, bool sent,
                      const Measurements& values) {
  double rate = 0;
  for (std::size_t program = 0; program < programs.all.size(); ++program) {
    for (std::size_t index = 0; const ProgramState& state : programs.all[program].states) {
      if (state.signal == signal && state.sends() == sent) {
        rate += values.at({Quantity::visit_rate, 0, 0, programs.label(program, index)});
      }
      ++index;
    }
  }
  return rate;
}

}  // namespace

std::optional<std::string> draining_signal(const Scenario& scenario, const Outcome& outcome) {
  const Programs& programs = scenario.processors.programs;
  // If all programs end, each round begins with a full stock.
  if (scenario.run.measures_start() || std::ranges::all_of(programs.all, &Program::ends)) {
    return std::nullopt;
  }
  const double time = static_cast<double>(outcome.length) * outcome.tick;
  for (std::size_t signal = 0; signal < programs.signals.size(); ++signal) {
    const auto rates = [&](bool sent) {
      return mapped(outcome.replications, [&](const Measurements& values) {
        return rate_of_signal(programs, signal, sent, values);
      });
    };
    std::vector<double> losses = rates(false);
    const double taken = estimate(losses, beyond_doubt).value;
    std::ranges::transform(losses, rates(true), losses.begin(), std::minus{});
    const Estimate loss = estimate(losses, 0.99);
    // The ends of the run can fall between a take and its send. A small loss shifts no interval.
    const double harmless = std::max(2 / time, taken * scenario.run.precision / 10);
    if (programs.signals[signal].initial > 0 &&
        loss.value > std::max(harmless, loss.half_width.value_or(0))) {
      return fmt::format("the initial {} of the signal {} are still being used up",
                         programs.signals[signal].initial, programs.signals[signal].name);
    }
  }
  return std::nullopt;
}

}  // namespace crosspoint
