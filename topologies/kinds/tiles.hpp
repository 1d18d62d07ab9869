#pragma once

#include <algorithm>
#include <vector>

#include "topologies/dimensions.hpp"

namespace crosspoint {

/// The arithmetic of a hierarchy: which tile a terminal is in, and by which port two tiles meet.
///
/// A level above the tile has parallel networks, its *planes*, and deals a tile's processors out
/// among them. A plane takes one port of each tile, or in a pairwise level one for each other
/// member. A tile numbers its ports by level, plane, and the distance to that member.
struct Tiles {
  struct Level {
    std::size_t members;
    std::size_t per_member;  ///< The tiles in one.
    std::size_t planes;
    std::size_t fan;  ///< The ports of one plane.
    bool pairwise;
    std::size_t first_port;
    std::size_t family;      ///< Levels with equally many planes share their exit crossbars.
    std::size_t first_exit;  ///< Its first output there.

    std::size_t tiles() const { return members * per_member; }
    std::size_t member_of(std::size_t tile) const { return tile / per_member % members; }
    /// Which port of a plane leads from one tile to another.
    std::size_t branch(std::size_t from, std::size_t to) const {
      return pairwise ? (member_of(to) + members - member_of(from)) % members - 1 : 0;
    }
    std::size_t port(std::size_t plane, std::size_t its_branch) const {
      return first_port + plane * fan + its_branch;
    }
  };

  /// The exit crossbars of one tile for some of the levels.
  struct Family {
    std::size_t planes;  ///< There is a crossbar for each.
    std::size_t outputs;
  };

  explicit Tiles(const Dimensions& sizes) : processors(sizes.levels.front().size) {
    for (std::size_t index = 1; index < sizes.levels.size(); ++index) {
      const HierarchyLevel& given = sizes.levels[index];
      const std::size_t fan = given.pairwise ? given.size - 1 : 1;
      const std::size_t planes = given.ports / fan;
      auto family = std::ranges::find(families, planes, &Family::planes);
      family = family == families.end() ? families.insert(family, {planes, 0}) : family;
      levels.push_back({given.size, count, planes, fan, given.pairwise, ports,
                        static_cast<std::size_t>(family - families.begin()), family->outputs});
      family->outputs += fan;
      ports += given.ports;
      count *= given.size;
    }
    modules = sizes.modules / count;
  }

  /// The lowest level that holds two different tiles.
  const Level& level_between(std::size_t one, std::size_t other) const {
    return *std::ranges::find_if(
        levels, [=](const Level& level) { return one / level.tiles() == other / level.tiles(); });
  }

  std::size_t count = 1;
  // These three are of one tile.
  std::size_t processors;
  std::size_t modules;
  std::size_t ports = 0;
  std::vector<Level> levels;  ///< The levels above the tile.
  std::vector<Family> families;
};

}  // namespace crosspoint
