// Terminals::complete() for all lanes: the books on the packets that are done.
#if defined(CROSSPOINT_COMPLETIONS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_COMPLETIONS_INL
#undef CROSSPOINT_COMPLETIONS_INL
#else
#define CROSSPOINT_COMPLETIONS_INL
#endif

#include "sim/clocked/paths.hpp"
#include "sim/ticks.hpp"
#include "sim/vector/terminals/delays-inl.hpp"
#include "sim/vector/terminals/modules-inl.hpp"
#include "sim/vector/terminals/processors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

class Completions {
 public:
  /// Keeps references to the first three. Packets are done at so many `ports`.
  Completions(const Scenario& scenario, const Traits& traits, ProcessorBank& processors,
              std::size_t ports)
      : scenario_(&scenario),
        traits_(&traits),
        processors_(&processors),
        has_flits_(scenario.has_flits()),
        has_messages_(scenario.traffic.has_messages()),
        services_differ_(FieldsInUse(scenario).service),
        follows_requests_(follows_flows(scenario) || scenario.traffic.classes.size() > 1),
        done_at_processors_(scenario.network.packets() ? scenario.network.replies
                                                       : !modules_keep_state(scenario)),
        delays_(ports),
        class_delays_(scenario.traffic.classes.size() > 1 ? scenario.traffic.classes.size() : 0,
                      DelayCounter(0)),
        done_(ports),
        packets_(has_messages_ ? ports : 0),
        open_(has_messages_ ? scenario.processors.count * lanes : 0),
        flows_(scenario.observe.processors || scenario.can_starve()
                   ? scenario.processors.count * lanes
                   : 0) {}

  /// The delays of `packets` last until the cycle `end`.
  void add(const Ports& packets, Cycle end) {
    Vector delivered = zero();
    LongSum network_delay{zero(), zero()};
    for (const Port& port : packets) {
      const Mask done = port.is_present();
      delivered = plus(delivered, done);
      network_delay.add(hn::IfThenElseZero(done, hn::Sub(splat(end), port.entered.load())));
      if (!has_messages_) {
        delays_.add(hn::Sub(splat(end), port.birth.load()), done);
      }
    }
    delays_.flush();
    delivered_.add(delivered);
    network_delay_.add(network_delay);
    if (!scenario_->has_shape()) {
      add_paths(packets);
    }
    if (services_differ_ || has_flits_) {
      add_unloaded_times(packets);
    }
    if (follows_requests_) {
      follow_requests(packets, end);
    } else if (scenario_->processors.stalls()) {
      settle(packets);
    }
  }

  std::uint64_t delivered(std::size_t lane) const { return delivered_.lane[lane]; }

  void report(std::size_t lane, Counts& counts) const {
    const auto service = static_cast<std::uint64_t>(scenario_->memories.service.front().mean());
    // In a graph the paths are added up one by one, so this is what any path adds to its own time.
    const double on_paths = scenario_->has_shape() ? time_on_longest_path(*scenario_) : 0;
    const std::uint64_t transit =
        std::uint64_t{empty_transit(*scenario_, static_cast<Cycle>(on_paths) + 1)} - 1;
    counts.hops = hops_.lane[lane];
    counts.delivered = delivered(lane);
    counts.network_delay = network_delay_.lane[lane];
    counts.service = services_differ_ ? service_.lane[lane] : service * counts.delivered;
    counts.transit = transit * counts.delivered + on_paths_.lane[lane] +
                     further_flits_.lane[lane] * scenario_->network.transfer_cycles();
  }

  /// `now` bounds the delays so far.
  DelayHistogram delays(std::size_t lane, Cycle now) const { return delays_.histogram(lane, now); }

  void report(std::size_t lane, Cycle now, Details& details) const {
    for (std::size_t priority = 0; priority < class_delays_.size(); ++priority) {
      const DelayHistogram& own =
          details.class_delays.emplace_back(class_delays_[priority].histogram(lane, now));
      details.classes[priority].completed = static_cast<double>(own.packets());
      details.classes[priority].delay = static_cast<double>(own.total_delay());
    }
    for (std::size_t place = lane; place < flows_.size(); place += lanes) {
      if (scenario_->observe.processors) {
        flows_[place].report(details.processors[place / lanes]);
      }
      if (scenario_->can_starve()) {
        details.completed.push_back(static_cast<double>(flows_[place].requests));
      }
    }
    details.path.completed = static_cast<double>(on_path_[lane].requests);
    details.path.delay = static_cast<double>(on_path_[lane].delay);
  }

 private:
  struct Flow {
    std::uint64_t requests = 0;
    std::uint64_t delay = 0;
    /// The packets with bids of their own that did not end a request.
    std::uint64_t earlier_packets = 0;

    void add(Word own_delay) {
      ++requests;
      delay += own_delay;
    }
    void report(FlowTotals& totals) const {
      totals.granted = static_cast<double>(requests + earlier_packets);
      totals.completed = static_cast<double>(requests);
      totals.delay = static_cast<double>(delay);
    }
  };

  /// A request of which some packets are done.
  struct Open {
    Word birth;
    Word packets_left;
  };

  void add_paths(const Ports& packets) {
    LongSum times{zero(), zero()};
    Vector hops = zero();
    for (const Port& port : packets) {
      const Vector path = hn::IfThenElseZero(port.is_present(), port.path.load());
      times.add(hn::ShiftRight<hop_bits>(path));
      hops = hn::Add(hops, hn::And(path, splat((1U << hop_bits) - 1)));
    }
    on_paths_.add(times);
    hops_.add(hops);
  }

  void add_unloaded_times(const Ports& packets) {
    for (const Port& port : packets) {
      const Mask done = port.is_present();
      const auto further = [&](Direction direction) HWY_ATTR {
        return traits_->has_flits(direction)
                   ? hn::Sub(
                         traits_->flits(port.processor.load(), port.birth.load(), done, direction),
                         splat(1))
                   : zero();
      };
      service_.add(hn::IfThenElseZero(done, port.service.load()));
      if (has_flits_) {
        further_flits_.add(hn::IfThenElseZero(
            done, hn::Add(further(Direction::requests), further(Direction::replies))));
      }
    }
  }

  /// The short way, for requests that need only open a place at their processors.
  void settle(const Ports& packets) {
    for (std::size_t index = 0; index < packets.size(); ++index) {
      if (done_at_processors_) {
        processors_->settle(index, packets[index].is_present());
      } else {
        done_.append(places(packets[index].processor.load()), packets[index].is_present());
      }
    }
    for (const Word place : done_.take()) {
      processors_->settle(place);
    }
  }

  /// Whether a packet is the last of its request's `packets` to be done.
  bool closes(Word owner, Word birth, Word packets) {
    std::vector<Open>& open = open_[owner];
    auto request = std::ranges::find(open, birth, &Open::birth);
    request = request == open.end() ? open.insert(request, {birth, packets}) : request;
    if (--request->packets_left > 0) {
      return false;
    }
    open.erase(request);
    return true;
  }

  /// Which processor and class a packet belongs to differs from lane to lane.
  void follow_requests(const Ports& packets, Cycle end) {
    for (std::size_t index = 0; index < packets.size(); ++index) {
      const Port& port = packets[index];
      done_.append(places(index), port.is_present());
      if (has_messages_) {
        packets_[index].store(
            traits_->packets(port.processor.load(), port.birth.load(), port.is_present()));
      }
    }
    const bool stalls = scenario_->processors.stalls();
    const std::optional<Observation::Path> path = scenario_->observe.path;
    const bool has_messages = has_messages_;
    const bool bid_one_by_one = scenario_->network.packets();
    Flow* const flows = flows_.empty() ? nullptr : flows_.data();
    DelayCounter* const class_delays = class_delays_.empty() ? nullptr : class_delays_.data();
    for (const Word place : done_.take()) {
      const Word lane = place % lanes;
      const Port& port = packets[place / lanes];
      const Word processor = port.processor.lane[lane];
      const Word birth = port.birth.lane[lane];
      const auto owner = static_cast<Word>(processor * lanes + lane);
      const Word delay = end - birth;
      if (has_messages && !closes(owner, birth, packets_.words()[place])) {
        if (flows != nullptr && bid_one_by_one) {
          ++flows[owner].earlier_packets;
        }
        continue;
      }
      if (has_messages) {
        delays_.add(lane, delay);
      }
      if (stalls) {
        processors_->settle(owner);
      }
      if (flows != nullptr) {
        flows[owner].add(delay);
      }
      if (class_delays != nullptr) {
        class_delays[port.priority.lane[lane]].add(lane, delay);
      }
      if (path && path->processor == processor && path->module == port.module.lane[lane]) {
        on_path_[lane].add(delay);
      }
    }
  }

  const Scenario* scenario_;
  const Traits* traits_;
  ProcessorBank* processors_;
  bool has_flits_;
  bool has_messages_;
  bool services_differ_;
  bool follows_requests_;
  bool done_at_processors_;  ///< Whether a port has the number of its packets' processor.

  DelayCounter delays_;
  std::vector<DelayCounter> class_delays_;
  WorkList done_;
  CellRow packets_;  ///< Of the request that is done at each port.
  // These two are by processor and lane.
  std::vector<std::vector<Open>> open_;
  std::vector<Flow> flows_;
  std::array<Flow, lanes> on_path_;
  Total delivered_;
  Total network_delay_;
  Total service_;
  Total further_flits_;
  Total on_paths_;
  Total hops_;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
