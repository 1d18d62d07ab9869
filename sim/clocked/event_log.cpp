#include "sim/clocked/event_log.hpp"

#include "sim/clocked/plain_engine.hpp"

namespace crosspoint {
namespace {

struct Log final : Observer {
  void on_event(const Event& event) override {
    // A circuit that gets through shows its lines as moves.
    if (event.kind != Event::Kind::reserved) {
      events.push_back(event);
    }
  }

  std::vector<Event> events;
};

}  // namespace

std::vector<Event> log_events(const Scenario& scenario, Cycle cycles) {
  Log log;
  PlainEngine engine(std::make_shared<const Workload>(scenario), 0);
  engine.watch(log);
  engine.advance(cycles);
  return std::move(log.events);
}

}  // namespace crosspoint
