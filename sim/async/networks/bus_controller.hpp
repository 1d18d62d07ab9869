#pragma once

#include <cmath>
#include <map>

#include "sim/async/event_engine.hpp"

namespace crosspoint {

/// Decides which waiting job gets a free bus, and when. Devices stand in a row for the daisy chain
/// and in a ring for the tokens, of which each bus has one.
class BusController {
 public:
  /// The subject of each event that the controller schedules is the number of a bus.
  BusController(Calendar& calendar, const Network& network, std::size_t devices);

  /// Central control serves the job with the earliest `waiting_since` first.
  void request(JobId job, std::size_t device, double waiting_since);
  void release(std::size_t bus);

  /// The job that the bus now belongs to, or none if its token has since been aimed elsewhere.
  std::optional<JobId> on_event(std::size_t bus);

 private:
  struct Bus {
    bool held = false;
    double due = HUGE_VAL;  ///< When its grant or its token reaches a device that wants it.
    JobId promised = 0;     ///< The job to which a grant is on its way.
    // The token left `device` at the time `since`, and reaches `target` at the time `due`.
    std::size_t device = 0;
    double since = 0;
    std::size_t target = 0;
  };

  void grant_free_buses();
  /// The steps from its last stop after which the token is next at `device`.
  double steps_to(const Bus& bus, std::size_t device) const;
  /// Lets the token stop at `device` if that is before its present target.
  void aim(std::size_t bus, std::size_t device);
  /// Aims a token that is leaving a device just now at the next device with a waiting job.
  void aim_at_nearest(std::size_t bus);

  Calendar* calendar_;
  BusControl control_;
  double step_;  ///< The time that a token or a grant takes from one device to the next.
  std::size_t devices_;
  std::vector<Bus> buses_;
  std::vector<std::size_t> free_buses_;   ///< Under central control and the daisy chain.
  std::multimap<double, JobId> waiting_;  ///< By time under central control, and else by device.
};

}  // namespace crosspoint
