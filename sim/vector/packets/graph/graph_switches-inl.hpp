// The switches of a graph, a stage at a time. A stage first grants bids and fills the links ahead,
// and then finishes: the packets that have moved leave their queues.
#if defined(CROSSPOINT_GRAPH_SWITCHES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_GRAPH_SWITCHES_INL
#undef CROSSPOINT_GRAPH_SWITCHES_INL
#else
#define CROSSPOINT_GRAPH_SWITCHES_INL
#endif

#include <map>

#include "sim/clocked/packet_event.hpp"
#include "sim/vector/fabric-inl.hpp"
#include "sim/vector/packets/graph/crossbar-inl.hpp"
#include "sim/vector/packets/graph/graph_ends-inl.hpp"
#include "sim/vector/packets/graph/route_row-inl.hpp"
#include "sim/vector/streams-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// What has passed the terminals in one cycle.
struct EndCounts {
  Cell taken;
  Cell flits;
};

template <bool IsRich>
class GraphSwitches {
 public:
  using Usage = LaneFabric::StageUsage;

  /// Keeps references to all but the first three.
  GraphSwitches(const Workload& workload, Direction direction, std::size_t first_replication,
                LinkQueues<IsRich>& queues, GraphEnds<IsRich>& ends, EndCounts& counts)
      : network_(workload.scenario().network),
        graph_(workload.wiring(direction).graph),
        queues_(queues),
        ends_(ends),
        counts_(counts),
        counts_hops_(direction == Direction::requests),
        at_inputs_(network_.input_buffered()),
        rotates_(network_.arbiter->by_rotation),
        random_(workload.scenario().run.seed, first_replication,
                counts_hops_ ? Purpose::arbitration : Purpose::reply_arbitration),
        wanted_(graph_.links().size()),
        turns_(graph_.links().size()),
        winners_(network_.has_wires() ? graph_.links().size() : 0) {
    for (std::size_t node = 0; node < graph_.switches().size(); ++node) {
      const Word* table = workload.wiring(direction).table(node);
      routes_.push_back(
          &rows_.try_emplace(table, std::span(table, graph_.destinations())).first->second);
      inputs_.resize(std::max(inputs_.size(), graph_.switches()[node].size.inputs));
    }
    const bool has_open_exits =
        network_.has_wires() ||
        (network_.input_buffered() && !IsRich &&
         (direction == Direction::replies || workload.scenario().memories.queue == unbounded));
    for (const Graph::Link& link : graph_.links()) {
      kinds_.push_back(kind_of(link, has_open_exits));
      receivers_.push_back(link.to.index);
    }
  }

  /// Whether packets wait in a queue on the link, and not only pass it.
  bool has_queue(std::size_t link) const { return kinds_[link] == Kind::queue; }
  bool is_wire(std::size_t link) const { return kinds_[link] == Kind::wire; }

  /// If it `finishes`, each switch does so at once, while its queues are still in the cache.
  void run(std::size_t stage, bool finishes, Usage* usage, Cycle now) {
    const auto nodes = graph_.switches_of_stage(stage);
    if (network_.arbiter->by_age) {
      run<Order::by_age>(nodes, finishes, usage, now);
    } else if (network_.arbiter->by_chance) {
      run<Order::by_chance>(nodes, finishes, usage, now);
    } else {
      run<Order::in_turn>(nodes, finishes, usage, now);
    }
  }

  /// The later stages that its wires lead to must have finished.
  HWY_NOINLINE void finish(std::size_t stage, Usage* usage, Cycle now) {
    Vector taken = counts_.taken.load();
    for (auto [node, end] = graph_.switches_of_stage(stage); node < end; ++node) {
      const Graph::Node& its = graph_.switches()[node];
      for (std::size_t output = 0; winners_.size() > 0 && output < its.size.outputs; ++output) {
        if (is_wire(its.first_output + output)) {
          follow_wire(node, output, usage, now);
        }
      }
      for (const Word link : graph_.links_into(node)) {
        finish_input(link, wanted_[link].load(), usage, now, taken);
      }
    }
    counts_.taken.store(taken);
  }

 private:
  using Packets = Travellers<IsRich>;
  using Bids = Crossbar<IsRich>;

  /// An `entry` shows a sender's offer, and an `exit` hands packets to their destination at once.
  enum class Kind : std::uint8_t { queue, wire, entry, exit };

  Kind kind_of(const Graph::Link& link, bool has_open_exits) const {
    if (link.from.is_terminal() && (link.is_wire() || !network_.input_buffered())) {
      return Kind::entry;
    }
    if (link.to.is_terminal() && has_open_exits) {
      return Kind::exit;
    }
    return link.is_wire() ? Kind::wire : Kind::queue;
  }

  template <Order How>
  HWY_NOINLINE void run(std::pair<std::size_t, std::size_t> nodes, bool finishes, Usage* usage,
                        Cycle now) {
    Vector flits = counts_.flits.load();
    Vector taken = counts_.taken.load();
    for (std::size_t node = nodes.first; node < nodes.second; ++node) {
      const std::span<const Word> links = graph_.links_into(node);
      const auto conclude = [&](Word link, Vector wanted) HWY_ATTR __attribute__((always_inline)) {
        if (finishes) {
          finish_input(link, wanted, usage, now, taken);
        } else {
          wanted_[link].store(wanted);
        }
      };
      if (links.size() == 1) {
        conclude(links.front(), pass_alone(node, usage, now, flits));
        continue;
      }
      const std::span inputs(inputs_.data(), links.size());
      make_bids<How>(node, links, inputs, now);
      if (const Graph::Node& its = graph_.switches()[node]; its.is_passage && winners_.size() > 0) {
        join(Bids(inputs), its.first_output, usage, now, flits);
      } else {
        grant<How>(Bids(inputs), its, usage, now, flits);
      }
      for (std::size_t input = 0; input < links.size(); ++input) {
        conclude(links[input], inputs[input].wanted.load());
      }
    }
    counts_.flits.store(flits);
    counts_.taken.store(taken);
  }

  HWY_INLINE void finish_input(Word link, Vector wanted, Usage* usage, Cycle now, Vector& taken) {
    const Mask moved = hn::TestBit(wanted, splat(Bids::granted));
    if (kinds_[link] == Kind::queue) {
      queues_.pop(link, moved, now);
    } else if (kinds_[link] == Kind::entry) {
      queues_.begin_to_send(link, ends_.offer(link), moved, now);
      ends_.take_offer(link, moved);
      taken = plus(taken, moved);
    } else {
      wanted_[link].store(wanted);
    }
    if (usage != nullptr) [[unlikely]] {
      // A bid that wins a wire and loses later is neither granted nor refused here.
      usage->grants.add(moved);
      usage->bids.add(hn::Lt(wanted, splat(Bids::stopped_later)));
    }
  }

  HWY_INLINE Vector hop_at(std::size_t node) const {
    return splat(counts_hops_ && !graph_.switches()[node].is_passage ? 1 : 0);
  }

  /// Where a packet bids at the link's end, and that packet as it would be after this `hop`.
  HWY_INLINE std::pair<Mask, Packets> head_of(Word link, Vector hop, Cycle now) const {
    const bool is_entry = kinds_[link] == Kind::entry;
    Packets packets = is_entry ? ends_.offer(link) : queues_.head(link);
    packets.words[Packets::path] = hn::Add(packets.words[Packets::path], hop);
    return {
        is_entry ? queues_.can_send(link, ends_.has_offer(link), now) : queues_.has_head(link, now),
        packets};
  }

  /// A fork or a register has no rivals to settle. Gives what has become of its bid.
  HWY_INLINE Vector pass_alone(std::size_t node, Usage* usage, Cycle now, Vector& flits) {
    const Graph::Node its = graph_.switches()[node];
    const auto [bids, packets] = head_of(graph_.links_into(node).front(), hop_at(node), now);
    const Vector wanted =
        hn::IfThenElse(bids, (*routes_[node])(packets.destination()), splat(Bids::nothing));
    Mask moves = no_lane();
    for (std::size_t output = 0; output < its.size.outputs; ++output) {
      const Mask wins = is_open(its.first_output + output, hn::Eq(wanted, splat(output)), now);
      send<false>(its.first_output + output, packets, {wins, zero()}, usage, now, flits);
      moves = hn::Or(moves, wins);
    }
    return hn::IfThenElse(moves, hn::Or(wanted, splat(Bids::granted)), wanted);
  }

  template <Order How>
  HWY_INLINE void make_bids(std::size_t node, std::span<const Word> links,
                            std::span<typename Bids::Input> inputs, Cycle now) {
    const Vector hop = hop_at(node);
    const RouteRow& route = *routes_[node];
    for (std::size_t input = 0; input < links.size(); ++input) {
      const auto [bids, packets] = head_of(links[input], hop, now);
      packets.store(inputs[input].packet.data());
      inputs[input].wanted.store(
          hn::IfThenElse(bids, route(packets.destination()), splat(Bids::nothing)));
      if (How != Order::in_turn && any(bids)) {
        inputs[input].tie_break.store(tie_break(node, input, now));
      }
    }
  }

  /// As tie_break_of().
  HWY_INLINE Vector tie_break(std::size_t node, std::size_t input, Cycle now) const {
    const std::size_t first = at_inputs_ ? graph_.sources() : 0;
    if (graph_.switches()[node].size.inputs != 2) {
      return random_.draw(now, places_of_coins + first + graph_.links_into(node)[input]).first;
    }
    const std::size_t place = first + node;
    const Streams::Words words = random_.draw(now, place / 64);
    const Vector bits = place / 32 % 2 == 0 ? words.first : words.second;
    return hn::Xor(flag(hn::TestBit(bits, splat(Word{1} << (place % 32)))), splat(input));
  }

  template <Order How>
  HWY_INLINE void grant(const Bids& bids, const Graph::Node& node, Usage* usage, Cycle now,
                        Vector& flits) {
    constexpr std::size_t together = 4;
    const std::size_t outputs = node.size.outputs;
    const std::size_t first = node.first_output;
    std::size_t output = 0;
    for (; at_inputs_ && output + together <= outputs; output += together) {
      grant_one_each<How, together>(bids, output, first + output, usage, now, flits);
    }
    for (; output < outputs; ++output) {
      if (at_inputs_) {
        grant_one_each<How, 1>(bids, output, first + output, usage, now, flits);
      } else {
        grant_several<How>(bids, output, first + output, usage, now);
      }
    }
  }

  template <Order How, std::size_t Count>
  HWY_INLINE void grant_one_each(const Bids& bids, std::size_t output, std::size_t link,
                                 Usage* usage, Cycle now, Vector& flits) {
    auto winners = bids.template first_for<How, Count>(output, &turns_[link]);
    constexpr std::size_t step = std::min<std::size_t>(Count, 2);
#pragma GCC unroll 2
    for (std::size_t first = 0; first < Count; first += step) {
#pragma GCC unroll 2
      for (std::size_t each = first; each < first + step; ++each) {
        winners[each].exists = is_open(link + each, winners[each].exists, now);
      }
      const auto packets = bids.template take<step>(&winners[first]);
#pragma GCC unroll 2
      for (std::size_t each = first; each < first + step; ++each) {
        send(link + each, packets[each - first], winners[each], usage, now, flits);
      }
    }
  }

  /// The join in front of a processor has a fixed priority, so its turn never moves.
  HWY_INLINE void join(const Bids& bids, std::size_t link, Usage* usage, Cycle now, Vector& flits) {
    auto winner = bids.template first_for<Order::in_turn, 1>(0, &turns_[link]).front();
    winner.exists = is_open(link, winner.exists, now);
    send<false>(link, bids.template take<1>(&winner).front(), winner, usage, now, flits);
  }

  /// The lanes of `where` in which the link can take a packet.
  HWY_INLINE Mask is_open(std::size_t link, Mask where, Cycle now) const {
    if (kinds_[link] == Kind::queue) {
      return queues_.has_room(link, where, now);
    }
    return queues_.is_clear(link, is_wire(link) ? where : ends_.has_room(receivers_[link], where),
                            now);
  }

  template <bool TakesTurns = true>
  HWY_INLINE void send(std::size_t link, const Packets& packets, Bids::Winner winner, Usage* usage,
                       Cycle now, Vector& flits) {
    if (is_wire(link)) {
      queues_.show(link, packets, winner.exists);
      if constexpr (TakesTurns) {
        winners_[link].store(winner.input);
      }
      return;
    }
    if (kinds_[link] == Kind::queue) {
      queues_.push(link, packets, winner.exists, now);
    } else {
      queues_.occupy(link, packets, winner.exists, now);
      flits = hn::Add(flits, ends_.deliver(receivers_[link], packets, winner.exists));
    }
    if constexpr (TakesTurns) {
      pass_turn(link, winner.input, winner.exists);
    }
    count_use(usage, link, packets, winner.exists);
  }

  /// An output queue takes bids while it has room. As in Arbiter::record(), its turn moves past the
  /// last of them, or past the first if it has taken all.
  template <Order How>
  HWY_INLINE void grant_several(const Bids& bids, std::size_t output, std::size_t link,
                                Usage* usage, Cycle now) {
    auto winner = bids.template first_for<How, 1>(output, &turns_[link]).front();
    const Mask takes_any = queues_.has_room(link, winner.exists, now);
    const Vector first = winner.input;
    Vector last = first;
    for (Mask takes = takes_any; any(takes);) {
      winner.exists = takes;
      const Packets packets = bids.template take<1>(&winner).front();
      queues_.push(link, packets, takes, now);
      count_use(usage, link, packets, takes);
      last = hn::IfThenElse(takes, winner.input, last);
      winner = bids.template first_for<How, 1>(output, &turns_[link]).front();
      takes = queues_.has_room(link, winner.exists, now);
    }
    pass_turn(link, hn::IfThenElse(winner.exists, last, first), takes_any);
  }

  /// A packet that has won a wire moves only if it has moved on from the wire's end.
  HWY_INLINE void follow_wire(std::size_t node, std::size_t output, Usage* usage, Cycle now) {
    const std::size_t wire = graph_.link_from(node, output);
    const Mask moved = hn::TestBit(wanted_[wire].load(), splat(Bids::granted));
    const std::span<const Word> links = graph_.links_into(node);
    const Mask stopped = hn::AndNot(moved, hn::Ne(wanted_[wire].load(), splat(Bids::nothing)));
    // Few packets are stopped, so it pays to look before going through many inputs.
    for (const Word link : links.first(links.size() == 1 || any(stopped) ? links.size() : 0)) {
      const Mask crossed = hn::Eq(wanted_[link].load(), splat(Bids::granted | output));
      wanted_[link].store(splat(Bids::stopped_later), hn::And(stopped, crossed));
    }
    queues_.occupy(wire, queues_.head(wire), moved, now);
    if (links.size() > 1) {
      pass_turn(wire, winners_[wire].load(), moved);
    }
    count_use(usage, wire, queues_.head(wire), moved);
  }

  HWY_INLINE void pass_turn(std::size_t link, Vector input, Mask where) {
    if (rotates_) {
      turns_[link].store(hn::Add(input, splat(1)), where);
    }
  }

  HWY_INLINE void count_use(Usage* usage, std::size_t link, const Packets& packets,
                            Mask where) const {
    if (usage != nullptr) [[unlikely]] {
      usage->links[crosspoint::place_of(graph_, link, false).line].add(
          hn::IfThenElseZero(where, queues_.transfer(packets)));
    }
  }

  const Network& network_;
  const Graph& graph_;
  LinkQueues<IsRich>& queues_;
  GraphEnds<IsRich>& ends_;
  EndCounts& counts_;
  bool counts_hops_;
  bool at_inputs_;
  bool rotates_;
  Streams random_;
  std::map<const Word*, RouteRow> rows_;
  std::vector<const RouteRow*> routes_;       ///< By switch.
  std::vector<typename Bids::Input> inputs_;  ///< Of the switch in hand.
  // By link.
  std::vector<Kind> kinds_;
  std::vector<Word> receivers_;  ///< For an exit, its destination.
  CellRow wanted_;               ///< What has become of the bid of its head; see Crossbar.
  std::vector<Cell> turns_;      ///< Of the arbiter at its start.
  CellRow winners_;              ///< The input that has won a wire.
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
