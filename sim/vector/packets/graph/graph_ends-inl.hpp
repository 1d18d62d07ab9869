// Where a graph meets the terminals: the packets that senders offer, and those that arrive.
#if defined(CROSSPOINT_GRAPH_ENDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_GRAPH_ENDS_INL
#undef CROSSPOINT_GRAPH_ENDS_INL
#else
#define CROSSPOINT_GRAPH_ENDS_INL
#endif

#include "sim/vector/packets/graph/link_queues-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

template <bool IsRich>
class GraphEnds {
 public:
  using Packets = Travellers<IsRich>;

  /// Keeps a reference to `arrivals`.
  GraphEnds(const Scenario& scenario, Direction direction, Ports& arrivals)
      : is_reply_(direction == Direction::replies),
        transfer_(scenario.network.transfer_cycles()),
        arrivals_(arrivals.data()),
        last_flits_(IsRich ? arrivals.size() : 0) {}

  /// `room` is as for LaneFabric::run_cycle().
  void begin_cycle(Ports& offers, const CellRow* room, Cycle now) {
    offers_ = offers.data();
    room_ = room;
    now_ = now;
  }

  HWY_INLINE Mask has_offer(std::size_t source) const { return offers_[source].is_present(); }
  HWY_INLINE Packets offer(std::size_t source) const {
    const Port& port = offers_[source];
    Packets packets;
    // A port that is empty may hold anything, which must not lead outside a table.
    packets.words[Packets::ends] = hn::Or(
        splat(source << 16U),
        hn::IfThenElseZero(port.is_present(), (is_reply_ ? port.processor : port.module).load()));
    packets.words[Packets::birth] = port.birth.load();
    packets.words[Packets::entered] = is_reply_ ? port.entered.load() : splat(now_);
    packets.words[Packets::path] = is_reply_ ? port.path.load() : zero();
    if constexpr (IsRich) {
      packets.words[Packets::flits] = port.flits.load();
      packets.words[Packets::service] = port.service.load();
    }
    return packets;
  }
  HWY_INLINE void take_offer(std::size_t source, Mask where) {
    offers_[source].present.store(zero(), where);
  }

  HWY_INLINE Mask has_room(std::size_t destination, Mask where) const {
    return room_ != nullptr ? hn::And(where, positive((*room_)[destination].load())) : where;
  }

  /// The first flits of packets arrive. It must be called for each destination in every cycle, and
  /// gives the flits of the packets that are now whole.
  HWY_INLINE Vector deliver(std::size_t destination, const Packets& packets, Mask where) {
    Port& port = arrivals_[destination];
    const auto fill = [&](Cell& field, Vector value) HWY_ATTR {
      field.store(IsRich ? hn::IfThenElse(where, value, field.load()) : value);
    };
    fill(is_reply_ ? port.module : port.processor,
         hn::ShiftRight<16>(packets.words[Packets::ends]));
    fill(port.birth, packets.words[Packets::birth]);
    fill(port.entered, packets.words[Packets::entered]);
    fill(port.path, packets.words[Packets::path]);
    if constexpr (IsRich) {
      // A packet waits at the port for its last flit, since no other can come before that.
      port.flits.store(packets.length(), where);
      port.service.store(packets.words[Packets::service], where);
      last_flits_[destination].store(
          hn::Add(splat(now_ + 1 - transfer_), hn::Mul(packets.length(), splat(transfer_))), where);
      where = hn::Eq(last_flits_[destination].load(), splat(now_ + 1));
    }
    port.present.store(flag(where));
    return IsRich ? hn::IfThenElseZero(where, port.flits.load()) : flag(where);
  }

 private:
  bool is_reply_;
  std::size_t transfer_;
  Port* arrivals_;
  CellRow last_flits_;  ///< One past the cycle in which each port's packet is whole.
  Port* offers_ = nullptr;
  const CellRow* room_ = nullptr;
  Cycle now_ = 0;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
