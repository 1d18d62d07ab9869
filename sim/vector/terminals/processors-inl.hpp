// All processors of all lanes. The head of each queue is kept in vectors, and the rest in Backlogs.
#if defined(CROSSPOINT_PROCESSORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PROCESSORS_INL
#undef CROSSPOINT_PROCESSORS_INL
#else
#define CROSSPOINT_PROCESSORS_INL
#endif

#include <algorithm>

#include "sim/measure/counts.hpp"
#include "sim/measure/details.hpp"
#include "sim/vector/terminals/backlogs-inl.hpp"
#include "sim/vector/terminals/issuers-inl.hpp"
#include "sim/vector/terminals/traits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ProcessorBank {
 public:
  /// Keeps references to `workload` and `traits`. It runs so many `replications`.
  ProcessorBank(const Workload& workload, const Traits& traits, std::size_t first_replication,
                std::size_t replications)
      : scenario_(&workload.scenario()),
        traits_(&traits),
        issuer_(workload, first_replication),
        count_(scenario_->processors.count),
        replications_(replications),
        stalls_(scenario_->processors.stalls()),
        retains_(scenario_->processors.retains()),
        has_messages_(scenario_->traffic.has_messages()),
        has_backlogs_(needs_backlogs(*scenario_)),
        same_cycle_(scenario_->network.slot_admission() == Admission::same_cycle ||
                    !scenario_->queue_adds_a_cycle()),
        queue_size_(std::min<std::size_t>(
            scenario_->processors.queued() ? scenario_->processors.queue : unbounded, INT32_MAX)),
        best_heads_(
            make_ports(scenario_->traffic.classes.size() > 1 ? count_ : 0, &Port::processor)),
        lengths_(count_),
        unanswered_(count_),
        running_(count_),
        bundled_(bundles_packets(*scenario_) ? count_ : 0),
        messages_(has_messages_ && scenario_->network.packets() ? count_ : 0),
        new_messages_(messages_.size()),
        by_processor_(scenario_->observe.processors ? count_ : 0) {
    for (std::size_t priority = 0; priority < scenario_->traffic.classes.size(); ++priority) {
      classes_.push_back({make_ports(count_, &Port::processor),
                          {has_backlogs_ ? count_ : 0, Workload::redraws(*scenario_)}});
    }
    hold_places(workload, first_replication);
  }

  /// An answer that comes after this lets a processor go on only in the next cycle.
  void begin_cycle() {
    const Vector most = splat(scenario_->processors.most_outstanding());
    for (std::size_t processor = 0; stalls_ && processor < count_; ++processor) {
      running_[processor].store(flag(less(unanswered_[processor].load(), most)));
    }
  }

  void generate(Cycle now) {
    const bool is_plain = issuer_.is_bernoulli() && !has_messages_ && classes_.size() == 1 &&
                          by_processor_.empty() && !scenario_->observe.path;
    issuer_.begin_cycle(now);
    if (is_plain) {
      generate<true>(now);
    } else {
      generate<false>(now);
    }
  }

  /// The next packet of each processor, for a fabric to take.
  Ports& offers() {
    Ports& heads = classes_.size() > 1 ? choose_heads() : classes_.front().heads;
    if (traits_->has_flits(Direction::requests)) {
      for (Port& head : heads) {
        head.flits.store(traits_->flits(head.processor.load(), head.birth.load(), head.is_present(),
                                        Direction::requests));
      }
    }
    for (std::size_t processor = 0; processor < bundled_.size(); ++processor) {
      Port& head = heads[processor];
      head.packets.store(hn::IfThenElseZero(
          head.is_present(),
          traits_->packets(splat(processor), head.birth.load(), head.is_present())));
    }
    return heads;
  }

  /// The fabric has taken so many packets, and has turned some back.
  void release(Vector taken, std::span<const Returned> returned) {
    if (bundled_.size() > 0) {
      release_bundles();
    }
    for (std::size_t processor = 0; processor < best_heads_.size(); ++processor) {
      const Port& offer = best_heads_[processor];
      for (std::size_t priority = 0; priority < classes_.size(); ++priority) {
        classes_[priority].heads[processor].present.store(
            offer.present.load(), hn::Eq(offer.priority.load(), splat(priority)));
      }
    }
    for (const auto& [lane, packet] : returned) {
      classes_[packet.priority].backlogs.push(packet.processor * lanes + lane,
                                              Request::to(packet.module, packet.birth));
      ++requeued_.lane[lane];
    }
    taken_.add(taken);
    for (std::size_t lane = 0; !retains_ && lane < lanes; ++lane) {
      lost_.lane[lane] += queued(lane);
    }
  }

  /// One request is complete. `place` names its processor and lane.
  HWY_INLINE void settle(Word place) { --unanswered_.words()[place]; }
  HWY_INLINE void settle(std::size_t processor, Mask where) {
    unanswered_[processor].store(minus(unanswered_[processor].load(), where));
  }

  void end_cycle(Cycle now) {
    for (; !held_places_.empty() && held_places_.back().until <= now; held_places_.pop_back()) {
      settle(static_cast<Word>(held_places_.back().processor));
    }
  }

  void note_occupancy() {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      occupancy_.lane[lane] += queued(lane);
    }
  }

  /// The packets that have been generated, less those that were lost here.
  std::uint64_t accepted(std::size_t lane) const {
    return generated_.lane[lane] - lost_.lane[lane];
  }

  void report(std::size_t lane, Counts& counts) const {
    counts.requests = requests_.lane[lane];
    counts.generated = generated_.lane[lane];
    counts.computing = running_cycles_.lane[lane] - (issuer_.thinks() ? counts.requests : 0);
    counts.requeued = requeued_.lane[lane];
    counts.lost += lost_.lane[lane];
    counts.lost_requests += has_messages_ ? refused_requests_.lane[lane] : lost_.lane[lane];
    counts.occupancy[0] = occupancy_.lane[lane];
    counts.queued = queued(lane);
    for (std::size_t processor = 0; retains_ && processor < count_; ++processor) {
      std::uint64_t length = bundled_.size() > 0 ? bundled_.words()[processor * lanes + lane] : 0;
      for (const Class& own : classes_) {
        length += own.heads[processor].present.lane[lane] +
                  (has_backlogs_ ? own.backlogs.length_at(processor * lanes + lane) : 0);
      }
      counts.longest_queue = std::max(counts.longest_queue, length);
    }
  }

  void report(std::size_t lane, Details& details) const {
    for (std::size_t priority = 0; priority < details.classes.size(); ++priority) {
      details.classes[priority].generated = classes_[priority].requests.real(lane);
    }
    for (std::size_t processor = 0; processor < by_processor_.size(); ++processor) {
      details.processors[processor].generated = by_processor_[processor].real(lane);
    }
    details.path.generated = on_path_.real(lane);
  }

 private:
  /// The queues of one priority class.
  struct Class {
    Ports heads;
    Backlogs backlogs;
    Total requests;
  };

  /// A processor's request of this cycle.
  struct Issue {
    Mask present;
    Vector module;
    Vector priority;
    Vector packets;
  };

  struct Message {
    Cell module;
    Cell priority;
    Cell packets;
  };

  /// A processor needs none if it keeps nothing, or only the one request of a circuit.
  static bool needs_backlogs(const Scenario& scenario) {
    const Processors& processors = scenario.processors;
    return processors.retains() &&
           (scenario.network.packets() || processors.most_outstanding() > 1);
  }

  /// Here a HeldPlace names its processor and lane together.
  void hold_places(const Workload& workload, std::size_t first_replication) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      for (const auto [until, processor] : workload.held_places(first_replication + lane)) {
        held_places_.push_back({until, processor * lanes + lane});
        ++unanswered_.words()[processor * lanes + lane];
      }
    }
    std::ranges::sort(held_places_, std::greater{}, &HeldPlace::until);
  }

  std::uint64_t queued(std::size_t lane) const {
    return accepted(lane) + requeued_.lane[lane] - taken_.lane[lane];
  }

  /// `IsPlain` leaves out what Bernoulli requests of one packet and one class do not need.
  template <bool IsPlain>
  HWY_NOINLINE void generate(Cycle now) {
    const Mask in_use = hn::FirstN(lane_tag, replications_);
    Vector running_count = zero();
    Vector requests = zero();
    Vector packets = zero();
    Vector refused = zero();
    Vector lost = zero();
    for (std::size_t processor = 0; processor < count_; ++processor) {
      const Mask running = stalls_ ? hn::And(in_use, positive(running_[processor].load())) : in_use;
      const Issue issue =
          IsPlain ? plain_issue(processor, running) : any_issue(processor, now, running);
      const Mask admitted = has_backlogs_ ? enqueue<IsPlain>(processor, issue, now)
                                          : put_at_head<IsPlain>(processor, issue, now);
      if (!IsPlain && bundled_.size() > 0) {
        bundled_[processor].store(
            hn::Add(bundled_[processor].load(), further(issue.packets, admitted)));
      }
      if (stalls_) {
        unanswered_[processor].store(plus(unanswered_[processor].load(), admitted));
      }
      running_count = plus(running_count, running);
      requests = plus(requests, issue.present);
      refused = plus(refused, hn::AndNot(admitted, issue.present));
      packets = hn::Add(packets, hn::IfThenElseZero(issue.present, issue.packets));
      lost = hn::Add(lost, hn::IfThenElseZero(hn::AndNot(admitted, issue.present), issue.packets));
    }
    for (Class& own : classes_) {
      own.backlogs.move(now, own.heads.data(), issuer_.requests());
    }
    add_further_packets(now);
    running_cycles_.add(running_count);
    requests_.add(requests);
    refused_requests_.add(refused);
    generated_.add(IsPlain ? requests : packets);
    lost_.add(IsPlain ? refused : lost);
  }

  HWY_INLINE Issue plain_issue(std::size_t processor, Mask running) const {
    const auto [present, module] = issuer_.requests().of(processor);
    return {hn::And(present, running), module, zero(), splat(1)};
  }

  HWY_INLINE Issue any_issue(std::size_t processor, Cycle now, Mask running) {
    const auto [present, module] = issuer_.step(processor, now, running);
    const Vector priority = traits_->priority(splat(processor), splat(now), present);
    for (std::size_t each = 0; classes_.size() > 1 && each < classes_.size(); ++each) {
      classes_[each].requests.add(hn::And(present, hn::Eq(priority, splat(each))));
    }
    if (!by_processor_.empty()) {
      by_processor_[processor].add(present);
    }
    if (const auto& path = scenario_->observe.path; path && path->processor == processor) {
      on_path_.add(hn::And(present, hn::Eq(module, splat(path->module))));
    }
    return {present, module, priority, traits_->packets(splat(processor), splat(now), present)};
  }

  template <bool IsPlain>
  static HWY_INLINE Mask in_class(Mask where, const Issue& issue, std::size_t priority) {
    return IsPlain ? where : hn::And(where, hn::Eq(issue.priority, splat(priority)));
  }

  /// Without backlogs a new request finds its processor empty, or takes the place of a lost one.
  template <bool IsPlain>
  HWY_INLINE Mask put_at_head(std::size_t processor, const Issue& issue, Cycle now) {
    for (std::size_t priority = 0; priority < (IsPlain ? 1 : classes_.size()); ++priority) {
      Port& head = classes_[priority].heads[processor];
      const Mask stays = retains_ ? head.is_present() : no_lane();
      head.present.store(flag(hn::Or(stays, in_class<IsPlain>(issue.present, issue, priority))));
      head.module.store(issue.module, hn::Not(stays));
      head.birth.store(splat(now), hn::Not(stays));
    }
    return issue.present;
  }

  /// Appends the request where it fits, and moves up the queues whose heads have left.
  template <bool IsPlain>
  HWY_INLINE Mask enqueue(std::size_t processor, const Issue& issue, Cycle now) {
    const std::span classes(classes_.data(), IsPlain ? 1 : classes_.size());
    Vector length = !IsPlain && bundled_.size() > 0 ? bundled_[processor].load() : zero();
    for (const Class& own : classes) {
      length = hn::Add(
          length, hn::Add(own.heads[processor].present.load(), own.backlogs.length(processor)));
    }
    const Vector known = same_cycle_ ? length : lengths_[processor].load();
    const Mask admitted =
        hn::AndNot(less(splat(queue_size_), hn::Add(known, issue.packets)), issue.present);
    lengths_[processor].store(hn::Add(length, hn::IfThenElseZero(admitted, issue.packets)));

    for (std::size_t priority = 0; priority < classes.size(); ++priority) {
      Port& head = classes[priority].heads[processor];
      Backlogs& backlogs = classes[priority].backlogs;
      const Mask enters = in_class<IsPlain>(admitted, issue, priority);
      const Mask stays = head.is_present();
      const Mask has_backlog = positive(backlogs.length(processor));
      const Mask is_filled = hn::Or(stays, has_backlog);
      head.present.store(flag(hn::Or(is_filled, enters)));
      head.module.store(issue.module, hn::Not(stays));
      head.birth.store(splat(now), hn::Not(stays));
      backlogs.plan(processor, hn::And(enters, is_filled), issue.module,
                    hn::AndNot(stays, has_backlog));
    }
    if (!IsPlain && !messages_.empty()) {
      messages_[processor].module.store(issue.module);
      messages_[processor].priority.store(issue.priority);
      messages_[processor].packets.store(issue.packets);
      new_messages_.append(places(processor), admitted);
    }
    return admitted;
  }

  /// enqueue() has taken the first packet of each request.
  void add_further_packets(Cycle now) {
    for (const Word place : new_messages_.take()) {
      const auto& [module, priority, packets] = messages_[place / lanes];
      const std::size_t lane = place % lanes;
      for (Word packet = 1; packet < packets.lane[lane]; ++packet) {
        classes_[priority.lane[lane]].backlogs.push(place, Request::to(module.lane[lane], now));
      }
    }
  }

  /// All but the first of the `packets`, in the lanes of `where`.
  static HWY_INLINE Vector further(Vector packets, Mask where) {
    return hn::IfThenElseZero(where, hn::Sub(packets, splat(1)));
  }

  /// Takes off the books the bundles that have left, or that are lost for want of a queue.
  void release_bundles() {
    const Ports& offers = classes_.size() > 1 ? best_heads_ : classes_.front().heads;
    Vector dropped = zero();
    for (std::size_t processor = 0; processor < bundled_.size(); ++processor) {
      const Vector packets = offers[processor].packets.load();
      const Mask refused = offers[processor].is_present();
      const Mask leaves = retains_ ? hn::AndNot(refused, positive(packets)) : positive(packets);
      bundled_[processor].store(hn::Sub(bundled_[processor].load(), further(packets, leaves)));
      dropped = plus(dropped, hn::And(refused, leaves));
    }
    refused_requests_.add(dropped);
  }

  Ports& choose_heads() {
    for (std::size_t processor = 0; processor < count_; ++processor) {
      Port& best = best_heads_[processor];
      best.present.store(zero());
      for (std::size_t priority = classes_.size(); priority-- > 0;) {
        const Port& head = classes_[priority].heads[processor];
        const Mask present = head.is_present();
        best.present.store(splat(1), present);
        best.module.store(head.module.load(), present);
        best.birth.store(head.birth.load(), present);
        best.priority.store(splat(priority), present);
      }
    }
    return best_heads_;
  }

  const Scenario* scenario_;
  const Traits* traits_;
  LaneIssuer issuer_;
  std::size_t count_;
  std::size_t replications_;  ///< The lanes beyond them issue nothing, and so cost little.
  bool stalls_;
  bool retains_;
  bool has_messages_;
  bool has_backlogs_;
  bool same_cycle_;  ///< Whether a new request finds the queue as it is, not as the cycle began.
  std::size_t queue_size_;

  std::vector<Class> classes_;
  Ports best_heads_;  ///< Of the highest class that has a packet; empty with only one class.
  CellRow lengths_;   ///< As they were when the cycle began.
  CellRow unanswered_;
  CellRow running_;
  /// Where a circuit carries a request whole, that is one entry of a queue. These count the packets
  /// that the entries leave out.
  CellRow bundled_;
  std::vector<HeldPlace> held_places_;
  std::vector<Message> messages_;  ///< Of this cycle.
  WorkList new_messages_;

  Total running_cycles_;
  Total requests_;
  Total refused_requests_;
  // These count packets.
  Total generated_;
  Total requeued_;
  Total taken_;
  Total lost_;
  Total occupancy_;
  // These count the requests that are observed.
  std::vector<Total> by_processor_;
  Total on_path_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
