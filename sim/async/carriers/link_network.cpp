// An asynchronous packet network: each switch output is a link with a first-come, first-served
// queue. A packet that has crossed its link and finds the next queue full holds the link until
// there is room (blocking after service).
#include "sim/async/event_engine.hpp"

namespace crosspoint {
namespace {

class LinkNetwork final : public AsyncInterconnect {
 public:
  explicit LinkNetwork(EventEngine& engine)
      : engine_(&engine),
        scenario_(&engine.workload().scenario()),
        at_processor_(scenario_->processors.count) {
    add_links(engine.workload().wiring());
    if (scenario_->network.replies) {
      add_links(engine.workload().reply_wiring());
    }
  }

  void send(JobId job) override {
    const std::uint32_t processor = engine_->job(job).processor;
    const std::uint32_t first = link_after(0, processor, job);
    if (!has_room(first) && !scenario_->processors.stalls() &&
        at_processor_[processor] >= scenario_->processors.queue) {
      engine_->lose(job);
      return;
    }
    ++at_processor_[processor];
    apply(first, {job, no_link});
  }

  void answer(JobId job) override {
    if (!scenario_->network.replies) {
      engine_->complete(job);
      return;
    }
    engine_->job(job).is_reply = true;
    apply(link_after(stages(), engine_->job(job).module, job), {job, no_link});
  }

  void on_event(std::uint32_t link) override {
    const JobId job = links_[link].queue.front();
    const std::size_t next_column = links_[link].column + 1;
    if (next_column % stages() != 0) {
      apply(link_after(next_column, link - columns_[next_column - 1].first_link, job), {job, link});
      return;
    }
    vacate(link);
    if (engine_->job(job).is_reply) {
      engine_->complete(job);
    } else {
      engine_->arrive(job);
    }
  }

 private:
  static constexpr std::uint32_t no_link = UINT32_MAX;

  /// A job that wants a place, and the link that it holds meanwhile.
  struct Applicant {
    JobId job;
    std::uint32_t held;
  };

  struct Link {
    std::size_t column;
    Fifo<JobId> queue;  ///< The one crossing first.
    Fifo<Applicant> blocked;
  };

  /// The stages of the requests, and then those of the replies.
  struct Column {
    const Stage* wiring;
    std::size_t first_link;
  };

  void add_links(const Multistage& wiring) {
    for (std::size_t stage = 1; stage <= wiring.stages(); ++stage) {
      columns_.push_back({&wiring.stage(stage), links_.size()});
      links_.resize(links_.size() + wiring.lines(stage), {columns_.size() - 1});
    }
  }

  std::size_t stages() const { return engine_->workload().wiring().stages(); }
  bool has_room(std::uint32_t link) const {
    return links_[link].queue.size() < scenario_->network.buffer;
  }

  std::uint32_t link_after(std::size_t column, std::size_t feeder, JobId id) const {
    const Job& job = engine_->job(id);
    const std::size_t line =
        columns_[column].wiring->next_line(feeder, job.is_reply ? job.processor : job.module);
    return static_cast<std::uint32_t>(columns_[column].first_link + line);
  }

  void apply(std::uint32_t link, Applicant applicant) {
    if (!has_room(link)) {
      links_[link].blocked.push(applicant);
      return;
    }
    links_[link].queue.push(applicant.job);
    if (links_[link].queue.size() == 1) {
      start_transfer(link);
    }
    if (applicant.held != no_link) {
      vacate(applicant.held);
    } else if (const Job& job = engine_->job(applicant.job); !job.is_reply) {
      --at_processor_[job.processor];
    }
  }

  void vacate(std::uint32_t link) {
    links_[link].queue.pop();
    if (!links_[link].queue.empty()) {
      start_transfer(link);
    }
    if (!links_[link].blocked.empty()) {
      apply(link, links_[link].blocked.pop());
    }
  }

  void start_transfer(std::uint32_t link) {
    engine_->calendar().schedule(engine_->transfer_time(links_[link].queue.front()),
                                 Calendar::Kind::transfer_end, link);
  }

  EventEngine* engine_;
  const Scenario* scenario_;
  std::vector<Column> columns_;
  std::vector<Link> links_;
  std::vector<std::size_t> at_processor_;  ///< Requests that wait for their first link.
};

}  // namespace

std::unique_ptr<AsyncInterconnect> make_link_network(EventEngine& engine) {
  return std::make_unique<LinkNetwork>(engine);
}

}  // namespace crosspoint
