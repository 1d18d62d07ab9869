#include "sim/machine/machine_engine.hpp"

#include "sim/async/async_engine.hpp"
#include "sim/async/gauge.hpp"
#include "sim/random/sampler.hpp"
#include "sim/ticks.hpp"
#include "support/fifo.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;
using Customer = std::uint32_t;

struct Place {
  std::size_t bank = 0;
  std::size_t component = 0;
};

/// Servers with one queue: a component, a bank whose queue is shared, or a crossbar output.
struct Station {
  std::size_t servers = 1;
  Fifo<Customer> waiting;
  std::size_t present = 0;

  /// Whether the customer gets a server at once.
  bool enter(Customer customer) {
    if (++present > servers) {
      waiting.push(customer);
    }
    return present <= servers;
  }

  /// The customer who gets the server next, if any.
  std::optional<Customer> leave() {
    --present;
    return waiting.empty() ? std::nullopt : std::optional(waiting.pop());
  }
};

struct BankState {
  std::vector<Station> stations;
  std::vector<std::vector<Station>> outputs;  ///< Its crossbar's outputs towards each bank.
  Gauge population;
  Gauge serving;
  std::vector<Gauge> with_length;  ///< How many of its stations hold 0, 1, ... customers.
};

class MachineEngine final : public AsyncEngine {
 public:
  MachineEngine(const Scenario& scenario, std::size_t replication)
      : AsyncEngine(scenario),
        machine_(scenario.machine),
        delay_step_(delay_resolution(scenario)),
        calendar_(empty_calendar(scenario, replication)),
        sampler_({scenario.run.seed, replication, Purpose::traffic}),
        customers_(machine_.population),
        last_component_(machine_.population * machine_.banks.size()) {
    for (const Bank& bank : machine_.banks) {
      banks_.push_back(empty_state(bank, scenario.observe.lengths));
    }
    for (Customer customer = 0; customer < customers_.size(); ++customer) {
      customers_[customer].next = place_in(0, customer);
      move_on(customer);
    }
  }

 private:
  struct CustomerState {
    Place here;
    Place next;
    double last_transaction = 0;
  };

  void run_until(double time) override {
    calendar_.run_until(time, [this](Calendar::Entry event) { end_service(event.subject); });
  }

  /// A transaction counts as a request, and its customer begins the next one at once.
  Tally tally() const override {
    const double now = calendar_.now();
    Tally result{.counts = {.generated = delays_.packets() + customers_.size(),
                            .delivered = delays_.packets()},
                 .delays = delays_,
                 .details = {.times = {.elapsed = now, .delay = time_between_}}};
    Counts& counts = result.counts;
    for (const BankState& bank : banks_) {
      const double occupancy = bank.population.area(now);
      const auto present = static_cast<std::uint64_t>(bank.population.level());
      result.details.servers.push_back({.busy = bank.serving.area(now), .occupancy = occupancy});
      std::vector<double>& times = result.details.time_with_length.emplace_back();
      for (const Gauge& stations : bank.with_length) {
        times.push_back(stations.area(now));
      }
      counts.in_network += present;
      // All customers begin at the first bank, so those at the others show the transient.
      if (&bank != &banks_.front()) {
        counts.elsewhere += static_cast<std::uint64_t>(occupancy / tick());
        counts.longest_queue = std::max(counts.longest_queue, present);
      }
    }
    return result;
  }

  BankState empty_state(const Bank& bank, std::optional<std::uint64_t> lengths) const {
    const bool shared = bank.queueing == Queueing::shared;
    BankState state{shared ? std::vector{Station{bank.count}} : std::vector<Station>(bank.count)};
    state.outputs.resize(bank.crossbar ? bank.next.size() : 0);
    for (std::size_t target = 0; target < state.outputs.size(); ++target) {
      state.outputs[target].resize(bank.next[target] > 0 ? machine_.banks[target].count : 0);
    }
    if (lengths && !shared) {
      state.with_length.resize(*lengths + 1);
      state.with_length[0].add(static_cast<double>(bank.count), 0);
    }
    return state;
  }

  /// The component of bank `index` that the customer goes to, by the rule of Bank::Queueing.
  Place place_in(std::size_t index, Customer customer) {
    const Bank& bank = machine_.banks[index];
    if (bank.queueing != Queueing::own) {
      return {index,
              bank.queueing == Queueing::shared ? 0 : customer * bank.count / customers_.size()};
    }
    if (bank.follows) {
      return {index, last_component_[customer * banks_.size() + *bank.follows] * bank.count /
                         machine_.banks[*bank.follows].count};
    }
    return {index, sampler_.word() * bank.count >> 32U};
  }

  void move_on(Customer customer) {
    const Place place = customers_[customer].here = customers_[customer].next;
    last_component_[customer * banks_.size() + place.bank] = place.component;
    BankState& bank = banks_[place.bank];
    Station& station = bank.stations[place.component];
    count_change(bank, station.present, station.present + 1);
    if (station.enter(customer)) {
      take_component(customer);
    }
  }

  /// The customer chooses its next place now, since a crossbar must be set for it.
  void take_component(Customer customer) {
    CustomerState& state = customers_[customer];
    const Bank& bank = machine_.banks[state.here.bank];
    state.next = place_in(sampler_.pick(bank.next), customer);
    if (!bank.crossbar || output_of(state).enter(customer)) {
      start_service(customer);
    }
  }

  void start_service(Customer customer) {
    const std::size_t bank = customers_[customer].here.bank;
    banks_[bank].serving.add(1, calendar_.now());
    calendar_.schedule(sampler_.draw(machine_.banks[bank].service), Calendar::Kind::service_end,
                       customer);
  }

  void end_service(Customer customer) {
    CustomerState& state = customers_[customer];
    BankState& bank = banks_[state.here.bank];
    Station& station = bank.stations[state.here.component];
    bank.serving.add(-1, calendar_.now());
    if (state.here.bank == machine_.counted_bank) {
      count_transaction(state);
    }
    if (const auto follower = bank.outputs.empty() ? std::nullopt : output_of(state).leave()) {
      start_service(*follower);
    }
    count_change(bank, station.present, station.present - 1);
    if (const auto follower = station.leave()) {
      take_component(*follower);
    }
    move_on(customer);
  }

  Station& output_of(const CustomerState& state) {
    return banks_[state.here.bank].outputs[state.next.bank][state.next.component];
  }

  void count_change(BankState& bank, std::size_t before, std::size_t after) const {
    bank.population.add(after > before ? 1 : -1, calendar_.now());
    if (before < bank.with_length.size()) {
      bank.with_length[before].add(-1, calendar_.now());
    }
    if (after < bank.with_length.size()) {
      bank.with_length[after].add(1, calendar_.now());
    }
  }

  void count_transaction(CustomerState& state) {
    const double time = calendar_.now() - std::exchange(state.last_transaction, calendar_.now());
    time_between_ += time;
    delays_.add_real(time / delay_step_);
  }

  Machine machine_;
  double delay_step_;
  Calendar calendar_;
  Sampler sampler_;
  std::vector<BankState> banks_;
  std::vector<CustomerState> customers_;
  std::vector<std::size_t> last_component_;  ///< Of each customer in each bank.

  double time_between_ = 0;  ///< From each transaction back to its customer's last, summed.
  DelayHistogram delays_;
};

}  // namespace

std::unique_ptr<Engine> make_machine_engine(const Scenario& scenario, std::size_t replication) {
  return std::make_unique<MachineEngine>(scenario, replication);
}

}  // namespace crosspoint
