#include "sim/clocked/wait_buffers.hpp"

#include <algorithm>

namespace crosspoint {

void WaitBuffers::add(Packet& carrier, Entry entry) {
  if (carrier.merged == 0) {
    if (unused_lists_.empty()) {
      unused_lists_.push_back(static_cast<std::uint32_t>(lists_.size()));
      lists_.emplace_back();
    }
    carrier.merged = unused_lists_.back();
    unused_lists_.pop_back();
  }
  lists_[carrier.merged].push_back(entry);
  held_.resize(std::max<std::size_t>(held_.size(), entry.node + 1));
  ++held_[entry.node];
  ++size_;
}

void WaitBuffers::release(const Packet& carrier, Entry entry) {
  entry.packet->service = carrier.service;
  --held_[entry.node];
  --size_;
}

void WaitBuffers::release(const Packet& carrier, const Packet& packet) {
  std::vector<Entry>& list = lists_[carrier.merged];
  const auto entry = std::ranges::find(list, &packet, &Entry::packet);
  release(carrier, *entry);
  list.erase(entry);
}

std::vector<Packet*> WaitBuffers::close(const Packet& carrier) {
  std::vector<Packet*> packets;
  for (const Entry entry : lists_[carrier.merged]) {
    release(carrier, entry);
    packets.push_back(entry.packet);
  }
  lists_[carrier.merged].clear();
  unused_lists_.push_back(carrier.merged);
  return packets;
}

}  // namespace crosspoint
