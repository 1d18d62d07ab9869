#include "sim/machine/machine_engine.hpp"

#include <numeric>

#include "scenario/banks/paths.hpp"
#include "sim/async/async_engine.hpp"
#include "sim/async/gauge.hpp"
#include "sim/machine/stations.hpp"
#include "sim/random/sampler.hpp"
#include "sim/ticks.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

using Queueing = Bank::Queueing;

struct Place {
  std::size_t bank = 0;
  std::size_t component = 0;
};

struct BankState {
  BankState(const Bank& bank, std::optional<std::uint64_t> lengths) {
    const bool shared = bank.queueing == Queueing::shared;
    stations = shared ? std::vector{Station{bank.count}} : std::vector<Station>(bank.count);
    if (bank.shares_time) {
      shared_times.resize(stations.size(), SharedTime(stations.front().servers));
    }
    if (bank.is_picked() && bank.has_unlike_speeds()) {
      std::partial_sum(bank.speeds.begin(), bank.speeds.end(), std::back_inserter(speeds_up_to));
    }
    if (lengths && !shared) {
      with_length.resize(*lengths + 1);
      with_length[0].add(static_cast<double>(bank.count), 0);
    }
  }

  void count_change(std::size_t before, std::size_t after, double now) {
    population.add(after > before ? 1 : -1, now);
    if (before < with_length.size()) {
      with_length[before].add(-1, now);
    }
    if (after < with_length.size()) {
      with_length[after].add(1, now);
    }
  }

  std::vector<Station> stations;
  std::vector<SharedTime> shared_times;  ///< Under processor sharing, `stations` only counts.
  std::vector<double> speeds_up_to;      ///< Each component, summed; empty if they are alike.
  Gauge population;
  Gauge serving;
  Gauge transferring;
  std::vector<Gauge> with_length;  ///< How many of its stations hold 0, 1, ... customers.
};

struct NetworkState {
  explicit NetworkState(const BankNetwork& network) : paths(network), links(paths.links()) {}

  BankPaths paths;
  HeldLinks links;
};

/// The subject of a `service_end` or a `transfer_end` is a customer. That of a `shared_end` is a
/// component under processor sharing.
class MachineEngine final : public AsyncEngine {
 public:
  MachineEngine(const Scenario& scenario, std::size_t replication)
      : AsyncEngine(scenario),
        machine_(scenario.machine),
        shares_(mapped(machine_.classes, &TransactionClass::share)),
        delay_step_(delay_resolution(scenario)),
        calendar_(empty_calendar(scenario, replication)),
        sampler_({scenario.run.seed, replication, Purpose::traffic}),
        networks_(machine_.networks.begin(), machine_.networks.end()),
        customers_(machine_.population),
        last_component_(machine_.population * machine_.banks.size()),
        classes_(machine_.written_classes ? shares_.size() : 0) {
    for (const Bank& bank : machine_.banks) {
      banks_.emplace_back(bank, scenario.observe.lengths);
    }
    for (Customer customer = 0; customer < customers_.size(); ++customer) {
      customers_[customer].next = place_in(0, customer);
      move_on(customer);
    }
  }

  // For HeldLinks, whose circuits are the customers.
  std::uint32_t link_after(Customer customer, std::uint32_t link) const {
    const CustomerState& state = customers_[customer];
    return networks_[machine_.banks[state.here.bank].network].paths.link_after(link, state.output);
  }
  void connect(Customer customer, std::uint32_t last_link) {
    customers_[customer].last_link = last_link;
    begin_last_step(customer);
  }

 private:
  static constexpr auto shared_end = Calendar::Kind::latency_end;
  static constexpr unsigned component_bits = 16;

  struct CustomerState {
    Place here;
    Place next;
    double last_transaction = 0;
    const Visit* visit = nullptr;  ///< What its class does here.
    std::size_t kind = 0;          ///< The class of its transaction.
    std::optional<double> began;
    std::size_t output = 0;  ///< The output of the network to which it holds or wants a path.
    std::uint32_t last_link = 0;
  };

  [[gnu::flatten]] void run_until(double time) override {
    calendar_.run_until(time, [this](Calendar::Entry event) {
      if (event.kind == shared_end) {
        end_shared_service(
            {event.subject >> component_bits, event.subject % (1U << component_bits)});
      } else if (event.kind == Calendar::Kind::service_end && visit_of(event.subject).transfer) {
        banks_[customers_[event.subject].here.bank].serving.add(-1, calendar_.now());
        ask_for_path(event.subject);
      } else {
        end_visit(event.subject);
      }
    });
  }

  /// A transaction counts as a request, and its customer begins the next one at once.
  Tally tally() const override {
    const double now = calendar_.now();
    Tally result{
        .counts = {.generated = delays_.packets() + customers_.size(),
                   .delivered = delays_.packets()},
        .delays = delays_,
        .details = {.times = {.elapsed = now, .delay = time_between_}, .classes = classes_}};
    Counts& counts = result.counts;
    for (const BankState& bank : banks_) {
      const double occupancy = bank.population.area(now);
      const double transferring = bank.transferring.area(now);
      const auto present = static_cast<std::uint64_t>(bank.population.level());
      result.details.servers.push_back(
          {.busy = bank.serving.area(now) + transferring, .occupancy = occupancy});
      result.details.transferring.push_back(transferring);
      result.details.time_with_length.push_back(
          mapped(bank.with_length, [now](const Gauge& stations) { return stations.area(now); }));
      counts.in_network += present;
      // All customers begin at the first bank, so those at the others show the transient.
      if (&bank != &banks_.front()) {
        counts.elsewhere += static_cast<std::uint64_t>(occupancy / tick());
        counts.longest_queue = std::max(counts.longest_queue, present);
      }
    }
    return result;
  }

  const Visit& visit_of(Customer customer) const { return *customers_[customer].visit; }

  double draw_service(Customer customer) {
    const auto [bank, component] = customers_[customer].here;
    return sampler_.draw(visit_of(customer).service) / machine_.banks[bank].speeds[component];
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
    if (const std::vector<double>& sums = banks_[index].speeds_up_to; !sums.empty()) {
      const auto found = std::ranges::lower_bound(sums, sampler_.uniform() * sums.back());
      return {index, static_cast<std::size_t>(found - sums.begin())};
    }
    return {index, sampler_.word() * bank.count >> 32U};
  }

  void choose_next(Customer customer) {
    customers_[customer].next = place_in(sampler_.pick(visit_of(customer).next), customer);
  }

  void move_on(Customer customer) {
    CustomerState& state = customers_[customer];
    const Place place = state.here = state.next;
    last_component_[customer * banks_.size() + place.bank] = place.component;
    if (!classes_.empty() && place.bank == machine_.counted_bank) {
      change_class(state);
    }
    state.visit = &machine_.classes[state.kind].visits[place.bank];
    BankState& bank = banks_[place.bank];
    Station& station = bank.stations[place.component];
    bank.count_change(station.present, station.present + 1, calendar_.now());
    if (!bank.shared_times.empty()) {
      bank.serving.add(++station.present <= station.servers ? 1 : 0, calendar_.now());
      bank.shared_times[place.component].enter(customer, draw_service(customer), calendar_.now());
      plan_shared_service(place);
    } else if (station.enter(customer)) {
      take_component(customer);
    }
  }

  void change_class(CustomerState& state) {
    if (state.began) {
      ++classes_[state.kind].completed;
      classes_[state.kind].delay += calendar_.now() - *state.began;
    }
    state.began = calendar_.now();
    state.kind = sampler_.pick(shares_);
  }

  /// The customer chooses its next place now, since a path must be set up to it.
  void take_component(Customer customer) {
    choose_next(customer);
    if (visit_of(customer).transfer) {
      begin_service(customer);
    } else {
      ask_for_path(customer);
    }
  }

  void begin_service(Customer customer) {
    banks_[customers_[customer].here.bank].serving.add(1, calendar_.now());
    calendar_.schedule(draw_service(customer), Calendar::Kind::service_end, customer);
  }

  void ask_for_path(Customer customer) {
    CustomerState& state = customers_[customer];
    const Bank& bank = machine_.banks[state.here.bank];
    if (!bank.has_network()) {
      begin_last_step(customer);
      return;
    }
    const BankNetwork& network = machine_.networks[bank.network];
    const std::size_t input = *network.first_input[state.here.bank] + state.here.component;
    state.output = *network.first_output[state.next.bank] + state.next.component;
    auto& [paths, links] = networks_[bank.network];
    links.set_up(customer, paths.first_link(input, state.output), *this);
  }

  /// The step for which a path is held: the transfer, or without one the service.
  void begin_last_step(Customer customer) {
    if (const std::optional<Time>& transfer = visit_of(customer).transfer) {
      banks_[customers_[customer].here.bank].transferring.add(1, calendar_.now());
      calendar_.schedule(sampler_.draw(*transfer), Calendar::Kind::transfer_end, customer);
    } else {
      begin_service(customer);
    }
  }

  void end_visit(Customer customer) {
    CustomerState& state = customers_[customer];
    BankState& bank = banks_[state.here.bank];
    Station& station = bank.stations[state.here.component];
    (visit_of(customer).transfer ? bank.transferring : bank.serving).add(-1, calendar_.now());
    count_transaction(state);
    if (const Bank& own = machine_.banks[state.here.bank]; own.has_network()) {
      networks_[own.network].links.release(state.last_link, *this);
    }
    bank.count_change(station.present, station.present - 1, calendar_.now());
    if (const auto follower = station.leave()) {
      take_component(*follower);
    }
    move_on(customer);
  }

  [[gnu::noinline]] void plan_shared_service(Place place) {
    SharedTime& shared = banks_[place.bank].shared_times[place.component];
    if (!shared.empty()) {
      calendar_.schedule(
          shared.plan(calendar_.now()), shared_end,
          static_cast<std::uint32_t>(place.bank << component_bits | place.component));
    }
  }

  [[gnu::noinline]] void end_shared_service(Place place) {
    BankState& bank = banks_[place.bank];
    Station& station = bank.stations[place.component];
    if (!bank.shared_times[place.component].is_due(calendar_.now())) {
      return;
    }
    const Customer customer = bank.shared_times[place.component].leave(calendar_.now());
    bank.count_change(station.present, station.present - 1, calendar_.now());
    bank.serving.add(station.present-- <= station.servers ? -1 : 0, calendar_.now());
    plan_shared_service(place);
    count_transaction(customers_[customer]);
    choose_next(customer);
    move_on(customer);
  }

  /// For a customer whose visit ends.
  void count_transaction(CustomerState& state) {
    if (state.here.bank == machine_.counted_bank) {
      const double time = calendar_.now() - std::exchange(state.last_transaction, calendar_.now());
      time_between_ += time;
      delays_.add_real(time / delay_step_);
    }
  }

  Machine machine_;
  std::vector<double> shares_;  ///< Of the classes.
  double delay_step_;
  Calendar calendar_;
  Sampler sampler_;
  std::vector<BankState> banks_;
  std::vector<NetworkState> networks_;
  std::vector<CustomerState> customers_;
  std::vector<std::size_t> last_component_;  ///< Of each customer in each bank.

  double time_between_ = 0;  ///< From each transaction back to its customer's last, summed.
  DelayHistogram delays_;
  std::vector<FlowTotals> classes_;  ///< Empty unless classes are written.
};

}  // namespace

std::unique_ptr<Engine> make_machine_engine(const Scenario& scenario, std::size_t replication) {
  return std::make_unique<MachineEngine>(scenario, replication);
}

}  // namespace crosspoint
