#pragma once

#include <vector>

#include "sim/clocked/packet.hpp"

namespace crosspoint {

/// The requests that wait in combining switches while another packet stands for them. That packet,
/// their carrier, has a list of them, to which its copies in latches refer too.
class WaitBuffers {
 public:
  struct Entry {
    Packet* packet;
    std::uint32_t node;  ///< The switch, by its number in the graph of the requests.
    std::uint32_t stage;
  };

  std::size_t size() const { return size_; }
  std::size_t held_in(std::size_t node) const { return node < held_.size() ? held_[node] : 0; }

  void add(Packet& carrier, Entry entry);
  /// In the order of their stages. `carrier` must have a list.
  const std::vector<Entry>& entries_of(const Packet& carrier) const {
    return lists_[carrier.merged];
  }
  /// Lets one of them go on, with the carrier's answer.
  void release(const Packet& carrier, const Packet& packet);
  /// The same for all that are left, when the carrier is complete.
  std::vector<Packet*> close(const Packet& carrier);

 private:
  void release(const Packet& carrier, Entry entry);

  std::vector<std::vector<Entry>> lists_ = std::vector<std::vector<Entry>>(1);  ///< 0 is unused.
  std::vector<std::uint32_t> unused_lists_;
  std::vector<std::size_t> held_;
  std::size_t size_ = 0;
};

}  // namespace crosspoint
