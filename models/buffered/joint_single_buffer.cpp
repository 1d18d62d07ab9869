// One slot at each input of 2x2 switches, under uniform traffic. One Markov chain per stage follows
// a switch's two slots, with the outputs that their packets want, and the two slots behind it:
//
//     offers --> [slot] --+-----+--> [slot] --> leaves
//     offers --> [slot] --+-----+--> [slot] --> leaves
//
// So each slot lies in two chains. The one upstream tells how many packets are offered to it, and
// the one downstream whether its packet leaves, each by the slot's state. That state remembers the
// last cycle, because a packet that was refused is likely to be refused again.
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/assumptions.hpp"
#include "models/catalogue.hpp"
#include "models/numerics/fixed_point.hpp"

namespace crosspoint::joint_slots {
namespace {

struct Slot {
  enum Phase : std::uint8_t { idle, just_emptied, just_filled, blocked };
  static constexpr std::size_t states = 8;

  Phase phase = idle;
  bool is_awaited = false;  ///< Whether a packet that it has refused will be offered again.

  static Slot numbered(std::size_t number) {
    return {static_cast<Phase>(number / 2), number % 2 == 1};
  }
  std::size_t number() const { return 2 * std::size_t{phase} + (is_awaited ? 1 : 0); }
  bool is_full() const { return phase >= just_filled; }

  /// The slot a cycle later. Only a full one `leaves`.
  Slot next(bool leaves, std::size_t offers, Admission admission) const {
    if (offers > 0 && (!is_full() || (leaves && admission == Admission::same_cycle))) {
      return {just_filled, offers > 1};
    }
    const Phase if_it_stays = is_full() ? blocked : idle;
    return {leaves ? just_emptied : if_it_stays, offers > 0};
  }
};

/// A slot in front of the switch.
struct Input {
  static constexpr std::size_t states = 2 * Slot::states;

  Slot slot;
  std::size_t wanted = 0;  ///< The output that its packet needs; 0 if it is empty.

  static Input numbered(std::size_t number) { return {Slot::numbered(number / 2), number % 2}; }
  std::size_t number() const { return 2 * slot.number() + wanted; }
  bool wants(std::size_t output) const { return slot.is_full() && wanted == output; }
};

/// The state of one chain.
struct Switch {
  static constexpr std::size_t states = Input::states * Input::states * Slot::states * Slot::states;

  std::array<Input, 2> inputs;
  std::array<Slot, 2> outputs;

  static Switch numbered(std::size_t number) {
    const std::size_t behind = number / (Input::states * Input::states);
    return {{Input::numbered(number % Input::states),
             Input::numbered(number / Input::states % Input::states)},
            {Slot::numbered(behind % Slot::states), Slot::numbered(behind / Slot::states)}};
  }
  std::size_t number() const {
    const std::size_t behind = outputs[0].number() + Slot::states * outputs[1].number();
    return inputs[0].number() + Input::states * (inputs[1].number() + Input::states * behind);
  }
  std::size_t offers(std::size_t output) const {
    return (inputs[0].wants(output) ? 1 : 0) + (inputs[1].wants(output) ? 1 : 0);
  }
};

/// The probabilities of the outcomes 0, 1 and 2 for each state of a slot, as one chain finds them.
class Outcomes {
 public:
  void add(Slot slot, std::size_t outcome, double weight) {
    weights_[slot.number()][outcome] += weight;
    totals_[slot.number()] += weight;
  }
  /// In a state that the chain has not seen, the outcome is 0.
  double given(Slot slot, std::size_t outcome) const {
    const double total = totals_[slot.number()];
    const double if_unseen = outcome == 0 ? 1 : 0;
    return total > 0 ? weights_[slot.number()][outcome] / total : if_unseen;
  }
  double overall(std::size_t outcome) const {
    return std::transform_reduce(weights_.begin(), weights_.end(), 0.0, std::plus{},
                                 [outcome](const auto& weights) { return weights[outcome]; });
  }

 private:
  std::array<std::array<double, 3>, Slot::states> weights_{};
  std::array<double, Slot::states> totals_{};
};

/// The chain of one stage.
class StageChain {
 public:
  StageChain(const Scenario& scenario, bool is_first)
      : admission_(scenario.network.admission), is_first_(is_first) {
    probability_[0] = 1;
  }

  /// The offers to a slot behind the switch.
  const Outcomes& offers() const { return offers_; }
  /// For a slot in front of it, the outcome is 1 if a packet leaves.
  const Outcomes& departures() const { return departures_; }

  double occupancy() const {
    double full = 0;
    for (std::size_t number = 0; number < Switch::states; ++number) {
      full += Switch::numbered(number).inputs[0].slot.is_full() ? probability_[number] : 0;
    }
    return full;
  }

  /// One cycle. `behind` is null in the last stage. Returns the largest change.
  double step(const Outcomes& offered, const Outcomes* behind) {
    list_refills(offered);
    offers_ = departures_ = {};
    for (std::size_t number = 0; number < Switch::states; ++number) {
      if (probability_[number] > 0) {
        move_packets(Switch::numbered(number), probability_[number], behind);
      }
    }
    // A full step would let slots that refill a cycle late alternate for ever.
    constexpr double damped_step = 0.8;
    constexpr double negligible = 1e-200;
    double largest = 0;
    for (std::size_t number = 0; number < Switch::states; ++number) {
      const double change = std::exchange(next_[number], 0) - probability_[number];
      const double moved = probability_[number] + damped_step * change;
      probability_[number] = moved > negligible ? moved : 0;
      largest = std::max(largest, std::abs(change));
    }
    return largest;
  }

 private:
  struct Refill {
    Input input;
    double probability;
  };

  /// What becomes of an input, by its state and by whether its packet leaves.
  void list_refills(const Outcomes& offered) {
    for (std::size_t number = 0; number < Input::states; ++number) {
      for (const std::size_t leaves : {0U, 1U}) {
        refills_[number][leaves] = refills_of(Input::numbered(number), leaves == 1, offered);
      }
    }
  }

  std::vector<Refill> refills_of(Input input, bool leaves, const Outcomes& offered) const {
    std::array<double, Input::states> reached{};
    for (std::size_t offers = 0; offers <= 2; ++offers) {
      Slot slot = input.slot.next(leaves, offers, admission_);
      slot.is_awaited = slot.is_awaited && !is_first_;  // A processor loses what is refused.
      const std::size_t kept = slot.is_full() ? input.wanted : 0;
      for (const std::size_t drawn : {0U, 1U}) {
        reached[Input{slot, slot.phase == Slot::just_filled ? drawn : kept}.number()] +=
            offered.given(input.slot, offers) / 2;
      }
    }
    std::vector<Refill> refills;
    for (std::size_t number = 0; number < Input::states; ++number) {
      if (reached[number] > 0) {
        refills.push_back({Input::numbered(number), reached[number]});
      }
    }
    return refills;
  }

  /// Goes through the departures from the slots behind the switch. A module takes every packet.
  void move_packets(const Switch& state, double weight, const Outcomes* behind) {
    offers_.add(state.outputs[0], state.offers(0), weight);
    if (behind == nullptr) {
      grant(state, {}, {true, true}, weight);
      return;
    }
    for (const std::size_t upper : {0U, 1U}) {
      for (const std::size_t lower : {0U, 1U}) {
        const std::array outputs{state.outputs[0].next(upper == 1, state.offers(0), admission_),
                                 state.outputs[1].next(lower == 1, state.offers(1), admission_)};
        grant(state, outputs,
              {outputs[0].phase == Slot::just_filled, outputs[1].phase == Slot::just_filled},
              weight * behind->given(state.outputs[0], upper) *
                  behind->given(state.outputs[1], lower));
      }
    }
  }

  /// Each output that `takes` a packet gets one of those that want it.
  void grant(const Switch& state, std::array<Slot, 2> outputs, std::array<bool, 2> takes,
             double weight) {
    if (weight == 0) {
      return;
    }
    const auto& [upper, lower] = state.inputs;
    const std::array can_leave{upper.slot.is_full() && takes[upper.wanted],
                               lower.slot.is_full() && takes[lower.wanted]};
    if (can_leave[0] && lower.wants(upper.wanted)) {
      refill(state, outputs, {true, false}, weight / 2);
      refill(state, outputs, {false, true}, weight / 2);
    } else {
      refill(state, outputs, can_leave, weight);
    }
  }

  void refill(const Switch& state, std::array<Slot, 2> outputs, std::array<bool, 2> leaves,
              double weight) {
    departures_.add(state.inputs[0].slot, leaves[0] ? 1 : 0, weight);
    for (const Refill& upper : refills_[state.inputs[0].number()][leaves[0] ? 1 : 0]) {
      for (const Refill& lower : refills_[state.inputs[1].number()][leaves[1] ? 1 : 0]) {
        next_[Switch{{upper.input, lower.input}, outputs}.number()] +=
            weight * upper.probability * lower.probability;
      }
    }
  }

  Admission admission_;
  bool is_first_;
  std::vector<double> probability_ = std::vector<double>(Switch::states);
  std::vector<double> next_ = std::vector<double>(Switch::states);
  std::array<std::array<std::vector<Refill>, 2>, Input::states> refills_;
  Outcomes offers_;
  Outcomes departures_;
};

Outcomes offers_of_processor(double load) {
  Outcomes offers;
  for (std::size_t number = 0; number < Slot::states; ++number) {
    offers.add(Slot::numbered(number), 0, 1 - load);
    offers.add(Slot::numbered(number), 1, load);
  }
  return offers;
}

Prediction solve_slots(const Scenario& scenario) {
  const std::size_t stages = scenario.shape().stages();
  const double load = scenario.processors.load_of(0);
  const Outcomes from_processor = offers_of_processor(load);
  std::vector<StageChain> chains(stages, StageChain(scenario, false));
  chains.front() = StageChain(scenario, true);
  const auto sweep = [&] {
    double largest = 0;
    for (std::size_t stage = 0; stage < stages; ++stage) {
      largest = std::max(
          largest,
          chains[stage].step(stage == 0 ? from_processor : chains[stage - 1].offers(),
                             stage + 1 < stages ? &chains[stage + 1].departures() : nullptr));
    }
    // Changes shrink with the load, but the empty state's probability has its rounding error.
    return largest / std::max(load, 1e-6);
  };
  if (!iterate_to_fixed_point(sweep, {.tolerance = 1e-8})) {
    return {Prediction::Status::not_converged};
  }
  const auto ports = static_cast<double>(scenario.processors.count);
  NetworkTotals totals(stages);
  totals.delivered = ports * chains.back().departures().overall(1);
  for (std::size_t stage = 0; stage < stages; ++stage) {
    totals.occupancy[stage + 1] = ports * chains[stage].occupancy();
  }
  return predict(scenario, totals);
}

Accepts needs_single_slots() {
  return {needs_random_traffic(),
          needs_single_buffers(),
          needs_words("network.topology", delta_topologies(), "a multistage network"),
          needs(has_2x2_switches, "2x2 switches"),
          needs_pattern("uniform"),
          needs_one_load(),
          needs_random_arbiters(),
          needs_tag_routing("it keeps a refused packet's direction"),
          takes_packet_switches({"blocking"}, {"input"})};
}

}  // namespace
}  // namespace crosspoint::joint_slots

namespace crosspoint {

Model joint_single_buffer_model() {
  return {.name = "joint-single-buffer",
          .citation = "Crosspoint",
          .summary =
              "One slot at each input, as a Markov chain per 2x2 switch; a refused packet "
              "keeps its direction.",
          .accepts = joint_slots::needs_single_slots(),
          .assess = always_approximate(
              "ties switches together only by the last cycle of the slots between them"),
          .solve = joint_slots::solve_slots,
          .seconds = [](const Scenario& scenario) {
            return 4e-4 * std::pow(static_cast<double>(scenario.shape().stages()), 3);
          }};
}

}  // namespace crosspoint
