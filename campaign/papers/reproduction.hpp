#pragma once

#include "campaign/papers/published.hpp"
#include "campaign/results/reading.hpp"

namespace crosspoint {

/// A printed figure beside ours.
struct Reproduction {
  PublishedFigure figure;
  std::optional<Reading> model;
  std::optional<Reading> simulation;
  Mark mark = Mark::reproduced;
  /// It should reproduce, or match its correction or the value pinned as ours, and does not.
  bool failed = false;
};

std::vector<Reproduction> reproduce(const std::vector<PublishedFigure>& figures,
                                    std::size_t threads);

}  // namespace crosspoint
