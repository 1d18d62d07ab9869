// Systems such as an architect might bring, drawn at random from every family of networks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "campaign/study.hpp"

namespace crosspoint::bench {

/// Values by key, as `--set` takes them.
struct Keys : std::map<std::string, std::string> {
  /// These keys and `others`, which win.
  Keys with(const Keys& others) const;
  Document document() const;
  Scenario scenario() const;
};

struct RandomSystem {
  Keys network;       ///< All but what drives the processors.
  Keys open;          ///< Processors that do not stall. They lack only a load.
  double share;       ///< The load at which to measure the delay, as a share of saturation.
  double high_share;  ///< The same for a second load, close to saturation.
  int outstanding;    ///< The requests that a stalling processor may have open.
  bool thinks;        ///< Whether those have a think time in the place of a load.
  double demand;      ///< The rate at which they would issue, over the saturation load.

  Keys at_load(double load) const;
  Keys stalling(double saturation) const;
};

// The systems of data/accuracy.csv. The model was developed on those of seeds 1, 2 and 11.
inline constexpr std::uint64_t measured_seed = 3;
inline constexpr std::size_t measured_systems = 1200;

/// The families take turns by `number`. A traffic matrix is written into `folder`.
RandomSystem random_system(std::uint64_t seed, std::size_t number,
                           const std::filesystem::path& folder);

}  // namespace crosspoint::bench
