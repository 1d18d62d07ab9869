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

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {

/// One packet of one lane; see Packet for the fields.
struct LanePacket {
  Word processor;
  Word module;
  Word birth;
  Word entered;
  Word service;
  Word flits;
  Word priority;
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
        service(scenario.memories.slow() && scenario.memories.services_differ()) {}

  bool processor;
  bool module;
  bool priority;
  bool service;
};

/// A packet that a fabric has turned back.
struct Returned {
  Word lane;
  LanePacket packet;
};

}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
