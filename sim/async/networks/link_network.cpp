// An asynchronous packet network on any graph: each link out of a switch has a first-come,
// first-served queue. A packet that has crossed its link and finds the next queue full holds the
// link until there is room (blocking after service).
#include "sim/async/networks/path_choice.hpp"
#include "sim/deadlock.hpp"

namespace crosspoint {
namespace {

class LinkNetwork final : public AsyncInterconnect {
 public:
  explicit LinkNetwork(EventEngine& engine)
      : engine_(&engine),
        scenario_(&engine.workload().scenario()),
        routing_(engine.stream(Purpose::routing)),
        counts_hops_(!scenario_->has_shape()),
        at_processor_(scenario_->processors.count) {
    add_links(Direction::requests);
    if (scenario_->network.replies) {
      add_links(Direction::replies);
    }
  }

  void send(JobId job) override {
    const std::uint32_t processor = engine_->job(job).processor;
    const std::uint32_t first = link_after(processor, job);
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
    apply(link_after(ways_[1].first_link + engine_->job(job).module, job), {job, no_link});
  }

  void on_event(std::uint32_t link) override {
    const JobId job = links_[link].queue.front();
    if (!links_[link].is_last) {
      apply(link_after(link, job), {job, link});
      return;
    }
    vacate(link);
    engine_->deliver(job);
  }

  /// A packet that holds a link keeps the whole queue behind it waiting, so a cycle of them lasts.
  void update(Recorder& /*recorder*/) const override {
    for (const Way& way : ways_) {
      std::vector<Wait> waits;
      const auto first = static_cast<std::uint32_t>(way.first_link);
      for (std::uint32_t link = 0; way.has_cycles && link < way.wiring->graph.links().size();
           ++link) {
        if (const std::uint32_t wanted = links_[first + link].wanted; wanted != no_link) {
          waits.push_back({link, wanted - first, link});
        }
      }
      throw_if_deadlocked(*way.wiring, waits);
    }
  }

 private:
  static constexpr std::uint32_t no_link = UINT32_MAX;

  /// A job that wants a place, and the link that it holds meanwhile.
  struct Applicant {
    JobId job;
    std::uint32_t held;
  };

  struct QueuedLink {
    std::size_t slots;
    bool is_last;       ///< Whether paths end with this link.
    Fifo<JobId> queue;  ///< The job that is crossing comes first.
    Fifo<Applicant> blocked;
    std::uint32_t wanted = no_link;  ///< The full link for which its first job waits.
  };

  /// The graph of the requests or of the replies, and where its links begin in `links_`.
  struct Way {
    const Wiring* wiring;
    std::size_t first_link;
    bool has_cycles;
  };

  /// A source's own link takes no time here, and so is never queued for.
  void add_links(Direction direction) {
    const Wiring& wiring = engine_->workload().wiring(direction);
    ways_.push_back({&wiring, links_.size(), !wiring.graph.feeds_forward()});
    for (const Graph::Link& link : wiring.graph.links()) {
      links_.push_back({link.slots_or(scenario_->network.buffer), link.to.is_terminal()});
    }
  }

  bool has_room(std::uint32_t link) const { return links_[link].queue.size() < links_[link].slots; }

  std::uint32_t link_after(std::size_t link, JobId id) {
    Job& job = engine_->job(id);
    const Way& way = ways_[job.is_reply ? 1 : 0];
    const std::size_t from = link - way.first_link;
    if (counts_hops_ && !job.is_reply) {
      const Graph& graph = way.wiring->graph;
      job.hops += graph.switches()[graph.links()[from].to.node].is_passage ? 0 : 1;
    }
    // The jobs that wait for slots count against them.
    const auto free_slots = [&](std::size_t next) {
      const QueuedLink& other = links_[way.first_link + next];
      return static_cast<std::int64_t>(std::min<std::size_t>(other.slots, INT32_MAX)) -
             static_cast<std::int64_t>(other.queue.size() + other.blocked.size());
    };
    return static_cast<std::uint32_t>(
        way.first_link + choose_link(*scenario_, *way.wiring, from, job, routing_, free_slots));
  }

  void apply(std::uint32_t link, Applicant applicant) {
    if (!has_room(link)) {
      links_[link].blocked.push(applicant);
      if (applicant.held != no_link) {
        links_[applicant.held].wanted = link;
      }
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
    links_[link].wanted = no_link;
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
  Sampler routing_;
  bool counts_hops_;
  std::vector<Way> ways_;
  std::vector<QueuedLink> links_;
  std::vector<std::size_t> at_processor_;  ///< Requests that wait for their first link.
};

}  // namespace

std::unique_ptr<AsyncInterconnect> make_link_network(EventEngine& engine) {
  return std::make_unique<LinkNetwork>(engine);
}

}  // namespace crosspoint
