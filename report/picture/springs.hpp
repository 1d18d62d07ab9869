#pragma once

#include "report/picture/sketch.hpp"

namespace crosspoint {

/// Places `count` nodes so that their distances in the plane follow those in the graph, by Kamada
/// and Kawai's (1989) method. Linked nodes come about 1 apart. The result is always the same.
std::vector<Spot> spring_layout(std::size_t count,
                                const std::vector<std::pair<std::size_t, std::size_t>>& links);

}  // namespace crosspoint
