#pragma once

#include <vector>

#include "sim/clocked/packet_event.hpp"
#include "support/table.hpp"

namespace crosspoint {

/// A row per event. Requests are numbered from 0 as they appear. `events` must outlive the table.
Table event_table(const std::vector<Event>& events);

}  // namespace crosspoint
