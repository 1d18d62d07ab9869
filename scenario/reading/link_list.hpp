// The links of a user's own graph; see docs/guides/topologies.md.
#pragma once

#include "scenario/layout.hpp"

namespace crosspoint {

/// From the list of network.links. Throws Complaint.
LinkList read_links(const Value::List& items);

/// From a CSV file. Throws InputError, naming the line.
LinkList parse_links(std::string_view text, const std::string& file_name);

}  // namespace crosspoint
