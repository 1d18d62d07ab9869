#pragma once

#include "crosspoint/campaign/published.hpp"
#include "crosspoint/campaign/reading.hpp"

namespace crosspoint {

/// A printed figure beside ours.
struct Reproduction {
  PublishedFigure figure;
  std::optional<Reading> model;
  std::optional<Reading> simulation;
  Mark mark = Mark::reproduced;
  bool failed = false;  ///< It should reproduce, or match its correction, and does not.
};

std::vector<Reproduction> reproduce(const std::vector<PublishedFigure>& figures,
                                    std::size_t threads);

}  // namespace crosspoint
