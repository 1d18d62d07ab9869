// The queues from which packets enter a network of switches.
#pragma once

#include "sim/clocked/switches/outlet.hpp"

namespace crosspoint {

class RequestOutlet final : public Outlet {
 public:
  RequestOutlet(Links& links, std::size_t processor)
      : Outlet(links, refusal_at_sender(links.terminals().scenario(), Direction::requests)),
        processor_(&links.terminals().processors()[processor]) {}

 private:
  const Packet* head(Cycle now) override {
    if (processor_->length() == 0) {
      return nullptr;
    }
    ++links().terminals().counts().attempts;
    offered_ = processor_->head(now);
    return &offered_;
  }
  void pop(Cycle /*now*/) override { processor_->release_head(); }

  Processor* processor_;
  Packet offered_;  ///< A processor stores requests, and makes each a packet when it is asked.
};

class ReplyOutlet final : public Outlet {
 public:
  ReplyOutlet(Links& links, std::size_t module)
      : Outlet(links, refusal_at_sender(links.terminals().scenario(), Direction::replies)),
        replies_(&links.terminals().modules()[module].replies()) {}

 private:
  const Packet* head(Cycle now) override { return replies_->head(now); }
  void pop(Cycle now) override { replies_->pop(now); }

  PacketQueue* replies_;
};

}  // namespace crosspoint
