#pragma once

#include <memory>
#include <optional>

#include "sim/async/async_engine.hpp"
#include "sim/async/gauge.hpp"
#include "sim/async/recorder.hpp"
#include "sim/workload/address_streams.hpp"
#include "sim/workload/lengths.hpp"
#include "sim/workload/program_runner.hpp"
#include "sim/workload/workload.hpp"
#include "support/fifo.hpp"

namespace crosspoint {

using JobId = std::uint32_t;

/// A request, from its issue until it is complete or lost.
struct Job {
  double birth;
  double service;
  double unloaded;  ///< Its service and its transfers so far: its delay, had it never waited.
  std::uint32_t processor;
  std::uint32_t module;
  Cycle number;            ///< Among those of its processor.
  std::uint32_t hops = 0;  ///< As Counts::hops.
  ProgramRunner::TaskId task = 0;
  bool is_reply = false;
};

/// What carries jobs between processors and modules. A crossbar without transfers needs none.
class AsyncInterconnect {
 public:
  virtual ~AsyncInterconnect() = default;

  /// Takes a new job, and in time calls EventEngine::arrive().
  virtual void send(JobId job) = 0;
  /// A job's service has ended.
  virtual void release(JobId /*job*/) {}
  /// Takes a job whose answer leaves its module, and in time calls EventEngine::complete().
  virtual void answer(JobId job) = 0;
  /// An event that it has scheduled, of the kind `transfer_end`, is due.
  virtual void on_event(std::uint32_t subject) = 0;

  /// Brings the totals that only the interconnect knows up to the present time.
  virtual void update(Recorder& /*recorder*/) const {}
};

/// One replication of an asynchronous network in continuous time. Its rules are in
/// docs/reference/event-rules.md.
class EventEngine final : public AsyncEngine {
 public:
  EventEngine(std::shared_ptr<const Workload> workload, std::size_t replication);

  // For the interconnect.
  const Workload& workload() const { return *workload_; }
  Calendar& calendar() { return calendar_; }
  RandomStream stream(Purpose purpose) const {
    return {scenario_->run.seed, replication_, purpose};
  }
  Job& job(JobId id) { return jobs_[id]; }
  /// Draws a transfer time for the job, and adds it to the job's unloaded delay.
  double transfer_time(JobId id);
  /// The last flit of a request or a reply has reached its destination.
  void deliver(JobId id);
  void arrive(JobId id);
  /// The job's answer has reached its processor.
  void complete(JobId id);
  [[gnu::noinline]] void lose(JobId id);

 private:
  struct Processor {
    std::size_t unanswered = 0;
    Cycle issued = 0;
    bool pausing = false;  ///< Whether its next issue is on the calendar.
    Fifo<JobId> returned;  ///< Its return queue. The answer that it is taking in is the first.
  };

  struct Module {
    Fifo<JobId> queue;          ///< The job in service is the first.
    double since = 0;           ///< The time up to which its queue has been recorded.
    std::size_t returning = 0;  ///< Refused jobs that will come back.
  };

  void run_until(double time) override;
  Tally tally() const override { return recorder_.tally(); }

  double first_share();
  void pause(std::uint32_t processor, double share = 1);
  void end_pause(std::uint32_t processor);
  void handle(Calendar::Entry event);
  // Each of these two loops is compiled as one piece, without the code of the other.
  [[gnu::noinline, gnu::flatten]] void run_processors(double time);
  [[gnu::noinline, gnu::flatten]] void run_tasks(double time);
  void run_program(std::uint32_t processor);
  std::optional<std::uint32_t> call_processors();
  std::uint32_t draw_module(std::uint32_t processor);
  void issue(std::uint32_t processor, std::uint32_t module, double service,
             ProgramRunner::TaskId task = 0);
  void begin_service(JobId id);
  void end_service(std::uint32_t module);
  void answer(JobId id);
  std::uint16_t flits_of(const Job& job) const;
  [[gnu::noinline]] void queue_answer(JobId id);
  void begin_return(std::uint32_t processor);
  [[gnu::noinline]] void end_return(std::uint32_t processor);
  void finish(JobId id);
  void record_queue(std::uint32_t module);
  void retire(JobId id, double waited);

  std::shared_ptr<const Workload> workload_;
  const Scenario* scenario_;
  std::size_t replication_;
  std::size_t most_unanswered_;
  bool holds_modules_;
  Time transfer_;
  Calendar calendar_;
  Sampler traffic_;
  Sampler durations_;
  Lengths lengths_;
  std::optional<AddressStreams> streams_;
  std::optional<ProgramRunner> programs_;
  std::unique_ptr<AsyncInterconnect> interconnect_;

  std::vector<Job> jobs_;
  std::vector<JobId> free_jobs_;
  std::vector<Processor> processors_;
  std::vector<Module> modules_;
  Gauge computing_;
  Gauge in_system_;
  Gauge returning_;
  Recorder recorder_;
};

// Each is defined in the file of its name, and keeps a reference to `engine`.
std::unique_ptr<AsyncInterconnect> make_link_network(EventEngine& engine);
std::unique_ptr<AsyncInterconnect> make_held_paths(EventEngine& engine);
std::unique_ptr<AsyncInterconnect> make_bus_system(EventEngine& engine);

}  // namespace crosspoint
