// The values of the keys that describe a hierarchy and a graph, beside what the user wrote.
#pragma once

#include "support/value.hpp"
#include "topologies/dimensions.hpp"

namespace crosspoint {

/// network.level.
struct Levels {
  std::vector<HierarchyLevel> all;
  Value written{"none"};

  bool has_register(bool (*test)(const Register&)) const;
  bool has_registers() const {
    return has_register([](const Register&) { return true; });
  }
  bool operator==(const Levels&) const = default;
};

/// network.links.
struct GraphLinks {
  std::string file;       ///< Empty if the links stand in the scenario.
  Shared<Value> written;  ///< Null for a file.
  Shared<LinkList> list;

  bool operator==(const GraphLinks&) const = default;
};

}  // namespace crosspoint
