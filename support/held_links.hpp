#pragma once

#include <cstdint>
#include <vector>

#include "support/fifo.hpp"

namespace crosspoint {

/// The links of a circuit-switched network in continuous time. A circuit takes the links of its
/// path one after another. At one that is held it queues, and keeps those that it has.
///
/// The caller's `route` says where circuits go:
///
///   route.link_after(circuit, link)   the next link, or `none` at the end of the path
///   route.connect(circuit, link)      is called when the circuit holds all, up to the last `link`
class HeldLinks {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  explicit HeldLinks(std::size_t links) : links_(links) {}

  /// The circuits that hold a link or wait for it.
  std::size_t demand(std::uint32_t link) const {
    return links_[link].waiting.size() + (links_[link].is_held ? 1 : 0);
  }

  void set_up(std::uint32_t circuit, std::uint32_t first_link, auto& route) {
    extend({circuit, none}, first_link, route);
  }

  /// Frees a path from its last link back, so that circuits which have come further go on first.
  void release(std::uint32_t last_link, auto& route) {
    for (std::uint32_t number = last_link; number != none;) {
      Link& link = links_[number];
      const std::uint32_t before = link.before;
      link.is_held = false;
      if (!link.waiting.empty()) {
        extend(link.waiting.pop(), number, route);
      }
      number = before;
    }
  }

 private:
  struct PartialPath {
    std::uint32_t circuit;
    std::uint32_t last;
  };

  struct Link {
    bool is_held = false;
    std::uint32_t before = none;  ///< The previous link of the circuit that holds this one.
    Fifo<PartialPath> waiting;
  };

  void extend(PartialPath path, std::uint32_t wanted, auto& route) {
    for (; wanted != none; wanted = route.link_after(path.circuit, wanted)) {
      Link& link = links_[wanted];
      if (link.is_held) {
        link.waiting.push(path);
        return;
      }
      link.is_held = true;
      link.before = std::exchange(path.last, wanted);
    }
    route.connect(path.circuit, path.last);
  }

  std::vector<Link> links_;
};

}  // namespace crosspoint
