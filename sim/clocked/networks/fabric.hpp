#pragma once

#include <optional>
#include <vector>

#include "sim/clocked/switches/refusal.hpp"
#include "sim/clocked/switches/switch.hpp"
#include "sim/clocked/terminals/terminals.hpp"

namespace crosspoint {

/// The packet switches of one direction: requests to the modules, or replies to the processors.
///
/// Every queue belongs to the output that fills it. With input buffering that is an output of the
/// stage before, so a column of straight links comes first to fill the first queues, and the last
/// stage fills latches that empty in the same cycle.
class Fabric {
 public:
  enum class Direction { requests, replies };

  /// Keeps a reference to `terminals`.
  Fabric(Terminals& terminals, Direction direction);
  Fabric(const Fabric&) = delete;
  Fabric& operator=(const Fabric&) = delete;

  void run_cycle();

  /// Columns count from the senders; the first `stages` of them hold the queues of the stages.
  std::size_t columns() const { return columns_.size(); }
  std::size_t packets_in(std::size_t column) const { return columns_[column].packets; }
  std::vector<std::size_t> queue_lengths(std::size_t column) const;

 private:
  /// A queue that feeds a switch or a receiver. Without an output, it is a sender's.
  struct Feeder {
    Switch::Output* output = nullptr;
    Cycle free_at = 0;  ///< When its link can take the next packet.
  };

  struct Column {
    const Stage* wiring;
    std::size_t stage;
    std::size_t first_switch;  ///< Its switches and feeders are numbered on from these, which
    std::size_t first_feeder;  ///< gives each its place in the random streams.
    Cycle credit_delay;
    std::vector<Switch> switches;
    std::size_t packets = 0;
  };

  struct Credit {
    Cycle due;
    Switch::Output* output;
  };

  void add_column(const Stage& wiring, std::size_t stage, OutputRules rules, Cycle credit_delay);
  void run_switch(std::size_t column, std::size_t index);
  std::size_t route(const Column& column, std::size_t index, std::size_t input,
                    const Packet& packet) const;
  void hand_over();

  /// Level l feeds column l, and the last level the receivers.
  std::optional<Packet> head(std::size_t level, std::size_t line) const;
  void send_head(std::size_t level, std::size_t line);
  void release_head(std::size_t level, std::size_t line);
  void refuse_head(std::size_t level, std::size_t line, const Packet& packet, Event::Place place);

  Terminals* terminals_;
  const Network* network_;
  bool carries_replies_;
  Refusal refusal_inside_;
  Refusal refusal_at_sender_;
  RandomStream arbitration_;
  RandomStream routing_;

  std::optional<Stage> entry_links_;
  std::vector<Column> columns_;
  std::vector<std::vector<Feeder>> levels_;
  Fifo<Credit> credits_;  ///< Freed slots, on their way upstream.
  std::vector<Bid> bids_;
  std::vector<Packet> returns_;
};

}  // namespace crosspoint
