// All memory modules of all lanes: their queues, their service, their latency and their replies.
#if defined(CROSSPOINT_MODULES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_MODULES_INL
#undef CROSSPOINT_MODULES_INL
#else
#define CROSSPOINT_MODULES_INL
#endif

#include <algorithm>

#include "sim/measure/counts.hpp"
#include "sim/measure/details.hpp"
#include "sim/vector/pool/delay_line-inl.hpp"
#include "sim/vector/terminals/prompt_replies-inl.hpp"
#include "sim/vector/terminals/traits-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class ModuleBank {
 public:
  /// Keeps references to `scenario`, `traits` and `pool`. Packets come in at so many `ports`.
  ModuleBank(const Scenario& scenario, const Traits& traits, LanePool& pool, std::size_t ports,
             std::size_t first_replication)
      : scenario_(&scenario),
        traits_(&traits),
        pool_(&pool),
        queues_(modules_queue(scenario)),
        takes_bundles_(bundles_packets(scenario)),
        replied_(scenario.network.replied()),
        is_prompt_(PromptReplies::suits(scenario)),
        holds_packets_(!is_prompt_ && (queues_ || replied_ || scenario.memories.latency > 0)),
        durations_(scenario.run.seed, first_replication, Purpose::service),
        modules_(holds_packets_ ? ports : 0),
        waiting_(pool, queues_ ? ports : 0, scenario.traffic.classes.size()),
        pipelines_(static_cast<std::size_t>(scenario.memories.latency), modules_.size()),
        replies_(pool, replied_ ? modules_.size() : 0, scenario.traffic.classes.size()),
        prompt_replies_(is_prompt_ ? ports : 0),
        answers_(make_ports(is_prompt_ ? ports : modules_.size(), &Port::module)),
        room_(queues_ || replied_ ? ports : 0),
        left_over_(scenario.network.has_wires() ? room_.size() : 0),
        chosen_(modules_.size()),
        observed_(scenario.observe.modules ? ports : 0) {
    // Thousands of modules that each have a time of their own get small tables.
    const int table_bits = scenario.memories.service.size() > 256 ? 5 : 10;
    for (const Time& service : scenario.memories.service) {
      services_.emplace_back(service, table_bits);
    }
  }

  /// 1 where a module can take a packet; null if all always can. It is asked once in each cycle.
  const CellRow* room() {
    const std::size_t most = scenario_->memories.queue;
    if (room_.size() == 0 || most == unbounded) {
      return nullptr;
    }
    for (std::size_t index = 0; index < room_.size(); ++index) {
      Vector replies = replies_at(index);
      if (left_over_.size() > 0) {
        const Vector earlier = left_over_[index].load();
        left_over_[index].store(std::exchange(replies, earlier));
      }
      room_[index].store(flag(less(hn::Add(requests_at(index), replies), splat(most + 1))));
    }
    return &room_;
  }

  /// Takes the `arrivals`, gives each its service time (a bundle that of all its packets), and
  /// works for a cycle. Without replies, it returns the packets that are now complete.
  const Ports& serve(Ports& arrivals, Cycle now) {
    if (!holds_packets_) {
      serve_at_once(arrivals);
      prompt_replies_.add(arrivals, answers_);
      return arrivals;
    }
    pipelines_.open();
    if (queues_) {
      accept(arrivals);
      work();
    } else {
      serve_at_once(arrivals);
      store(arrivals, [this](Word place, Word id) { pipelines_.append(place, id); });
    }
    pipelines_.close(now);
    answer(pipelines_.take(now));
    return answers_;
  }

  /// The next reply of each module, for a fabric to take.
  Ports& offers() {
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      pool_->show(replies_.heads(index).ids, answers_[index]);
    }
    if (traits_->has_flits(Direction::replies)) {
      for (Port& reply : answers_) {
        reply.flits.store(traits_->flits(reply.processor.load(), reply.birth.load(),
                                         reply.is_present(), Direction::replies));
      }
    }
    return answers_;
  }

  /// Lets go of the offers that the fabric has taken, and queues the replies that it turned back.
  void release(std::span<const Returned> returned) {
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      const Vector ids = replies_.heads(index).ids;
      const Mask taken = hn::AndNot(answers_[index].is_present(), positive(ids));
      replies_.pop(index, ids, taken);
      pool_->remove(ids, taken);
      modules_[index].replies.store(minus(modules_[index].replies.load(), taken));
    }
    replies_.move_up();
    pool_->reserve(returned.size());
    for (const auto& [lane, packet] : returned) {
      add_reply(static_cast<Word>(packet.module * lanes + lane), pool_->add(packet));
    }
  }

  void report(std::size_t lane, Counts& counts) const {
    counts.busy_modules = busy_.lane[lane];
    counts.at_modules += (queues_ ? occupancy_ : busy_).lane[lane];
    Vector longest = zero();
    for (std::size_t index = 0; index < answers_.size(); ++index) {
      longest = hn::Max(longest, hn::Add(requests_at(index), replies_at(index)));
    }
    Cell lengths;
    lengths.store(longest);
    counts.longest_queue = std::max<std::uint64_t>(counts.longest_queue, lengths.lane[lane]);
  }

  void report(std::size_t lane, Details& details) const {
    for (std::size_t index = 0; index < observed_.size(); ++index) {
      const auto& [served, busy, occupancy] = observed_[index];
      details.servers[index] = {served.real(lane), busy.real(lane), occupancy.real(lane)};
    }
  }

 private:
  struct Module {
    Cell length;  ///< The packet in service included.
    Cell accepted;
    Cell serving;
    Cell cycles_left;
    Cell replies;
    Cell done;
  };

  struct Observed {
    Total served;
    Total busy;
    Total occupancy;
  };

  HWY_INLINE Vector requests_at(std::size_t index) const {
    return is_prompt_ ? zero() : modules_[index].length.load();
  }
  HWY_INLINE Vector replies_at(std::size_t index) const {
    return is_prompt_ ? prompt_replies_.count(index, answers_) : modules_[index].replies.load();
  }

  HWY_INLINE void observe(std::size_t index, Mask served, Vector length) {
    if (!observed_.empty()) {
      observed_[index].served.add(served);
      observed_[index].busy.add(positive(length));
      observed_[index].occupancy.add(length);
    }
  }

  /// A port brings one packet per cycle at most, so a service of one cycle needs no queue.
  void serve_at_once(const Ports& arrivals) {
    Vector busy = zero();
    for (std::size_t index = 0; index < arrivals.size(); ++index) {
      busy = hn::Add(busy, arrivals[index].present.load());
      observe(index, arrivals[index].is_present(), arrivals[index].present.load());
    }
    busy_.add(busy);
  }

  HWY_INLINE Word add_to_pool(const Port& port, std::size_t lane) {
    return pool_->add(port, lane, port.priority.lane[lane] << LanePool::priority_shift);
  }

  /// Puts the arrivals into the pool, and calls `keep(place, id)` with each.
  HWY_INLINE void store(const Ports& arrivals, auto keep) {
    for (std::size_t index = 0; index < arrivals.size(); ++index) {
      chosen_.append(places(index), arrivals[index].is_present());
    }
    const std::span<const Word> all = chosen_.take();
    pool_->reserve(all.size());
    for (const Word place : all) {
      keep(place, add_to_pool(arrivals[place / lanes], place % lanes));
    }
  }

  const TimeDrawer& service_of(std::size_t index) const {
    return services_[services_.size() == 1 ? 0 : index];
  }

  /// Counts one more packet where one `arrives`, and gives it a service time.
  HWY_INLINE void admit(std::size_t index, Port& port, Mask arrives) {
    Module& module = modules_[index];
    port.service.store(
        service_of(index).draw(durations_, module.accepted.load(), splat(index), arrives));
    module.accepted.store(plus(module.accepted.load(), arrives));
    module.length.store(plus(module.length.load(), arrives));
  }

  void accept(Ports& arrivals) {
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      admit(index, arrivals[index], arrivals[index].is_present());
    }
    store(arrivals, [this](Word place, Word id) HWY_ATTR { waiting_.push(place, id); });
    for (std::size_t index = 0; takes_bundles_ && index < modules_.size(); ++index) {
      accept_rest_of_bundle(index, arrivals[index]);
    }
  }

  void accept_rest_of_bundle(std::size_t index, Port& port) {
    const Vector packets = hn::IfThenElseZero(port.is_present(), port.packets.load());
    Vector total = port.service.load();
    for (std::size_t packet = 1; any(less(splat(packet), packets)); ++packet) {
      const Mask arrives = less(splat(packet), packets);
      admit(index, port, arrives);
      // The sum stops at the largest word, which no run reaches.
      const Vector service = hn::IfThenElseZero(arrives, port.service.load());
      total = hn::Add(hn::Min(total, hn::Not(service)), service);
      chosen_.append(places(index), arrives);
      pool_->reserve(lanes);
      for (const Word place : chosen_.take()) {
        waiting_.push(place, add_to_pool(port, place % lanes));
      }
    }
    port.service.store(total);
  }

  void work() {
    Vector busy = zero();
    Vector occupancy = zero();
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      Module& module = modules_[index];
      const Vector length = module.length.load();
      const Mask works = positive(length);
      const Mask starts = hn::AndNot(positive(module.cycles_left.load()), works);
      const LinkedQueues::Heads heads = waiting_.heads(index);
      waiting_.pop(index, heads.ids, starts);
      module.serving.store(heads.ids, starts);
      const Vector service = service_of(index).is_constant()
                                 ? service_of(index).draw(durations_, zero(), zero(), starts)
                                 : pool_->field(LanePool::Field::service, heads.ids);
      const Vector left = minus(hn::IfThenElse(starts, service, module.cycles_left.load()), works);
      const Mask ends = hn::AndNot(positive(left), works);
      module.cycles_left.store(left);
      module.length.store(minus(length, ends));
      pipelines_.append(places(index), module.serving.load(), ends);

      busy = plus(busy, works);
      occupancy = hn::Add(occupancy, length);
      observe(index, ends, length);
    }
    waiting_.move_up();
    busy_.add(busy);
    occupancy_.add(occupancy);
  }

  HWY_INLINE void add_reply(Word place, Word id) {
    replies_.push(place, id);
    ++modules_[place / lanes].replies.lane[place % lanes];
  }

  void answer(DelayLine::Batch due) {
    if (replied_) {
      for (std::size_t index = 0; index < due.ids.size(); ++index) {
        add_reply(due.places[index], due.ids[index]);
      }
      return;
    }
    for (std::size_t index = 0; index < due.ids.size(); ++index) {
      modules_[due.places[index] / lanes].done.lane[due.places[index] % lanes] = due.ids[index];
    }
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      const Vector ids = modules_[index].done.load();
      pool_->show(ids, answers_[index]);
      pool_->remove(ids, positive(ids));
      modules_[index].done.store(zero());
    }
  }

  const Scenario* scenario_;
  const Traits* traits_;
  LanePool* pool_;
  bool queues_;
  bool takes_bundles_;
  bool replied_;
  bool is_prompt_;
  bool holds_packets_;  ///< In the pool.
  Streams durations_;
  std::vector<TimeDrawer> services_;  ///< One for all, or one per module.

  std::vector<Module> modules_;
  LinkedQueues waiting_;
  DelayLine pipelines_;
  LinkedQueues replies_;
  PromptReplies prompt_replies_;  ///< In the place of those, where they suit.
  Ports answers_;  ///< The replies on offer, or without replies the packets that are complete.
  CellRow room_;
  CellRow left_over_;  ///< As in WiredFabric.
  WorkList chosen_;

  Total busy_;
  Total occupancy_;
  std::vector<Observed> observed_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
