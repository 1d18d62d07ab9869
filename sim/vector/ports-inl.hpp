// Where the terminals and a fabric hand packets to each other.
#if defined(CROSSPOINT_PORTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PORTS_INL
#undef CROSSPOINT_PORTS_INL
#else
#define CROSSPOINT_PORTS_INL
#endif

#include <vector>

#include "sim/vector/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// One packet of one lane; see Packet for the fields.
struct LanePacket {
  Word processor;
  Word module;
  Word birth;
  Word entered;
  Word service;
  std::uint16_t flits;
  std::uint16_t priority;
};

/// At most one packet in each lane. Those who fill a port write only the fields that can vary in
/// their scenario, and that someone reads.
struct Port {
  Cell present;  ///< 1 or 0. A fabric clears it when it takes an offer.
  Cell module;
  Cell birth;
  Cell entered;
  Cell processor;
  Cell priority;
  Cell flits;
  Cell service;

  HWY_INLINE Mask is_present() const { return positive(present.load()); }

  HWY_INLINE LanePacket packet(std::size_t lane) const {
    return {processor.lane[lane],
            module.lane[lane],
            birth.lane[lane],
            entered.lane[lane],
            service.lane[lane],
            static_cast<std::uint16_t>(flits.lane[lane]),
            static_cast<std::uint16_t>(priority.lane[lane])};
  }
  HWY_INLINE void set(std::size_t lane, const LanePacket& packet) {
    processor.lane[lane] = packet.processor;
    module.lane[lane] = packet.module;
    birth.lane[lane] = packet.birth;
    entered.lane[lane] = packet.entered;
    service.lane[lane] = packet.service;
    flits.lane[lane] = packet.flits;
    priority.lane[lane] = packet.priority;
  }
};

using Ports = std::vector<Port>;

/// Empty ports that have their own number as both processor and module, and packets of one flit.
inline Ports make_ports(std::size_t count) {
  Ports ports(count);
  for (std::size_t index = 0; index < count; ++index) {
    ports[index].processor.lane.fill(static_cast<Word>(index));
    ports[index].module = ports[index].processor;
    ports[index].flits.lane.fill(1);
  }
  return ports;
}

/// A packet that a fabric has turned back.
struct Returned {
  Word lane;
  LanePacket packet;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
