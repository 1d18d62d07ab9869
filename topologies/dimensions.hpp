// The values of the keys that a topology can read.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "topologies/shape.hpp"

namespace crosspoint {

/// A buffer on a link of a hierarchy. What is absent is network.buffer or network.link_delay.
struct Register {
  std::optional<std::uint32_t> slots;
  std::optional<std::uint32_t> latency;

  bool operator==(const Register&) const = default;
};

/// The tile of a hierarchy, or a level above it with the networks between its members.
struct HierarchyLevel {
  /// The registers of one link, in the order in which a packet passes them.
  using Registers = std::vector<Register>;
  struct Way {
    Registers before;   ///< In front of a network's inputs.
    Registers between;  ///< Between the stages of a butterfly.
    Registers after;

    bool operator==(const Way&) const = default;
  };

  std::string name;
  std::size_t size = 1;   ///< Its members, which for the tile are processors.
  std::size_t ports = 1;  ///< The ports that each tile has for this level.
  bool pairwise = false;  ///< Whether each ordered pair of members has networks of its own.
  std::size_t radix = 0;  ///< Of a butterfly; 0 for a crossbar.
  Way requests;
  Way replies;

  bool operator==(const HierarchyLevel&) const = default;
};

/// A user's own graph. Switches go by their place in `names`.
struct LinkList {
  struct Link {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    std::uint32_t delay = 0;  ///< This and `slots` are as in Graph::Link.
    std::uint32_t slots = 0;
    bool one_way = false;

    bool operator==(const Link&) const = default;
  };

  std::vector<std::string> names;
  std::vector<Link> links;                ///< Between switches.
  std::vector<std::uint32_t> processors;  ///< This and `modules` give the switch of each.
  std::vector<std::uint32_t> modules;

  bool operator==(const LinkList&) const = default;
};

/// Shares a large value among its copies, and compares by the value.
template <class T>
struct Shared {
  std::shared_ptr<const T> value;

  const T* operator->() const { return value.get(); }
  bool operator==(const Shared& other) const {
    return value == other.value || (value && other.value && *value == *other.value);
  }
};

struct FailedLinks {
  /// Two switches by name, or a stage and a line.
  struct Named {
    std::string first;
    std::string second;

    bool operator==(const Named&) const = default;
  };

  std::size_t drawn = 0;
  std::vector<Named> listed;

  bool any() const { return drawn > 0 || !listed.empty(); }
  bool operator==(const FailedLinks&) const = default;
};

struct Dimensions {
  std::size_t processors = 0;
  std::size_t modules = 0;
  std::size_t radix = 0;
  std::vector<SwitchSize> stages;
  std::optional<std::size_t> middle_switches;

  // Of a mesh or a torus. Each is empty if it is automatic.
  std::vector<std::size_t> sides;
  std::vector<std::size_t> processor_nodes;
  std::vector<std::size_t> module_nodes;

  std::vector<HierarchyLevel> levels;
  bool has_wires = false;  ///< If not, a link without a register gets an ordinary buffer.

  Shared<LinkList> links;
  std::size_t link_delay = 1;  ///< What a link without a delay of its own adds to a path's length.
  bool up_down = false;
  bool first_path_only = false;

  std::size_t extra_stages = 0;
  std::size_t dilation = 1;
  std::size_t copies = 1;
  bool one_link_per_module = false;  ///< Even where the network is dilated or copied.
  FailedLinks failed_links;
  std::uint64_t seed = 0;  ///< From which failed links are drawn.

  /// Whether a topology's own graph and routing are added to or taken from.
  bool is_altered() const {
    return extra_stages > 0 || dilation > 1 || copies > 1 || failed_links.any();
  }
  bool operator==(const Dimensions&) const = default;
};

}  // namespace crosspoint
