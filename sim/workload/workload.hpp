#pragma once

#include <array>
#include <mutex>
#include <optional>
#include <vector>

#include "scenario/reach.hpp"
#include "scenario/scenario.hpp"
#include "sim/random/random.hpp"
#include "topologies/multistage.hpp"
#include "topologies/wiring.hpp"

namespace crosspoint {

struct Request {
  Cycle birth = 0;
  std::uint16_t module = 0;
  bool is_recorded_write = false;  ///< Other writes are drawn; see Lengths.

  static Request to(std::uint32_t module, Cycle birth, bool is_recorded_write = false) {
    return {birth, static_cast<std::uint16_t>(module), is_recorded_write};
  }

  bool operator==(const Request&) const = default;
};

/// Processors that wait for answers fall into a rhythm, and all begin it in the same cycle unless
/// they start out of phase. Then each of their places for an outstanding request opens at a random
/// cycle of the first round trip.
enum class Start { together, out_of_phase };

/// A place for an outstanding request that stays closed at the start, to the end of a cycle.
struct HeldPlace {
  Cycle until;
  std::size_t processor;
};

/// A scenario with what all its replications and engines share: its wiring, and its probabilities
/// as integer tables.
class Workload {
 public:
  explicit Workload(const Scenario& scenario, Start start = Start::together);

  const Scenario& scenario() const { return scenario_; }
  const Reach& reach() const { return reach_; }
  /// The last to open comes first.
  std::vector<HeldPlace> held_places(std::size_t replication) const;
  /// The distribution of a request's class, of which 0 is the highest.
  Time priorities() const;
  /// Built when it is first asked for.
  const Wiring& wiring(Direction direction) const;
  /// The same for a network that has a shape.
  const Multistage& multistage(Direction direction) const;
  /// For circuits; see topologies/paths/dependencies.hpp.
  const std::vector<std::uint32_t>& order_of_links() const;

  /// Whether each processor's requests are single, alike and one Bernoulli sequence, of which a
  /// queue loses none. Then RequestQueue can draw them again.
  static bool redraws(const Scenario& scenario);

  struct Source {
    Chance load;        ///< Of a bursty source, while it is on.
    std::size_t table;  ///< Where its row begins in `alias_tables()`.
    std::uint32_t shift;
    bool uniform;  ///< No column of its table has an alias, so the look-up can be skipped.
  };
  const Source& source(std::size_t processor) const { return sources_[processor]; }

  /// Walker's alias tables, a word per module: the alias in the bits of an address, and above them
  /// the chance that a column keeps the draw.
  const std::vector<std::uint32_t>& alias_tables() const { return alias_tables_; }

  /// The request that `processor` generates in `cycle`, if any.
  std::optional<Request> request(const RandomStream& traffic, std::size_t processor,
                                 Cycle cycle) const;

  /// The module of a request that `processor` issues in `cycle` for any other reason than its load.
  std::uint32_t module(const RandomStream& traffic, std::size_t processor, Cycle cycle) const {
    return module_for(processor, traffic.draw(cycle, processor)[1]);
  }

  /// The module that a random `word` stands for.
  std::uint32_t module_for(std::size_t processor, std::uint32_t word) const {
    const Source& from = sources_[processor];
    // The whole part of the scaled word picks a column, and its fraction decides against the alias.
    const std::uint64_t scaled = std::uint64_t{word} * modules_;
    const auto column = static_cast<std::uint32_t>(scaled >> 32U);
    const std::uint32_t entry = from.uniform ? column : alias_tables_[from.table + column];
    const bool kept = static_cast<std::uint32_t>(scaled) < (entry & ~address_mask_);
    const std::size_t module = (kept ? column : entry & address_mask_) + from.shift;
    return static_cast<std::uint32_t>(module < modules_ ? module : module - modules_);
  }

  /// Under renewal routing, the chance that a bid from `link` is for output 0.
  Chance upper_chance(std::size_t link) const { return upper_chances_[link]; }

 private:
  void add_sources();

  Scenario scenario_;
  Start start_;
  Reach reach_;
  mutable std::mutex wiring_mutex_;
  mutable std::array<std::shared_ptr<const Wiring>, 2> wirings_;
  mutable std::array<std::optional<Multistage>, 2> multistages_;
  mutable std::vector<std::uint32_t> order_of_links_;
  std::size_t modules_;
  std::uint32_t address_mask_;
  std::vector<Source> sources_;
  std::vector<std::uint32_t> alias_tables_;
  std::vector<Chance> upper_chances_;
};

/// The requests of one processor in one replication.
struct RequestSource {
  const Workload* workload;
  const RandomStream* traffic;
  std::size_t processor;

  std::optional<Request> at(Cycle cycle) const {
    return workload->request(*traffic, processor, cycle);
  }
  /// The first request after `cycle`. The caller knows that there is one.
  Request after(Cycle cycle) const;
};

}  // namespace crosspoint
