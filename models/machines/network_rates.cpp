// Harrison and Field (1986) have a formula for a crossbar. For a delta network they propose to
// simulate it alone at each population, and to use its throughputs as the rates of a server.
#include "models/machines/network_rates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "models/queueing/aggregate_server.hpp"
#include "scenario/banks/paths.hpp"
#include "support/system/cancellation.hpp"

namespace crosspoint {
namespace {

/// The probability that a path of the bank ends at each output of its network.
std::vector<double> output_shares(const BankNetwork& network, const MachineLoad& loads,
                                  std::size_t bank) {
  std::vector<double> shares(network.outputs);
  for (std::size_t target = 0; target < loads.size(); ++target) {
    for (std::size_t place = 0;
         network.first_output[target] && place < loads[target].arrivals.size(); ++place) {
      shares[*network.first_output[target] + place] =
          loads[bank].next[target] * loads[target].arrivals[place];
    }
  }
  return shares;
}

/// The mean numbers of one bank's circuits that ask for a path, and that have one.
struct Paths {
  double wanted = 0;
  double held = 0;
};

/// The network alone, with exponential holding times. A circuit that ends asks again at once, from
/// any idle input of a bank that it draws by the visits. If that bank has none, it waits for one,
/// so that the banks' flows keep their ratio. The seed is fixed, so that the model always gives the
/// same answer.
class ShortCircuit {
 public:
  ShortCircuit(const Machine& machine, const MachineLoad& loads, const BankNetwork& network,
               std::size_t circuits)
      : network_(&network),
        paths_(network),
        links_(paths_.links()),
        senders_(machine.banks.size()),
        circuits_(circuits) {
    for (std::size_t bank = 0; bank < loads.size(); ++bank) {
      if (network.first_input[bank] && loads[bank].holding > 0) {
        add_sender(loads, bank);
      }
    }
    for (std::uint32_t circuit = 0; circuit < circuits_.size(); ++circuit) {
      ask(circuit);
    }
  }

  /// The mean of each holding time stands in for a draw of it, which only removes noise.
  Paths paths_of(std::size_t bank) {
    const Sender& own = senders_[bank];
    const std::size_t steps = 40'000 + 40 * circuits_.size();
    double time = 0;
    Paths sums;
    for (std::size_t step = 0; step < steps; ++step) {
      const double total = sum_over_banks(&Sender::total_rate);
      if (step >= steps / 10) {
        time += 1 / total;
        sums.wanted += static_cast<double>(own.inputs - own.idle_inputs.size()) / total;
        sums.held += static_cast<double>(own.connected.size()) / total;
      }
      end_one();
    }
    return {sums.wanted / time, sums.held / time};
  }

  // For HeldLinks.
  std::uint32_t link_after(std::uint32_t circuit, std::uint32_t link) const {
    return paths_.link_after(link, circuits_[circuit].output);
  }
  void connect(std::uint32_t circuit, std::uint32_t last_link) {
    circuits_[circuit].last_link = last_link;
    senders_[circuits_[circuit].bank].connected.push_back(circuit);
  }

 private:
  struct Sender {
    double rate = 0;  ///< At which one of its circuits ends.
    double visits = 0;
    std::size_t inputs = 0;
    std::vector<double> shares_up_to;
    std::vector<std::uint32_t> idle_inputs;
    std::vector<std::uint32_t> connected;
    std::vector<std::uint32_t> without_input;

    double total_rate() const { return rate * static_cast<double>(connected.size()); }
  };

  struct Circuit {
    std::size_t bank = 0;
    std::uint32_t input = 0;
    std::size_t output = 0;
    std::uint32_t last_link = 0;
  };

  void add_sender(const MachineLoad& loads, std::size_t bank) {
    Sender& sender = senders_[bank];
    sender.rate = loads[bank].visits / loads[bank].holding;
    const std::vector<double> shares = output_shares(*network_, loads, bank);
    std::partial_sum(shares.begin(), shares.end(), std::back_inserter(sender.shares_up_to));
    sender.visits = loads[bank].visits;
    sender.inputs = loads[bank].arrivals.size();
    sender.idle_inputs.resize(sender.inputs);
    std::iota(sender.idle_inputs.begin(), sender.idle_inputs.end(),
              static_cast<std::uint32_t>(*network_->first_input[bank]));
    ++sending_banks_;
    only_bank_ = bank;
  }

  double uniform() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

  template <class Weight>
  double sum_over_banks(Weight weight) const {
    return std::transform_reduce(senders_.begin(), senders_.end(), 0.0, std::plus{},
                                 std::mem_fn(weight));
  }

  /// Never one without weight, even where rounding leaves a rest.
  template <class Weight>
  std::size_t draw_bank(Weight weight) {
    double left = uniform() * sum_over_banks(weight);
    std::size_t drawn = 0;
    for (std::size_t bank = 0; bank < senders_.size() && left >= 0; ++bank) {
      const double own = std::invoke(weight, senders_[bank]);
      drawn = own > 0 ? bank : drawn;
      left -= own;
    }
    return drawn;
  }

  std::uint32_t take_any(std::vector<std::uint32_t>& items) {
    std::swap(items[random_() % items.size()], items.back());
    const std::uint32_t taken = items.back();
    items.pop_back();
    return taken;
  }

  void ask(std::uint32_t number) {
    const std::size_t bank = sending_banks_ > 1 ? draw_bank(&Sender::visits) : only_bank_;
    circuits_[number].bank = bank;
    if (senders_[bank].idle_inputs.empty()) {
      senders_[bank].without_input.push_back(number);
    } else {
      start(number);
    }
  }

  void start(std::uint32_t number) {
    Circuit& circuit = circuits_[number];
    Sender& sender = senders_[circuit.bank];
    const std::vector<double>& sums = sender.shares_up_to;
    circuit.input = take_any(sender.idle_inputs);
    circuit.output = static_cast<std::size_t>(
        std::ranges::lower_bound(sums, (1 - uniform()) * sums.back()) - sums.begin());
    links_.set_up(number, paths_.first_link(circuit.input, circuit.output), *this);
  }

  void end_one() {
    const std::size_t bank = draw_bank(&Sender::total_rate);
    const std::uint32_t circuit = take_any(senders_[bank].connected);
    senders_[bank].idle_inputs.push_back(circuits_[circuit].input);
    links_.release(circuits_[circuit].last_link, *this);
    if (!senders_[bank].without_input.empty()) {
      start(take_any(senders_[bank].without_input));
    }
    ask(circuit);
  }

  const BankNetwork* network_;
  BankPaths paths_;
  HeldLinks links_;
  std::vector<Sender> senders_;  ///< By bank.
  std::vector<Circuit> circuits_;
  std::size_t sending_banks_ = 0;
  std::size_t only_bank_ = 0;
  // NOLINTNEXTLINE(bugprone-random-generator-seed): the answer must be repeatable.
  std::mt19937_64 random_;
};

/// The bank's paths at a growing number of circuits in the whole network. Beyond the first few the
/// curve is smooth, and fewer points suffice.
std::vector<Paths> simulated_curve(const Machine& machine, const MachineLoad& loads,
                                   std::size_t bank) {
  const BankNetwork& network = machine.networks[machine.banks[bank].network];
  std::size_t inputs = 0;
  for (std::size_t each = 0; each < loads.size(); ++each) {
    inputs += network.first_input[each] && loads[each].holding > 0 ? machine.banks[each].count : 0;
  }
  // Some circuits of a shared network wait for an input, so it takes more to fill it.
  const bool is_shared = inputs > machine.banks[bank].count;
  const std::size_t most = std::min(is_shared ? 4 * inputs : inputs, machine.population);
  std::vector<Paths> curve{{}};
  for (std::size_t circuits = 0; circuits < most;) {
    throw_if_cancelled();
    circuits = std::min(circuits + 1 + circuits / 5, most);
    curve.push_back(ShortCircuit(machine, loads, network, circuits).paths_of(bank));
  }
  return curve;
}

/// Past the end of the curve, the share of the circuits that have a path stays as it is.
std::vector<double> rates_on(const std::vector<Paths>& curve, std::size_t most) {
  std::vector<double> rates{0};
  while (rates.size() <= most) {
    const auto wanted = static_cast<double>(rates.size());
    const auto above =
        std::ranges::find_if(curve, [wanted](Paths point) { return point.wanted >= wanted; });
    if (above == curve.end()) {
      const Paths last = curve.back();
      rates.push_back(last.held > 0 ? wanted * last.held / last.wanted : wanted);
    } else {
      const Paths below = *(above - 1);
      rates.push_back(std::lerp(below.held, above->held,
                                (wanted - below.wanted) / (above->wanted - below.wanted)));
    }
  }
  return rates;
}

/// The outputs count as the number of equally likely ones at which two paths would collide as
/// often.
std::vector<double> crossbar_rates(const std::vector<double>& shares, std::size_t most) {
  const double outputs = 1 / std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
  std::vector<double> rates{0};
  while (rates.size() <= most) {
    rates.push_back(crossbar_speed(rates.size(), outputs));
  }
  return rates;
}

}  // namespace

bool has_own_crossbar(const Machine& machine, std::size_t bank) {
  const Bank& own = machine.banks[bank];
  return own.crossbar && machine.networks[own.network].inputs == own.count;
}

std::optional<std::string> risk_in_network_rates(const Machine& machine) {
  constexpr std::size_t fewest_components = 4;
  for (const Bank& bank : machine.banks) {
    if (bank.has_network() && bank.count < fewest_components &&
        machine.networks[bank.network].inputs > bank.count) {
      return "takes the few components of bank " + bank.name +
             " to find their shared network at its fullest, which can make the throughput a "
             "quarter too low or more";
    }
  }
  return std::nullopt;
}

std::vector<double> network_rates(const Machine& machine, const MachineLoad& loads,
                                  std::size_t bank) {
  const Bank& own = machine.banks[bank];
  const std::size_t most = std::min(own.count, machine.population);
  return has_own_crossbar(machine, bank)
             ? crossbar_rates(output_shares(machine.networks[own.network], loads, bank), most)
             : rates_on(simulated_curve(machine, loads, bank), most);
}

}  // namespace crosspoint
