#include "sim/async/machine_engine.hpp"

#include "sim/async/calendar.hpp"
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

/// A component with its queue, a bank with a shared one, or a crossbar output.
struct Station {
  std::size_t free_servers = 1;
  Fifo<Customer> waiting;
  std::size_t present = 0;

  /// Whether the customer gets a server at once.
  bool enter(Customer customer) {
    ++present;
    if (free_servers == 0) {
      waiting.push(customer);
      return false;
    }
    --free_servers;
    return true;
  }

  /// The customer who gets the server next, if any.
  std::optional<Customer> leave() {
    --present;
    free_servers += waiting.empty() ? 1 : 0;
    return waiting.empty() ? std::nullopt : std::optional(waiting.pop());
  }
};

struct BankState {
  std::vector<Station> stations;
  std::vector<std::vector<Station>> outputs;  ///< Of its crossbar, towards each bank.
  Gauge population;
  Gauge serving;
  std::vector<Gauge> with_length;  ///< How many of its stations hold 0, 1, ... customers.
};

class MachineEngine final : public Engine {
 public:
  MachineEngine(const Scenario& scenario, std::size_t replication)
      : machine_(scenario.machine),
        tick_(Ticks(scenario).duration),
        resolution_(delay_resolution(scenario)),
        calendar_({scenario.run.seed, replication, Purpose::arbitration},
                  static_cast<double>(scenario.machine.population) / Ticks(scenario).duration),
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

  std::size_t replications() const override { return 1; }

  void advance(Cycle ticks) override {
    calendar_.run_until(static_cast<double>(ticks_ += ticks) * tick_,
                        [this](Calendar::Event event) { end_service(event.subject); });
  }

  /// All begin at the first bank, so those elsewhere show the transient.
  Counts counts(std::size_t /*index*/) const override {
    Counts result{.cycles = ticks_,
                  .delivered = static_cast<std::uint64_t>(transactions_),
                  .in_network = customers_.size()};
    for (std::size_t bank = 1; bank < banks_.size(); ++bank) {
      result.elsewhere +=
          static_cast<std::uint64_t>(banks_[bank].population.area(calendar_.now()) / tick_);
      result.longest_queue = std::max(result.longest_queue,
                                      static_cast<std::uint64_t>(banks_[bank].population.level()));
    }
    return result;
  }

  DelayHistogram delays(std::size_t /*index*/) const override { return delays_; }

  Details details(std::size_t /*index*/) const override {
    using enum Quantity;
    const double now = calendar_.now();
    Details result{{{{transactions}, transactions_, now},
                    {{throughput}, transactions_, now * static_cast<double>(customers_.size())},
                    {{delay}, time_between_, transactions_}}};
    for (std::size_t index = 0; index < banks_.size(); ++index) {
      const Bank& bank = machine_.banks[index];
      const BankState& state = banks_[index];
      const double component_time = now * static_cast<double>(bank.count);
      result.ratios.push_back(
          {{bank_utilization, 0, 0, bank.name}, state.serving.area(now), component_time});
      result.ratios.push_back(
          {{bank_population, 0, 0, bank.name}, state.population.area(now), now});
      for (std::size_t length = 0; length < state.with_length.size(); ++length) {
        result.ratios.push_back({{length_probability, length, 0, bank.name},
                                 state.with_length[length].area(now),
                                 component_time});
      }
    }
    return result;
  }

 private:
  struct CustomerState {
    Place here;
    Place next;
    double last_transaction = 0;
  };

  BankState empty_state(const Bank& bank, std::optional<std::uint64_t> lengths) const {
    const bool shared = bank.queueing == Queueing::shared;
    BankState state{shared ? std::vector{Station{bank.count}} : std::vector<Station>(bank.count)};
    for (std::size_t target = 0; bank.crossbar && target < bank.next.size(); ++target) {
      state.outputs.emplace_back(bank.next[target] > 0 ? machine_.banks[target].count : 0);
    }
    if (lengths && !shared) {
      state.with_length.resize(*lengths + 1);
      state.with_length[0].add(static_cast<double>(bank.count), 0);
    }
    return state;
  }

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
    calendar_.schedule(sampler_.draw(machine_.banks[bank].service), Calendar::Rank::service_end,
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
    ++transactions_;
    time_between_ += time;
    delays_.add_real(time / resolution_);
  }

  Machine machine_;
  double tick_;
  double resolution_;
  Calendar calendar_;
  Sampler sampler_;
  std::vector<BankState> banks_;
  std::vector<CustomerState> customers_;
  std::vector<std::size_t> last_component_;  ///< Of each customer in each bank.

  std::uint64_t ticks_ = 0;
  double transactions_ = 0;
  double time_between_ = 0;
  DelayHistogram delays_;
};

}  // namespace

std::unique_ptr<Engine> make_machine_engine(const Scenario& scenario, std::size_t replication) {
  return std::make_unique<MachineEngine>(scenario, replication);
}

}  // namespace crosspoint
