#pragma once

#include <unordered_map>
#include <vector>

#include "sim/clocked/packet_event.hpp"
#include "sim/clocked/paths.hpp"
#include "sim/clocked/terminals/issuer.hpp"
#include "sim/clocked/terminals/memory_module.hpp"
#include "sim/clocked/terminals/processor.hpp"
#include "sim/clocked/wait_buffers.hpp"
#include "sim/measure/counts.hpp"
#include "sim/measure/delay_histogram.hpp"
#include "sim/workload/address_streams.hpp"

namespace crosspoint {

/// The processors and modules of one replication, its clock, and the books on every request.
/// Interconnects move packets only through this.
class Terminals {
 public:
  /// `workload` must outlive it.
  Terminals(const Workload& workload, std::size_t replication);
  /// Its components point at its streams.
  Terminals(const Terminals&) = delete;
  Terminals& operator=(const Terminals&) = delete;
  ~Terminals();

  const Workload& workload() const { return *workload_; }
  const Scenario& scenario() const { return workload_->scenario(); }
  RandomStream stream(Purpose purpose) const {
    return {scenario().run.seed, replication_, purpose};
  }

  const Paths& paths() const { return paths_; }

  Cycle now() const { return now_; }
  void tick();
  /// For an empty system: passes up to `most` cycles in which nothing is issued, and says how many.
  Cycle skip_idle_cycles(Cycle most);
  /// Whether a trace has no more requests.
  bool exhausted() const { return issuer_->exhausted(); }

  std::vector<Processor>& processors() { return processors_; }
  std::vector<MemoryModule>& modules() { return modules_; }
  const std::vector<Processor>& processors() const { return processors_; }
  const std::vector<MemoryModule>& modules() const { return modules_; }

  /// The packets that the methods below take must be from here.
  PacketPool& pool() { return pool_; }
  WaitBuffers& wait_buffers() { return wait_buffers_; }

  /// A processor's next packet, as it would enter the network now. There must be one.
  Packet head_of(std::size_t processor) const {
    Packet packet = processors_[processor].head(now_);
    packet.flits = paths_.flits(packet, Direction::requests);
    return packet;
  }

  /// An answer that comes after this lets its processor go on only in the next cycle.
  void begin_cycle();
  /// Lets each processor that is not stalled compute and perhaps issue.
  void generate();
  void hand_to_module(Packet& packet) {
    report(Event::Kind::arrived, packet);
    modules_[packet.request.module].accept(packet, now_);
  }
  /// How long a module that begins to serve a packet now is held before the packet is needed.
  Cycle time_until_needed(const Packet& packet) const;
  /// Runs every module for a cycle. After memories.latency, a packet served becomes a reply or is
  /// complete.
  void serve();
  /// The packets that are in no queue: those that wait out the latency, or in a wait buffer.
  std::size_t set_aside() const { return pipelines_.size() + wait_buffers_.size(); }
  /// Turns a request into its reply.
  void turn_round(Packet& packet) const;

  /// Whether its request has other packets.
  bool is_one_of_several(const Packet& packet) const;
  void complete(Packet& packet);
  void lose(Packet& packet);
  void return_to_sender(Packet& packet);
  /// Where processors keep nothing, loses what the network has not taken.
  void drop_leftovers();

  /// `observer` must outlive this.
  void watch(Observer& observer) {
    observers_.push_back(&observer);
    switches_are_watched_ = switches_are_watched_ || observer.watches_switches();
  }
  bool is_watched() const { return !observers_.empty(); }
  bool switches_are_watched() const { return switches_are_watched_; }
  void report(Event::Kind kind, const Packet& packet, const Event::Place& place = {},
              Cycle duration = 0) const {
    if (is_watched()) [[unlikely]] {
      report_to_observers(kind, packet, place.stage, place.line, place.entering, duration);
    }
  }

  /// Null without programs or tasks.
  const ProgramRunner* programs() const { return programs_.get(); }
  Counts& counts() { return counts_; }
  const Counts& counts() const { return counts_; }
  const DelayHistogram& delays() const { return delays_; }
  /// The requests of each processor.
  const std::vector<double>& completed() const { return completed_; }

 private:
  /// It takes the place apart, so that a run without observers never builds one in memory.
  [[gnu::noinline]] void report_to_observers(Event::Kind kind, const Packet& packet,
                                             std::size_t stage, std::size_t line, bool entering,
                                             Cycle duration) const;
  std::size_t draw_for_request(const Time& time, std::size_t place) const;
  void admit(Issuer::Issue issue);
  void hold_modules();
  void answer(Packet& packet);
  void answer_task(const Packet& packet, Cycle waited);
  /// Whether this was the last open packet of its request.
  bool close(const Packet& packet);
  // These two are rare, and would make every call of complete() save more registers.
  [[gnu::noinline]] bool leaves_others_open(const Packet& packet);
  [[gnu::noinline]] void complete_merged(const Packet& carrier);

  const Workload* workload_;
  std::size_t replication_;
  RandomStream traffic_;
  RandomStream pacing_;
  RandomStream messages_;
  RandomStream service_;
  Paths paths_;
  Time priorities_;
  bool requests_are_alike_;  ///< One packet each, and of one class.
  Cycle last_cycle_;         ///< 1 if the cycle in which a packet is complete counts as delay.
  bool holds_modules_;
  std::unique_ptr<ProgramRunner> programs_;
  std::unique_ptr<Issuer> issuer_;
  std::optional<AddressStreams> streams_;

  PacketPool pool_;
  WaitBuffers wait_buffers_;
  std::vector<Processor> processors_;
  std::vector<MemoryModule> modules_;
  /// The packets still open of each request that has several.
  std::unordered_map<std::uint64_t, std::size_t> open_packets_;
  std::vector<HeldPlace> held_places_;
  /// The packets in the pipelines of all modules. These have one latency, so packets leave in the
  /// order in which they came.
  Fifo<Packet*> pipelines_;

  std::vector<Issuer::Issue> issues_;  ///< Of this cycle.

  Cycle now_ = 0;
  Counts counts_{.occupancy = {0}};
  DelayHistogram delays_;
  std::vector<double> completed_;
  std::vector<Observer*> observers_;
  bool switches_are_watched_ = false;
};

}  // namespace crosspoint
