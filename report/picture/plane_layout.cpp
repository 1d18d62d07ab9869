#include <algorithm>

#include "report/picture/geometry.hpp"
#include "report/picture/layout.hpp"
#include "report/picture/springs.hpp"
#include "support/lists.hpp"

namespace crosspoint {
namespace {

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

}  // namespace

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
  const double border = has_blocks ? side_margin : side_margin / 2;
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

}  // namespace crosspoint
