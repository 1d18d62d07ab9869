// The processors as actors, and the actor that reports the totals to the SimGrid engine.
#include <unistd.h>

#include <climits>
#include <simgrid/s4u.hpp>

#include "sim/simgrid/helper/memory_system.hpp"
#include "sim/simgrid/helper/tasks.hpp"
#include "sim/simgrid/simgrid_engine.hpp"
#include "sim/ticks.hpp"

namespace crosspoint::actors {
namespace {

/// SimGrid moves its clock to an event by adding the difference of the two times. If that rounds
/// past the event, the event never happens. The difference is exact where the clock at most doubles
/// (Sterbenz's lemma), so this actor wakes at every power of two, and any unit of time will do.
void pace_clock() {
  s4u::this_actor::sleep_for(0x1p-990);
  while (true) {
    s4u::this_actor::sleep_for(s4u::Engine::get_clock());
  }
}

/// One replication. Its constructor starts the actors, which run once the engine does.
class Replication {
 public:
  Replication(s4u::Engine& engine, const Channel& channel)
      : assignment_(receive_assignment(channel)),
        scenario_(assignment_.scenario),
        random_(scenario_, assignment_.replication),
        recorder_(scenario_),
        memory_(scenario_, engine, random_, recorder_) {
    const Programs& programs = scenario_.processors.programs;
    const auto program_of = programs.assignment(scenario_.processors.count);
    for (std::size_t processor = 0; processor < program_of.size(); ++processor) {
      const std::size_t program = program_of[processor];
      ending_ += !programs.empty() && programs.all[program].ends() ? 1 : 0;
      start_actor("processor", [this, processor, program] {
        scenario_.programmed() ? run_program(processor, program) : issue_requests(processor);
      });
    }
    start_actor("reporter", [this, channel] { report_totals(channel); });
    start_actor("clock", pace_clock);
  }

 private:
  void count_step() {
    if (++steps_ > most_steps_) {
      give_up(too_many_events);
    }
  }

  void issue_requests(std::size_t processor) {
    const Processors& all = scenario_.processors;
    const auto credits = s4u::Semaphore::create(
        static_cast<unsigned>(std::min<std::size_t>(all.most_outstanding(), INT_MAX)));
    // Starting part-way through a regular think time keeps the processors from running in step.
    double share = all.think && all.think->kind != Time::Kind::exponential ? random_.uniform() : 1;
    while (all.think || all.load_of(processor) > 0) {
      count_step();
      computing_.enter();
      s4u::this_actor::sleep_for(all.think ? std::exchange(share, 1) * random_.time(*all.think)
                                           : random_.exponential(1 / all.load_of(processor)));
      computing_.leave();
      const std::size_t module = random_.module(processor);
      const double service = random_.time(scenario_.memories.service_of(module));
      if (all.most_outstanding() == 1) {
        memory_.access(processor, module, service);
      } else {
        access_in_background(processor, module, service, credits);
      }
    }
    computing_.enter();  // A processor without load computes for ever.
  }

  /// Blocks while the processor has no credit for a further request.
  void access_in_background(std::size_t processor, std::size_t module, double service,
                            const s4u::SemaphorePtr& credits) {
    if (s4u::Engine::get_instance()->get_actor_count() > most_actors) {
      give_up("more than 25000 requests are under way, each an actor; the system is overloaded");
    }
    credits->acquire();
    start_actor("request", [=, this] {
      memory_.access(processor, module, service);
      credits->release();
    });
    if (credits->would_block()) {
      credits->acquire();
      credits->release();
    }
  }

  void run_program(std::size_t processor, std::size_t index) {
    const Program& program = scenario_.processors.programs.all[index];
    ProgramTotals& totals = recorder_.programs;
    for (std::size_t at = program.start;;) {
      count_step();
      const ProgramState& state = program.states[at];
      const double since = s4u::Engine::get_clock();
      if (state.kind == ProgramState::Kind::compute) {
        s4u::this_actor::sleep_for(random_.time(state.time));
      } else if (state.kind == ProgramState::Kind::reference) {
        const std::size_t module = state.module
                                       ? static_cast<std::size_t>(random_.time(*state.module))
                                       : random_.module(processor);
        const double waited =
            memory_.access(processor, module, random_.time(state.time_at(module)));
        totals.waiting[index] += waited;
      }
      totals.add_visit({index, at, processor}, s4u::Engine::get_clock() - since,
                       state.kind == ProgramState::Kind::compute);
      if (state.kind == ProgramState::Kind::final) {
        wait_for_the_others(processor);
      }
      at = state.kind == ProgramState::Kind::final ? program.start : random_.choose(state.next);
    }
  }

  void wait_for_the_others(std::size_t processor) {
    ProgramTotals& totals = recorder_.programs;
    const double taken = s4u::Engine::get_clock() - round_start_;
    totals.add_ending(processor, taken);
    if (++ended_ < ending_) {
      next_round_->acquire();
      return;
    }
    totals.add_round(taken);
    round_start_ = s4u::Engine::get_clock();
    for (std::size_t others = std::exchange(ended_, 0) - 1; others > 0; --others) {
      next_round_->release();
    }
  }

  /// SimGrid's own run_until() can return early, so an actor sleeps until each time instead.
  void report_totals(const Channel& channel) {
    try {
      while (true) {
        const std::vector<double> order = channel.receive_numbers();
        const double time = order.at(0);
        most_steps_ = order.at(1);
        s4u::this_actor::sleep_until(time);
        recorder_.times.elapsed = time;
        recorder_.times.computing = computing_.time();
        memory_.update_recorder();
        send_tally(channel, recorder_.tally());
      }
    } catch (const HelperError&) {
      _exit(0);  // The SimGrid engine has hung up, so the run is over.
    }
  }

  Assignment assignment_;
  const Scenario& scenario_;
  RandomSource random_;
  Recorder recorder_;
  MemorySystem memory_;
  ActorCount computing_;

  double steps_ = 0;
  double most_steps_ = most_events(0);
  std::size_t ending_ = 0;  ///< The processors whose program has a final state.
  std::size_t ended_ = 0;   ///< How many of them have reached it in this round.
  double round_start_ = 0;
  s4u::SemaphorePtr next_round_ = s4u::Semaphore::create(0);
};

}  // namespace

void start_actor(const std::string& name, const std::function<void()>& code) {
  // The one way to do it that neither SimGrid 3 nor 4 lacks or deprecates.
  s4u::Actor::init(name, s4u::Host::by_name(actors_host))->start(code);
}

void simulate(s4u::Engine& engine, const Channel& channel) {
  // NOLINTNEXTLINE(misc-const-correctness): its actors change it.
  Replication replication(engine, channel);
  engine.run();
}

}  // namespace crosspoint::actors
