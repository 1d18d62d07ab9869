// A system as boxes and lines. It is made from a scenario, then laid out, then written as SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/bounds/components.hpp"

namespace crosspoint {

/// The letters on one line of a label inside a box.
inline constexpr std::size_t block_letters = 14;

/// In pixels from the top left.
struct Spot {
  double x = 0;
  double y = 0;
};

/// What a box and a line have in common. Either can stand for a group of components.
struct Drawn {
  std::string name;  ///< Of the first of the group.
  std::size_t count = 0;
  std::optional<double> busy;  ///< The highest utilization in the group.
  bool is_busiest = false;
};

struct Box : Drawn {
  /// A passage is a register, a fork or a join.
  enum class Kind { processor, module, switch_box, passage, buses, bank };

  Kind kind = Kind::switch_box;
  std::string label;  ///< Short enough to stand in or at the box; may be empty.
  std::size_t column = 0;
  /// Of a terminal that is drawn beside its switch, and not in a column.
  std::optional<std::size_t> host;

  Spot centre;
  Spot size;

  bool is_terminal() const { return kind == Kind::processor || kind == Kind::module; }
};

struct Edge : Drawn {
  enum class Buffer { none, at_start, at_end };

  std::size_t from = 0;
  std::size_t to = 0;
  bool failed = false;
  Buffer buffer = Buffer::none;
  std::optional<double> fullness;  ///< The share of the buffer's slots that are taken, on average.

  // A parabola, which is a straight line unless it must pass other boxes.
  Spot start;
  Spot control;
  Spot end;
};

struct Sketch {
  enum class Arrangement {
    columns,  ///< Packets go from left to right.
    grid,     ///< The switches fill `sides`, in their order.
    free
  };

  Arrangement arrangement = Arrangement::columns;
  std::vector<std::size_t> sides;
  std::vector<Box> boxes;  ///< The switches come first.
  std::vector<Edge> edges;
  std::vector<std::string> headings;  ///< Of the columns.
  Direction direction = Direction::requests;
  bool is_grouped = false;
  Spot size;
};

/// What is known of a system at work. All of it may be empty.
struct Usage {
  Components components;
  Measurements values;
  std::vector<std::vector<float>> occupancy;  ///< As in Profile.
};

/// Of the requests' network, or of the replies' if that has the busiest component.
Sketch sketch_network(const Scenario& scenario, const Usage& usage);
Sketch sketch_machine(const Machine& machine, const Usage& usage);

/// Gives every box its place and size, and every edge its course.
void lay_out(Sketch& sketch);

/// The text around a picture.
struct Captions {
  std::string title;
  std::vector<std::string> notes;
  std::string ring;  ///< What the ring round the busiest component stands for.
};

std::string to_svg(const Sketch& sketch, const Captions& captions);

}  // namespace crosspoint
