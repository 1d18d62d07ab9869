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

/// The network alone, with exponential holding times. A circuit that ends asks again at once, from
/// any idle input of its bank. Its seed is fixed, so that the model always gives the same answer.
class ShortCircuit {
 public:
  /// `wanting` components of bank `own` want a path. The other banks of the network have as many
  /// as their share of its load implies.
  ShortCircuit(const Machine& machine, const MachineLoad& loads, std::size_t own,
               std::size_t wanting)
      : network_(&machine.networks[machine.banks[own].network]),
        paths_(*network_),
        links_(paths_.links()),
        senders_(loads.size()),
        own_(own) {
    for (std::size_t bank = 0; bank < loads.size(); ++bank) {
      if (network_->first_input[bank] && loads[bank].holding > 0) {
        const double like = static_cast<double>(wanting) * loads[bank].holding / loads[own].holding;
        add_sender(loads, bank, static_cast<std::size_t>(std::lround(std::min(like, 1e6))));
      }
    }
    for (std::uint32_t circuit = 0; circuit < circuits_.size(); ++circuit) {
      ask(circuit);
    }
  }

  /// The mean of each holding time stands in for a draw of it, which only removes noise.
  double mean_paths() {
    const std::size_t steps = 40'000 + 40 * circuits_.size();
    double time = 0;
    double path_time = 0;
    for (std::size_t step = 0; step < steps; ++step) {
      const double total = std::transform_reduce(senders_.begin(), senders_.end(), 0.0, std::plus{},
                                                 std::mem_fn(&Sender::total_rate));
      if (step >= steps / 10) {
        time += 1 / total;
        path_time += static_cast<double>(senders_[own_].connected.size()) / total;
      }
      end_one(total);
    }
    return path_time / time;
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
    std::vector<double> shares_up_to;
    std::vector<std::uint32_t> idle_inputs;
    std::vector<std::uint32_t> connected;

    double total_rate() const { return rate * static_cast<double>(connected.size()); }
  };

  struct Circuit {
    std::size_t bank;
    std::uint32_t input = 0;
    std::size_t output = 0;
    std::uint32_t last_link = 0;
  };

  void add_sender(const MachineLoad& loads, std::size_t bank, std::size_t wanting) {
    Sender& sender = senders_[bank];
    sender.rate = loads[bank].visits / loads[bank].holding;
    const std::vector<double> shares = output_shares(*network_, loads, bank);
    std::partial_sum(shares.begin(), shares.end(), std::back_inserter(sender.shares_up_to));
    sender.idle_inputs.resize(loads[bank].arrivals.size());
    std::iota(sender.idle_inputs.begin(), sender.idle_inputs.end(),
              static_cast<std::uint32_t>(*network_->first_input[bank]));
    circuits_.insert(circuits_.end(), std::min(wanting, sender.idle_inputs.size()), {bank});
  }

  double uniform() { return static_cast<double>(random_() >> 11U) * 0x1p-53; }

  std::uint32_t take_any(std::vector<std::uint32_t>& items) {
    std::swap(items[random_() % items.size()], items.back());
    const std::uint32_t taken = items.back();
    items.pop_back();
    return taken;
  }

  void ask(std::uint32_t number) {
    Circuit& circuit = circuits_[number];
    Sender& sender = senders_[circuit.bank];
    const std::vector<double>& sums = sender.shares_up_to;
    circuit.input = take_any(sender.idle_inputs);
    circuit.output = static_cast<std::size_t>(
        std::ranges::lower_bound(sums, (1 - uniform()) * sums.back()) - sums.begin());
    links_.set_up(number, paths_.first_link(circuit.input, circuit.output), *this);
  }

  void end_one(double total_rate) {
    double left = uniform() * total_rate;
    std::size_t bank = own_;
    for (std::size_t other = 0; other < senders_.size() && left >= 0; ++other) {
      bank = senders_[other].connected.empty() ? bank : other;
      left -= senders_[other].total_rate();
    }
    const std::uint32_t circuit = take_any(senders_[bank].connected);
    senders_[bank].idle_inputs.push_back(circuits_[circuit].input);
    links_.release(circuits_[circuit].last_link, *this);
    ask(circuit);
  }

  const BankNetwork* network_;
  BankPaths paths_;
  HeldLinks links_;
  std::vector<Sender> senders_;  ///< By bank.
  std::vector<Circuit> circuits_;
  std::size_t own_;
  // NOLINTNEXTLINE(bugprone-random-generator-seed): the answer must be repeatable.
  std::mt19937_64 random_;
};

/// Beyond the first few populations the curve is smooth, and is interpolated.
std::vector<double> simulated_rates(const Machine& machine, const MachineLoad& loads,
                                    std::size_t bank, std::size_t most) {
  std::vector<double> rates{0};
  while (rates.size() <= most) {
    throw_if_cancelled();
    const std::size_t known = rates.size() - 1;
    const std::size_t wanting = std::min(known + 1 + known / 5, most);
    const double rate = ShortCircuit(machine, loads, bank, wanting).mean_paths();
    for (std::size_t count = known + 1; count <= wanting; ++count) {
      rates.push_back(
          std::lerp(rates[known], rate,
                    static_cast<double>(count - known) / static_cast<double>(wanting - known)));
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

std::vector<double> network_rates(const Machine& machine, const MachineLoad& loads,
                                  std::size_t bank) {
  const Bank& own = machine.banks[bank];
  const std::size_t most = std::min(own.count, machine.population);
  return has_own_crossbar(machine, bank)
             ? crossbar_rates(output_shares(machine.networks[own.network], loads, bank), most)
             : simulated_rates(machine, loads, bank, most);
}

}  // namespace crosspoint
