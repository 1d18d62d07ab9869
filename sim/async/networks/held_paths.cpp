// Asynchronous circuits on any graph. A request takes the links of its path one after another, from
// its processor's own on, and keeps them until its service has ended.
#include "sim/async/networks/path_choice.hpp"
#include "support/held_links.hpp"

namespace crosspoint {
namespace {

class HeldPaths final : public AsyncInterconnect {
 public:
  explicit HeldPaths(EventEngine& engine)
      : engine_(&engine),
        scenario_(&engine.workload().scenario()),
        wiring_(&engine.workload().wiring(Direction::requests)),
        routing_(engine.stream(Purpose::routing)),
        counts_hops_(!scenario_->has_shape()),
        links_(wiring_->graph.links().size()),
        modules_(scenario_->module_count()) {}

  void send(JobId job) override {
    modules_[engine_->job(job).module].waiting.add(1, now());
    links_.set_up(job, engine_->job(job).processor, *this);
  }
  void release(JobId job) override {
    links_.release(modules_[engine_->job(job).module].link, *this);
  }
  void answer(JobId job) override { engine_->complete(job); }
  void on_event(std::uint32_t /*subject*/) override {}

  void update(Recorder& recorder) const override {
    for (std::size_t index = 0; index < modules_.size(); ++index) {
      recorder.note_waiting(index, modules_[index].waiting.area(now()));
    }
  }

  // For HeldLinks. An adaptive switch takes the link that the fewest circuits hold or want.
  std::uint32_t link_after(JobId id, std::uint32_t link) {
    const Graph::Port end = wiring_->graph.links()[link].to;
    if (end.is_terminal()) {
      return HeldLinks::none;
    }
    Job& job = engine_->job(id);
    job.hops += counts_hops_ && !wiring_->graph.switches()[end.node].is_passage ? 1 : 0;
    const auto score = [this](std::size_t next) {
      return ~links_.demand(static_cast<std::uint32_t>(next));
    };
    return static_cast<std::uint32_t>(
        choose_link(*scenario_, *wiring_, link, job, routing_, score));
  }

  void connect(JobId job, std::uint32_t last_link) {
    Module& module = modules_[engine_->job(job).module];
    module.link = last_link;
    module.waiting.add(-1, now());
    engine_->arrive(job);
  }

 private:
  /// It has one link, and so one circuit at a time.
  struct Module {
    Gauge waiting;
    std::uint32_t link = 0;
  };

  double now() const { return engine_->calendar().now(); }

  EventEngine* engine_;
  const Scenario* scenario_;
  const Wiring* wiring_;
  Sampler routing_;
  bool counts_hops_;
  HeldLinks links_;
  std::vector<Module> modules_;
};

}  // namespace

std::unique_ptr<AsyncInterconnect> make_held_paths(EventEngine& engine) {
  return std::make_unique<HeldPaths>(engine);
}

}  // namespace crosspoint
