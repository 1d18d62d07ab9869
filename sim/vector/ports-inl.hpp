// Where the terminals and a fabric hand packets to each other.
#if defined(CROSSPOINT_PORTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CROSSPOINT_PORTS_INL
#undef CROSSPOINT_PORTS_INL
#else
#define CROSSPOINT_PORTS_INL
#endif

#include <vector>

#include "scenario/scenario.hpp"
#include "sim/vector/lanes-inl.hpp"
#include "sim/vector/vector_engine.hpp"

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// One packet of one lane; see Packet for the fields.
struct LanePacket {
  Word birth;
  Word entered;
  Word processor;
  Word module;
  Word service;
  Word flits;
  Word priority;
  Word path;
};

/// At most one packet in each lane. Those who fill a port write only the fields that can vary in
/// their scenario, and that someone reads.
struct Port {
  Cell present;  ///< 1 or 0. A fabric clears it when it takes an offer.
  Cell module;
  Cell birth;
  Cell entered;
  Cell processor;
  /// In a network without a shape: the empty time of its path so far, and in the lowest `hop_bits`
  /// the switches on its way out.
  Cell path;
  Cell priority;
  Cell flits;
  Cell service;
  Cell packets;  ///< The packets that a circuit carries: all of a request. Only circuits use this.

  HWY_INLINE Mask is_present() const { return positive(present.load()); }
};

using Ports = std::vector<Port>;

/// Empty ports for packets of one flit. Each has its own number as its processor or its module,
/// whichever is the `owner`.
inline Ports make_ports(std::size_t count, Cell Port::*owner) {
  Ports ports(count);
  for (std::size_t index = 0; index < count; ++index) {
    (ports[index].*owner).lane.fill(static_cast<Word>(index));
    ports[index].flits.lane.fill(1);
  }
  return ports;
}

/// Whether a port can hold several packets, which then leave or arrive together.
inline bool bundles_packets(const Scenario& scenario) {
  return !scenario.network.packets() && scenario.traffic.has_messages();
}

/// Whether a module can have work for more than the cycle in hand.
inline bool modules_queue(const Scenario& scenario) {
  return scenario.memories.slow() || bundles_packets(scenario);
}

/// Whether the modules must get their packets at their own ports. If not, any port will do.
inline bool modules_keep_state(const Scenario& scenario) {
  return modules_queue(scenario) || scenario.observe.modules;
}

/// Whether books are kept on single requests, processors or paths.
inline bool follows_flows(const Scenario& scenario) {
  return scenario.traffic.has_messages() || scenario.can_starve() || scenario.observe.processors ||
         scenario.observe.path;
}

/// Which fields of a packet someone reads after it has crossed a fabric, besides its two times.
struct FieldsInUse {
  explicit FieldsInUse(const Scenario& scenario)
      : processor(follows_flows(scenario) || scenario.processors.stalls() ||
                  scenario.network.replies || scenario.has_flits()),
        module(scenario.observe.path),
        priority(scenario.traffic.classes.size() > 1),
        service(scenario.memories.slow() && scenario.memories.services_differ()),
        path(!scenario.has_shape()) {}

  bool processor;
  bool module;
  bool priority;
  bool service;
  bool path;
};

/// A packet that a fabric has turned back.
struct Returned {
  Word lane;
  LanePacket packet;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
