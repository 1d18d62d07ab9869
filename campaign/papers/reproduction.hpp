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
  /// Whether our value misses what the entry expects: the printed figure, its correction, or the
  /// value pinned as ours.
  bool failed = false;
};

std::vector<Reproduction> reproduce(const std::vector<PublishedFigure>& figures,
                                    std::size_t threads);

}  // namespace crosspoint
