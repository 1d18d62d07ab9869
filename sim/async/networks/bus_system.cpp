// Asynchronous buses. A packet holds one for each transfer. A circuit holds a bus and its module
// together for the service, and asks for a bus only when it is first in line at a free module.
#include "sim/async/networks/bus_controller.hpp"

namespace crosspoint {
namespace {

/// What packet and circuit buses share: their controller, and the count of those that are busy.
class BusSystem : public AsyncInterconnect {
 public:
  void update(Recorder& recorder) const override { recorder.times.busy_buses = busy_.area(now()); }

 protected:
  BusSystem(EventEngine& owner, std::size_t devices)
      : engine(&owner),
        network(&owner.workload().scenario().network),
        controller(owner.calendar(), *network, devices) {}

  double now() const { return engine->calendar().now(); }

  std::optional<JobId> take(std::size_t bus) {
    const auto job = controller.on_event(bus);
    busy_.add(job ? 1 : 0, now());
    return job;
  }

  void give_back(std::size_t bus) {
    busy_.add(-1, now());
    controller.release(bus);
  }

  EventEngine* engine;
  const Network* network;
  BusController controller;

 private:
  Gauge busy_;
};

/// The devices are the processors, and after them the modules if they reply. With B buses, the
/// event with subject b is a grant of bus b, and that with B + b the end of its transfer.
class PacketBuses final : public BusSystem {
 public:
  PacketBuses(EventEngine& owner, const Scenario& scenario)
      : BusSystem(owner, scenario.processors.count +
                             (scenario.network.replies ? scenario.module_count() : 0)),
        processors_(scenario.processors.count),
        carried_(network->buses) {}

  void send(JobId job) override { controller.request(job, engine->job(job).processor, now()); }

  void answer(JobId job) override {
    if (network->replies) {
      engine->job(job).is_reply = true;
      controller.request(job, processors_ + engine->job(job).module, now());
    } else {
      engine->complete(job);
    }
  }

  void on_event(std::uint32_t subject) override {
    if (subject >= carried_.size()) {
      end_transfer(subject - carried_.size());
    } else if (const auto job = take(subject)) {
      carried_[subject] = *job;
      engine->calendar().schedule(engine->transfer_time(*job), Calendar::Kind::transfer_end,
                                  static_cast<std::uint32_t>(subject + carried_.size()));
    }
  }

 private:
  void end_transfer(std::size_t bus) {
    give_back(bus);
    engine->deliver(carried_[bus]);
  }

  std::size_t processors_;
  std::vector<JobId> carried_;
};

/// The devices are the processors.
class CircuitBuses final : public BusSystem {
 public:
  CircuitBuses(EventEngine& owner, const Scenario& scenario)
      : BusSystem(owner, scenario.processors.count), modules_(scenario.module_count()) {}

  void send(JobId job) override {
    Module& module = modules_[engine->job(job).module];
    module.queue.push(job);
    module.waiting.add(1, now());
    if (module.queue.size() == 1) {
      ask_for_bus(job);
    }
  }

  void on_event(std::uint32_t bus) override {
    if (const auto job = take(bus)) {
      Module& module = modules_[engine->job(*job).module];
      module.bus = bus;
      module.waiting.add(-1, now());
      engine->arrive(*job);
    }
  }

  void release(JobId job) override {
    Module& module = modules_[engine->job(job).module];
    module.queue.pop();
    // The next job asks before the bus is free, and so competes for it with those of other modules.
    if (!module.queue.empty()) {
      ask_for_bus(module.queue.front());
    }
    give_back(module.bus);
  }

  void answer(JobId job) override { engine->complete(job); }

  void update(Recorder& recorder) const override {
    BusSystem::update(recorder);
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      recorder.note_waiting(index, modules_[index].waiting.area(now()));
    }
  }

 private:
  struct Module {
    Fifo<JobId> queue;
    Gauge waiting;
    std::size_t bus = 0;
  };

  void ask_for_bus(JobId job) {
    controller.request(job, engine->job(job).processor, engine->job(job).birth);
  }

  std::vector<Module> modules_;
};

}  // namespace

std::unique_ptr<AsyncInterconnect> make_bus_system(EventEngine& engine) {
  const Scenario& scenario = engine.workload().scenario();
  if (scenario.network.packets()) {
    return std::make_unique<PacketBuses>(engine, scenario);
  }
  return std::make_unique<CircuitBuses>(engine, scenario);
}

}  // namespace crosspoint
