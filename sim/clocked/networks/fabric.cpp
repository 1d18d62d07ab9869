#include "sim/clocked/networks/fabric.hpp"

namespace crosspoint {

Fabric::Fabric(Terminals& terminals, Direction direction)
    : terminals_(&terminals),
      network_(&terminals.scenario().network),
      carries_replies_(direction == Direction::replies),
      refusal_inside_(refusal_inside(terminals.scenario(), carries_replies_)),
      refusal_at_sender_(carries_replies_ ? at_sender(refusal_inside_)
                                          : refusal_at_processor(terminals.scenario())),
      arbitration_(
          terminals.stream(carries_replies_ ? Purpose::reply_arbitration : Purpose::arbitration)),
      routing_(terminals.stream(Purpose::routing)) {
  const Multistage& wiring =
      carries_replies_ ? terminals.workload().reply_wiring() : terminals.workload().wiring();
  const bool at_inputs = network_->input_buffered();
  const auto transfer = static_cast<Cycle>(network_->transfer_cycles());
  const OutputRules to_queue{network_->slots(), static_cast<Cycle>(network_->hop_time()),
                             at_inputs ? transfer : 0};
  const auto credit_delay = static_cast<Cycle>(
      network_->slot_admission() == Admission::same_cycle ? 0 : network_->credit_delay);

  levels_.emplace_back(wiring.lines(0));
  if (at_inputs) {
    const std::size_t receivers =
        carries_replies_ ? terminals.processors().size() : terminals.modules().size();
    add_column(entry_links_.emplace(Stage::straight(wiring.lines(0), receivers)), 0, to_queue,
               credit_delay);
  }
  for (std::size_t stage = 1; stage <= wiring.stages(); ++stage) {
    if (at_inputs && stage == wiring.stages()) {
      add_column(wiring.stage(stage), stage, {1, 0, transfer}, 0);
    } else {
      add_column(wiring.stage(stage), stage, to_queue, credit_delay);
    }
  }
}

void Fabric::add_column(const Stage& wiring, std::size_t stage, OutputRules rules,
                        Cycle credit_delay) {
  Column column{&wiring,
                stage,
                0,
                0,
                credit_delay,
                std::vector(wiring.switches(), Switch(wiring.size(), network_->arbiter, rules))};
  if (!columns_.empty()) {
    column.first_switch = columns_.back().first_switch + columns_.back().switches.size();
    column.first_feeder = columns_.back().first_feeder + columns_.back().wiring->lines_in();
  }
  std::vector<Switch>& switches = columns_.emplace_back(std::move(column)).switches;
  std::vector<Feeder>& level = levels_.emplace_back();
  for (std::size_t line = 0; line < wiring.lines_out(); ++line) {
    level.push_back({&switches[wiring.switch_of(line)].output(wiring.output_of(line))});
  }
}

void Fabric::run_cycle() {
  while (!credits_.empty() && credits_.front().due <= terminals_->now()) {
    ++credits_.pop().output->credits;
  }
  if (!entry_links_) {
    hand_over();
  }
  // From last to first, so that no packet moves twice and freed slots can ripple upstream.
  for (std::size_t column = columns_.size(); column-- > 0;) {
    for (std::size_t index = 0; index < columns_[column].switches.size(); ++index) {
      run_switch(column, index);
    }
  }
  if (entry_links_) {
    hand_over();
  }
  for (const Packet& packet : returns_) {
    terminals_->return_to_sender(packet);
  }
  returns_.clear();
}

void Fabric::run_switch(std::size_t column, std::size_t index) {
  Column& here = columns_[column];
  const Stage& wiring = *here.wiring;
  const Cycle now = terminals_->now();
  bids_.clear();
  for (std::size_t input = 0; input < wiring.size().inputs; ++input) {
    if (const auto packet = head(column, wiring.feeder(index, input))) {
      bids_.push_back({*packet, input, route(here, index, input, *packet)});
    }
  }
  terminals_->counts().attempts += column == 0 && !carries_replies_ ? bids_.size() : 0;
  here.switches[index].admit(bids_, now, [&](std::span<Bid> rivals) {
    // Two inputs need only a coin, which the vector engine can toss 64 at a time.
    const bool pair = wiring.size().inputs == 2;
    const std::size_t first = pair && arbitration_.coin(now, here.first_switch + index) ? 1 : 0;
    for (Bid& bid : rivals) {
      const std::size_t place =
          places_of_coins + here.first_feeder + wiring.feeder(index, bid.input);
      bid.lot =
          pair ? static_cast<std::uint32_t>(bid.input ^ first) : arbitration_.draw(now, place)[0];
    }
  });
  for (const Bid& bid : bids_) {
    const Event::Place place{here.stage, wiring.line(index, bid.output)};
    if (bid.granted) {
      ++here.packets;
      send_head(column, wiring.feeder(index, bid.input));
      terminals_->report(Event::Kind::moved, bid.packet, place,
                         static_cast<Cycle>(network_->transfer_cycles()));
    } else {
      refuse_head(column, wiring.feeder(index, bid.input), bid.packet, place);
    }
  }
}

std::size_t Fabric::route(const Column& column, std::size_t index, std::size_t input,
                          const Packet& packet) const {
  if (network_->routing == Routing::tag || carries_replies_ || column.stage == 0) {
    return column.wiring->route(packet.destination());
  }
  const std::uint32_t word = routing_.draw(terminals_->now(), column.first_switch + index)[input];
  const Chance upper =
      terminals_->workload().upper_chance(column.stage - 1, column.wiring->feeder(index, input));
  return upper.happens(word) ? 0 : 1;
}

void Fabric::hand_over() {
  const std::size_t last = columns_.size();
  for (std::size_t line = 0; line < levels_[last].size(); ++line) {
    auto packet = head(last, line);
    if (!packet) {
      continue;
    }
    if (carries_replies_) {
      send_head(last, line);
      terminals_->complete(*packet);
    } else if (terminals_->modules()[line].has_room()) {
      send_head(last, line);
      packet->request.module = static_cast<std::uint32_t>(line);  // Renewal routing may stray.
      terminals_->hand_to_module(*packet);
    } else {
      refuse_head(last, line, *packet, {columns_.back().stage + 1, line});
    }
  }
}

std::optional<Packet> Fabric::head(std::size_t level, std::size_t line) const {
  const Cycle now = terminals_->now();
  const Feeder& feeder = levels_[level][line];
  if (feeder.free_at > now) {
    return std::nullopt;
  }
  if (level == 0 && !carries_replies_) {
    return terminals_->processors()[line].head(now);
  }
  const Packet* packet =
      level == 0 ? terminals_->modules()[line].replies().head(now) : feeder.output->queue.head(now);
  return packet == nullptr ? std::nullopt : std::optional(*packet);
}

void Fabric::send_head(std::size_t level, std::size_t line) {
  release_head(level, line);
  levels_[level][line].free_at =
      terminals_->now() + static_cast<Cycle>(network_->transfer_cycles());
}

void Fabric::release_head(std::size_t level, std::size_t line) {
  const Cycle now = terminals_->now();
  if (Switch::Output* output = levels_[level][line].output) {
    Column& owner = columns_[level - 1];
    output->queue.pop(now);
    --owner.packets;
    if (owner.credit_delay == 0) {
      ++output->credits;
    } else {
      credits_.push({now + owner.credit_delay, output});
    }
  } else if (carries_replies_) {
    terminals_->modules()[line].replies().pop(now);
  } else {
    terminals_->processors()[line].release_head();
  }
}

void Fabric::refuse_head(std::size_t level, std::size_t line, const Packet& packet,
                         Event::Place place) {
  terminals_->report(Event::Kind::refused, packet, place);
  switch (level == 0 ? refusal_at_sender_ : refusal_inside_) {
    case Refusal::stays:
      break;
    case Refusal::rotates: {
      PacketQueue& queue = levels_[level][line].output->queue;
      queue.push_present(queue.pop(terminals_->now()), terminals_->now());
      break;
    }
    case Refusal::returns_to_sender:
      release_head(level, line);
      returns_.push_back(packet);
      break;
    case Refusal::is_lost:
      release_head(level, line);
      terminals_->lose(packet);
  }
}

std::vector<std::size_t> Fabric::queue_lengths(std::size_t column) const {
  std::vector<std::size_t> lengths;
  for (const Feeder& feeder : levels_[column + 1]) {
    lengths.push_back(feeder.output->queue.size());
  }
  return lengths;
}

}  // namespace crosspoint
