// Tiles in groups, to any depth, after MemPool (github.com/pulp-platform/mempool). A request for
// the processor's own tile passes one network, and any other three:
//
//     processor --> fork --------------------------------------------> tile's network --> module
//                     '--> exit crossbar --> port --> level's network ----^
//
// Replies pass a mirror image, with registers of their own.
#include <fmt/format.h>

#include "topologies/kinds/blocks.hpp"
#include "topologies/kinds/tiles.hpp"

namespace crosspoint {
namespace {

class HierarchyBuilder {
 public:
  HierarchyBuilder(const Dimensions& sizes, Direction direction)
      : given_(sizes.levels),
        way_(direction == Direction::requests ? &HierarchyLevel::requests
                                              : &HierarchyLevel::replies),
        tiles_(std::make_shared<Tiles>(sizes)),
        blocks_(sizes, direction) {}

  Wiring build() && {
    for (std::size_t tile = 0; tile < tiles_->count; ++tile) {
      add_tile(tile);
    }
    for (std::size_t index = 0; index < tiles_->levels.size(); ++index) {
      const Tiles::Level& level = tiles_->levels[index];
      const std::size_t span = level.pairwise ? level.per_member : level.tiles();
      for (std::size_t first = 0; first < tiles_->count; first += span) {
        for (std::size_t port = 0; port < level.planes * level.fan; ++port) {
          add_level_network(index, first, port);
        }
      }
    }
    return std::move(blocks_).finish();
  }

 private:
  using Registers = HierarchyLevel::Registers;

  bool is_reply() const { return way_ == &HierarchyLevel::replies; }
  const Registers& on_near_side(const HierarchyLevel& level) const {
    return is_reply() ? level.replies.after : level.requests.before;
  }
  const Registers& on_far_side(const HierarchyLevel& level) const {
    return is_reply() ? level.replies.before : level.requests.after;
  }
  static std::string kind_of(const HierarchyLevel& level) {
    return level.radix == 0 ? "crossbar" : "butterfly";
  }
  std::string name_of_tile(std::size_t tile) const {
    return fmt::format("{} {}", given_.front().name, tile);
  }

  void add_tile(std::size_t tile) {
    const Blocks::Block inner = add_tile_network(tile);
    for (std::size_t bank = 0; bank < tiles_->modules; ++bank) {
      blocks_.join(inner.far[bank], Graph::terminal(tile * tiles_->modules + bank),
                   on_far_side(given_.front()));
    }
    ports_in_.emplace_back(inner.near.end() - static_cast<std::ptrdiff_t>(tiles_->ports),
                           inner.near.end());
    std::vector<Blocks::Block> forks;
    for (std::size_t core = 0; core < tiles_->processors; ++core) {
      const std::size_t processor = tile * tiles_->processors + core;
      const Blocks::Block& fork = forks.emplace_back(add_fork(processor));
      blocks_.join(Graph::terminal(processor), fork.near.front(), on_near_side(given_.front()));
      blocks_.join(fork.far.back(), inner.near[core], {});
    }
    ports_out_.emplace_back(tiles_->ports);
    for (std::size_t family = 0; family < tiles_->families.size(); ++family) {
      for (std::size_t plane = 0; plane < tiles_->families[family].planes; ++plane) {
        add_exit_crossbar(tile, family, plane, forks);
      }
    }
  }

  /// Its near ports are those of the processors, and then the tile's ports.
  Blocks::Block add_tile_network(std::size_t tile) {
    const auto to_processor = [tiles = tiles_, tile](std::size_t processor) {
      const std::size_t home = processor / tiles->processors;
      const std::size_t core = processor % tiles->processors;
      if (home == tile) {
        return core;
      }
      const Tiles::Level& level = tiles->level_between(home, tile);
      return tiles->processors + level.port(core % level.planes, level.branch(home, tile));
    };
    const HierarchyLevel& own = given_.front();
    return blocks_.add(
        {.name = fmt::format("the {} of {}", kind_of(own), name_of_tile(tile)),
         .near = tiles_->processors + tiles_->ports,
         .far = tiles_->modules,
         .to_module = [banks = tiles_->modules](std::size_t module) { return module % banks; },
         .to_processor = to_processor,
         .radix = own.radix,
         .between = (own.*way_).between});
  }

  /// It has an output for each family of exit crossbars, and the last for the own tile.
  Blocks::Block add_fork(std::size_t processor) {
    const auto to_module = [tiles = tiles_,
                            home = processor / tiles_->processors](std::size_t module) {
      const std::size_t tile = module / tiles->modules;
      return tile == home ? tiles->families.size() : tiles->level_between(home, tile).family;
    };
    return blocks_.add({.name = fmt::format("processor {}", processor),
                        .near = 1,
                        .far = tiles_->families.size() + 1,
                        .to_module = to_module,
                        .to_processor = [](std::size_t) { return std::size_t{0}; },
                        .is_passage = true});
  }

  void add_exit_crossbar(std::size_t home, std::size_t family, std::size_t plane,
                         const std::vector<Blocks::Block>& forks) {
    const std::size_t planes = tiles_->families[family].planes;
    const std::size_t cores = (tiles_->processors - plane + planes - 1) / planes;
    const auto to_module = [tiles = tiles_, home, family](std::size_t module) -> std::size_t {
      const std::size_t tile = module / tiles->modules;
      const Tiles::Level* level = tile == home ? nullptr : &tiles->level_between(home, tile);
      const bool passes = level != nullptr && level->family == family;
      return passes ? level->first_exit + level->branch(home, tile) : 0;
    };
    const auto to_processor = [per_tile = tiles_->processors, planes, cores](std::size_t number) {
      return std::min(number % per_tile / planes, cores - 1);
    };
    const Blocks::Block exit = blocks_.add({.name = name_of_tile(home),
                                            .near = cores,
                                            .far = tiles_->families[family].outputs,
                                            .to_module = to_module,
                                            .to_processor = to_processor});
    for (std::size_t index = 0; index < cores; ++index) {
      blocks_.join(forks[index * planes + plane].far[family], exit.near[index], {});
    }
    for (const Tiles::Level& level : tiles_->levels) {
      for (std::size_t branch = 0; level.family == family && branch < level.fan; ++branch) {
        ports_out_[home][level.port(plane, branch)] = exit.far[level.first_exit + branch];
      }
    }
  }

  /// The network of one of a level's ports, for the requests of the tiles from `first` on.
  void add_level_network(std::size_t index, std::size_t first, std::size_t port) {
    const Tiles::Level& level = tiles_->levels[index];
    const HierarchyLevel& given = given_[index + 1];
    const std::size_t span = level.pairwise ? level.per_member : level.tiles();
    const std::size_t member = (level.member_of(first) + port % level.fan + 1) % level.members;
    const std::size_t target = first - first % level.tiles() + (level.pairwise ? member * span : 0);
    const std::string owner = level.pairwise
                                  ? fmt::format("between {0} {1} and {0} {2}", given_[index].name,
                                                first / span, target / span)
                                  : fmt::format("of {} {}", given.name, first / span);
    const auto place_among = [span](std::size_t per_tile) {
      return [span, per_tile](std::size_t terminal) { return terminal / per_tile % span; };
    };
    const Blocks::Block network =
        blocks_.add({.name = level.planes == 1
                                 ? fmt::format("the {} {}", kind_of(given), owner)
                                 : fmt::format("{} {} {}", kind_of(given), port / level.fan, owner),
                     .near = span,
                     .far = span,
                     .to_module = place_among(tiles_->modules),
                     .to_processor = place_among(tiles_->processors),
                     .radix = given.radix,
                     .between = (given.*way_).between});
    const std::size_t number = level.first_port + port;
    for (std::size_t tile = 0; tile < span; ++tile) {
      blocks_.join(ports_out_[first + tile][number], network.near[tile], on_near_side(given));
      blocks_.join(network.far[tile], ports_in_[target + tile][number], on_far_side(given));
    }
  }

  const std::vector<HierarchyLevel>& given_;
  HierarchyLevel::Way HierarchyLevel::*way_;
  std::shared_ptr<const Tiles> tiles_;
  Blocks blocks_;
  // By tile and port, as requests pass them.
  std::vector<std::vector<Graph::Port>> ports_out_;
  std::vector<std::vector<Graph::Port>> ports_in_;
};

std::optional<Conflict> check_hierarchy(const Dimensions& sizes) {
  // In floating point, since the product of a wrong list can pass any integer.
  double processors = 1;
  for (const HierarchyLevel& level : sizes.levels) {
    processors *= static_cast<double>(level.size);
  }
  if (processors != static_cast<double>(sizes.processors)) {
    return {{"processors.count",
             fmt::format("does not fit the levels, whose sizes multiply to {}", processors)}};
  }
  const Tiles tiles(sizes);
  if (sizes.modules % tiles.count != 0) {
    return {{"memories.count", fmt::format("is no multiple of the {} tiles", tiles.count)}};
  }
  if (tiles.count * tiles.ports > most_links / 4) {
    return {
        {"network.level", fmt::format("the tiles have more than {} ports", most_links / 4), true}};
  }
  return std::nullopt;
}

}  // namespace

Topology hierarchy_topology() {
  return {.name = "hierarchy",
          .help = "A hierarchy has processors and modules in tiles, and tiles in groups.",
          .keys = {"network.level", "network.failed_links"},
          .check = check_hierarchy,
          .wire = [](const Dimensions& sizes,
                     Direction direction) { return HierarchyBuilder(sizes, direction).build(); },
          .tiles = [](const Dimensions& sizes) { return Tiles(sizes).count; }};
}

}  // namespace crosspoint
