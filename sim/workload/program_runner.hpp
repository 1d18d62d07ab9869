#pragma once

#include <cmath>

#include "sim/measure/details.hpp"
#include "sim/random/sampler.hpp"
#include "sim/workload/signal_board.hpp"

namespace crosspoint {

/// Takes the tasks of one replication through their programs, under either timing; see
/// docs/guides/programs.md. A task keeps its processor until it must wait, and then the task that
/// has been ready longest gets it.
///
/// A task that reaches a final state rests. When all that can have done so, they begin again
/// together, so that one long run holds many executions.
class ProgramRunner {
 public:
  using TaskId = std::uint32_t;

  /// It fits two registers.
  struct Action {
    enum class Kind : std::uint8_t { idle, compute, change_task, request, request_while_computing };
    static constexpr std::uint32_t any_module = UINT32_MAX;  ///< The traffic pattern decides.

    double time = 0;  ///< For which the processor is busy; of a request, see service_of().
    std::uint32_t module = any_module;
    Kind kind : 8 = Kind::idle;
    TaskId task : 24 = 0;

    bool is_request() const { return kind >= Kind::request; }
  };

  /// `scenario` must outlive it.
  ProgramRunner(const Scenario& scenario, const RandomStream& stream);
  /// It points into itself.
  ProgramRunner(const ProgramRunner&) = delete;
  ProgramRunner& operator=(const ProgramRunner&) = delete;
  ~ProgramRunner() = default;

  /// What the processor does now that its last action is over. A request takes it no time, or one
  /// cycle if clocked. An idle processor need not ask again until it is called.
  Action next(std::size_t processor, double now);
  bool is_idle(std::size_t processor) const { return cores_[processor].is_idle; }
  /// The time that `module` takes for a request. It is 0 if memories.service decides.
  double service_of(const Action& request, std::uint32_t module);

  /// How long a module that begins one of the task's requests now is held before it is needed.
  double time_until_needed(TaskId task, double now) const {
    return tasks_[task].holds_module ? std::max(tasks_[task].needed - now, 0.0) : 0;
  }
  /// A module begins such a request. Returns that time.
  double begin_service(TaskId task, double now);
  /// A request is complete or lost, after it has `waited` longer than in an empty system.
  void answer(TaskId task, double now, double waited);

  /// What has happened in a cycle takes effect only in the next, whatever the order of processors.
  void begin_cycle(double now);
  /// In continuous time, the idle processors that have got work. The caller takes them out.
  Fifo<std::uint32_t>& called() { return called_; }

  /// Throws Deadlock if some task waits for a signal that can no longer come.
  void check_progress() const;
  ProgramTotals totals(double now) const;

 private:
  static constexpr TaskId no_task = UINT32_MAX;

  /// Where a task stands in its state.
  enum class Phase : std::uint8_t {
    resting,
    called,       ///< For the next round.
    computing,    ///< To the end of the state.
    before_lead,  ///< Computing, until the requests of its next state are to be issued.
    in_lead,      ///< Computing, and issuing those.
    issuing,
    blocked,  ///< By its requests, or for a signal.
    done      ///< Its state is over, and it needs the processor to go on.
  };

  struct Task {
    std::uint32_t processor;
    std::uint32_t program;
    const ProgramState* states;  ///< Of its program.
    std::size_t state = 0;
    std::optional<std::size_t> upcoming;  ///< Its next state, if that has been drawn early.
    Phase phase = Phase::called;
    double since = 0;  ///< When it entered its state.
    double ended = 0;  ///< When that was over.

    // The requests of one reference.
    std::size_t unissued = 0;
    std::size_t unanswered = 0;
    bool holds_module = false;
    double lead = 0;
    double needed = 0;
    double late = 0;   ///< The most by which one has come after it was needed.
    double slack = 0;  ///< How much sooner the last answer so far could have come without waits.
    double last_answer = 0;
  };

  struct Core {
    TaskId running = no_task;
    TaskId last = 0;
    Fifo<TaskId> ready;
    std::size_t resting = 0;
    bool is_idle = false;
    bool has_computed = false;
  };

  static const ProgramState& state_of(const Task& task) { return task.states[task.state]; }
  static const ProgramState& reference_of(const Task& task) {
    return task.states[task.upcoming.value_or(task.state)];
  }
  std::size_t choose_next(const ProgramState& state);
  double draw(const Time& time) {
    return clocked_ ? time.draw(sampler_.uniform()) : sampler_.draw(time);
  }

  Action run(TaskId id, double now);
  void leave_state(Task& task, double now);
  Action enter_state(TaskId id, double now);
  Action compute(TaskId id);
  static void open_reference(Task& task, double needed);
  Action request(TaskId id, Action::Kind kind);
  void block(Task& task);
  void wake(TaskId id, double now);
  void make_ready(TaskId id, double now);
  void send(std::size_t signal, double now);
  [[gnu::noinline]] void finish(TaskId id, double now);
  void begin_round(double now);

  Programs thinking_;  ///< The program of tasks that only think.
  const Programs* programs_;
  const Processors* processors_;
  bool clocked_;
  bool looks_ahead_;
  bool changes_cost_;
  /// Whether a number is drawn even for a sure branch. The digits of a seed depend on that.
  bool always_draws_;
  Sampler sampler_;
  SignalBoard signals_;
  std::vector<Task> tasks_;
  std::vector<Core> cores_;
  Fifo<std::uint32_t> called_;
  // Of this cycle.
  Fifo<TaskId> woken_;
  std::vector<std::size_t> sent_;

  std::size_t ending_cores_ = 0;
  std::size_t resting_cores_ = 0;
  double round_start_ = 0;
  ProgramTotals totals_;
};

}  // namespace crosspoint
