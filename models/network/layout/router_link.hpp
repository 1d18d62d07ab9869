// The times for which a packet holds the parts of a link among virtual-channel routers, if no other
// packet is in its way. They follow from the pipeline and the credit loop, which
// docs/reference/router.md describes.
#pragma once

#include "models/network/moments.hpp"
#include "scenario/scenario.hpp"
#include "topologies/graph.hpp"

namespace crosspoint::network {

class RouterLink {
 public:
  /// `scenario` must outlive it.
  RouterLink(const Scenario& scenario, const Graph::Link& link, Direction direction);

  /// The virtual channels that are open to one packet.
  double channels() const { return channels_; }
  /// What the link and the router at its end add to the delay of a head.
  double latency() const { return latency_; }

  /// A source sends one packet at a time, and so waits for each of its credits.
  Moments at_source() const;
  /// An output passes the flits of other channels meanwhile, if it has any.
  Moments at_output() const;
  Moments in_channel() const;
  double places_in_channel() const;
  /// See Station::overhang.
  double overhang() const;

 private:
  double sending_time(double flits) const;

  const Scenario* scenario_;
  Direction direction_;
  double channels_;
  double slots_;
  double latency_;
  double loop_;    ///< From the use of a credit until it can be used again.
  double set_up_;  ///< The cycles that a head spends in the buffer beyond those of other flits.
};

/// What the links of the two terminals and the wait for credits add to the delay of a lone packet.
double router_latency_at_ends(const Scenario& scenario, Direction direction);

}  // namespace crosspoint::network
