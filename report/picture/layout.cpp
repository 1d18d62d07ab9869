#include <algorithm>
#include <numeric>

#include "report/picture/geometry.hpp"
#include "report/picture/springs.hpp"
#include "report/text/text_grid.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

constexpr double margin = 88;
constexpr double gap_in_rows = 0.4;  ///< Between two boxes of a column, where each port has a row.

/// Whether a box has its label inside, on several lines.
bool is_block(const Box& box) {
  constexpr std::size_t longest_tag = 5;
  return !box.is_terminal() && display_width(box.label) > longest_tag;
}

Spot size_of_block(const Box& box) {
  const auto lines = static_cast<double>(wrapped(box.label, block_letters).size());
  return {92, 14 * lines + 16};
}

bool is_inside(Spot spot, const Box& box) {
  return std::abs(spot.x - box.centre.x) < box.size.x / 2 + 2 &&
         std::abs(spot.y - box.centre.y) < box.size.y / 2 + 2;
}

bool hits_a_box(const Edge& edge, const Sketch& sketch) {
  constexpr int samples = 48;
  for (int sample = 1; sample < samples; ++sample) {
    const Spot spot = along(edge, static_cast<double>(sample) / samples);
    for (std::size_t box = 0; box < sketch.boxes.size(); ++box) {
      if (box != edge.from && box != edge.to && !sketch.boxes[box].host &&
          is_inside(spot, sketch.boxes[box])) {
        return true;
      }
    }
  }
  return false;
}

class ColumnLayout {
 public:
  explicit ColumnLayout(Sketch& sketch)
      : sketch_(sketch), inputs_(sketch.boxes.size()), outputs_(sketch.boxes.size()) {
    for (Edge& edge : sketch.edges) {
      outputs_[edge.from].push_back(&edge);
      inputs_[edge.to].push_back(&edge);
    }
  }

  void apply() {
    std::vector<std::vector<std::size_t>> columns(sketch_.headings.size());
    for (std::size_t box = 0; box < sketch_.boxes.size(); ++box) {
      columns[sketch_.boxes[box].column].push_back(box);
    }
    const double rows =
        std::ranges::max(mapped(columns, [this](const auto& boxes) { return rows_of(boxes); }));
    const bool has_blocks = std::ranges::any_of(sketch_.boxes, is_block);
    const auto gaps = static_cast<double>(columns.size() - 1);
    const double pitch = std::clamp(820 / gaps, has_blocks ? 135.0 : 64.0, 200.0);
    sketch_.size = {gaps * pitch + 2 * margin,
                    std::clamp(26 * rows, has_blocks ? 300.0 : 60.0, 704.0)};
    for (std::size_t column = 0; column < columns.size(); ++column) {
      stack(columns[column], margin + pitch * static_cast<double>(column));
    }
    for (std::size_t box = 0; box < sketch_.boxes.size(); ++box) {
      attach(sketch_.boxes[box], outputs_[box], true);
      attach(sketch_.boxes[box], inputs_[box], false);
    }
    std::ranges::for_each(sketch_.edges, [this](Edge& edge) { steer(edge); });
  }

 private:
  double rows_of(std::size_t box) const {
    const std::size_t ports = std::max({inputs_[box].size(), outputs_[box].size(), 1UL});
    const bool is_bundled = sketch_.is_grouped || sketch_.boxes[box].is_terminal();
    return is_bundled && !sketch_.boxes[box].label.empty() ? 1 : static_cast<double>(ports);
  }
  double rows_of(const std::vector<std::size_t>& boxes) const {
    return std::transform_reduce(boxes.begin(), boxes.end(), 0.0, std::plus{},
                                 [this](std::size_t box) { return rows_of(box); });
  }

  /// Each box gets a share of the height by its ports.
  void stack(std::vector<std::size_t>& column, double x) {
    const double row = sketch_.size.y / rows_of(column);
    double top = 0;
    for (const std::size_t number : column) {
      Box& box = sketch_.boxes[number];
      const double height = row * rows_of(number);
      box.centre = {x, top + height / 2};
      box.size = size_within(box, height, row);
      top += height;
    }
  }

  static Spot size_within(const Box& box, double height, double row) {
    if (box.is_terminal() || box.kind == Box::Kind::passage) {
      const double side = std::min(0.75 * height, box.is_terminal() ? 16.0 : 7.0);
      return {side, side};
    }
    if (is_block(box)) {
      return size_of_block(box);
    }
    const double width = box.kind == Box::Kind::buses ? 72 : 24;
    return {box.label.empty() ? width : 36, height - gap_in_rows * std::min(row, 40.0)};
  }

  /// The edges meet a box in the order of their other ends, so that they do not cross there.
  void attach(const Box& box, std::vector<Edge*>& edges, bool leaving) const {
    std::ranges::stable_sort(edges, {}, [&](const Edge* edge) {
      return sketch_.boxes[leaving ? edge->to : edge->from].centre.y;
    });
    const auto ports = static_cast<double>(edges.size());
    const double spacing = box.size.y / (ports - gap_in_rows);
    for (double port = 0.5; Edge * edge : edges) {
      (leaving ? edge->start : edge->end) =
          box.centre + Spot{(leaving ? 0.5 : -0.5) * box.size.x, (port++ - ports / 2) * spacing};
    }
  }

  /// An edge that skips columns takes the least bend that clears their boxes, if there is one.
  void steer(Edge& edge) const {
    const Spot middle = 0.5 * (edge.start + edge.end);
    const bool skips = sketch_.boxes[edge.to].column > sketch_.boxes[edge.from].column + 1;
    for (const double bend : {0, -24, 24, -60, 60, -120, 120, -200, 200, -280, 280, 0}) {
      edge.control = middle + Spot{0, bend};
      const double peak = along(edge, 0.5).y;
      if (!skips || (peak > 0 && peak < sketch_.size.y && !hits_a_box(edge, sketch_))) {
        return;
      }
    }
  }

  Sketch& sketch_;
  std::vector<std::vector<Edge*>> inputs_;
  std::vector<std::vector<Edge*>> outputs_;
};

/// The first two dimensions make a plane, with row 0 at the bottom. Further ones repeat it across
/// and upwards in turn.
std::vector<Spot> grid_places(const std::vector<std::size_t>& sides) {
  std::vector<Spot> places{{0, 0}};
  Spot extent{1, 1};
  for (std::size_t dimension = 0; dimension < sides.size(); ++dimension) {
    double& span = dimension % 2 == 0 ? extent.x : extent.y;
    const double step = dimension < 2 ? 1 : span + 0.5;
    const std::vector<Spot> layer = places;
    for (std::size_t copy = 1; copy < sides[dimension]; ++copy) {
      const double shift = step * static_cast<double>(copy);
      std::ranges::transform(layer, std::back_inserter(places), [&](Spot place) {
        return place + (dimension % 2 == 0 ? Spot{shift, 0} : Spot{0, -shift});
      });
    }
    span = step * static_cast<double>(sides[dimension]);
  }
  return places;
}

std::vector<Spot> free_places(const Sketch& sketch, std::size_t switches) {
  std::vector<std::pair<std::size_t, std::size_t>> links;
  for (const Edge& edge : sketch.edges) {
    if (edge.from < switches && edge.to < switches && edge.from != edge.to) {
      links.emplace_back(edge.from, edge.to);
    }
  }
  std::vector<Spot> places = spring_layout(switches, links);
  places.resize(switches);
  // Nodes with many common neighbours come much closer than linked ones, and need room too.
  double closest = 1;
  for (std::size_t pair = 0; pair < switches * switches; ++pair) {
    if (pair / switches < pair % switches) {
      closest = std::min(closest, length_of(places[pair / switches] - places[pair % switches]));
    }
  }
  return mapped(places, [&](Spot place) { return 1 / std::max(closest, 0.4) * place; });
}

/// Where a ray from the centre of a box leaves it.
Spot border_of(const Box& box, Spot towards) {
  const Spot heading = direction_of(towards - box.centre);
  const double reach = std::max(std::abs(heading.x) / box.size.x, std::abs(heading.y) / box.size.y);
  return box.centre + 0.5 / reach * heading;
}

/// An edge keeps to the right, which leaves room for the one that goes back.
void route(Edge& edge, const Sketch& sketch) {
  const Box& from = sketch.boxes[edge.from];
  const Box& to = sketch.boxes[edge.to];
  if (edge.from == edge.to) {
    const Spot top = from.centre - Spot{0, from.size.y / 2};
    std::tie(edge.start, edge.control, edge.end) =
        std::tuple(top - Spot{14, 0}, top - Spot{0, 56}, top + Spot{14, 0});
    return;
  }
  const Spot way = to.centre - from.centre;
  const Spot aside = right_of(direction_of(way));
  const Spot lane = (from.host || to.host ? 0 : 3.5) * aside;
  const Spot middle = from.centre + 0.5 * way;
  const bool is_along_a_row = std::min(std::abs(way.x), std::abs(way.y)) < 1;
  const bool may_bend = sketch.arrangement == Sketch::Arrangement::free || is_along_a_row;
  for (const double bend : {0.0, 34 + length_of(way) / 24}) {
    const Spot control = middle + bend * aside;
    edge.start = border_of(from, control) + lane;
    edge.control = control + lane;
    edge.end = border_of(to, control) + lane;
    if (!may_bend || !hits_a_box(edge, sketch)) {
      return;
    }
  }
}

void lay_out_in_plane(Sketch& sketch) {
  const auto switches = static_cast<std::size_t>(
      std::ranges::count_if(sketch.boxes, [](const Box& box) { return !box.host; }));
  const std::vector<Spot> places = sketch.arrangement == Sketch::Arrangement::grid
                                       ? grid_places(sketch.sides)
                                       : free_places(sketch, switches);
  const auto [left, right] = std::ranges::minmax(mapped(places, &Spot::x));
  const auto [top, bottom] = std::ranges::minmax(mapped(places, &Spot::y));
  const bool has_blocks = std::ranges::any_of(sketch.boxes, is_block);
  const double pitch = has_blocks ? 190 : std::clamp(820 / (right - left + 1), 52.0, 96.0);
  // A wide and low grid, as that of a fat tree, needs more room between its rows.
  const bool is_flat =
      sketch.arrangement == Sketch::Arrangement::grid && right - left > 3 * (bottom - top);
  const double row = is_flat ? 110 : pitch;
  const double border = has_blocks ? margin : margin / 2;
  sketch.size = {pitch * (right - left) + 2 * border, row * (bottom - top) + 2 * border};
  const double side = std::min(0.42 * pitch, 30.0);
  for (std::size_t number = 0; number < sketch.boxes.size(); ++number) {
    Box& box = sketch.boxes[number];
    if (box.host) {
      const Box& host = sketch.boxes[*box.host];
      const Spot corner = 0.5 * host.size + Spot{0.3 * side, 0.3 * side};
      box.centre =
          host.centre + Spot{box.kind == Box::Kind::module ? corner.x : -corner.x, corner.y};
      box.size = {0.36 * side, 0.36 * side};
    } else {
      box.centre = {border + pitch * (places[number].x - left),
                    border + row * (places[number].y - top)};
      box.size = has_blocks ? size_of_block(box) : Spot{side, side};
    }
  }
  std::ranges::for_each(sketch.edges, [&](Edge& edge) { route(edge, sketch); });
}

}  // namespace

void lay_out(Sketch& sketch) {
  if (sketch.arrangement == Sketch::Arrangement::columns) {
    ColumnLayout(sketch).apply();
  } else {
    lay_out_in_plane(sketch);
  }
}

}  // namespace crosspoint
