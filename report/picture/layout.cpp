#include "report/picture/layout.hpp"

#include "report/picture/geometry.hpp"
#include "report/text/text_grid.hpp"

namespace crosspoint {
namespace {

bool is_inside(Spot spot, const Box& box) {
  return std::abs(spot.x - box.centre.x) < box.size.x / 2 + 2 &&
         std::abs(spot.y - box.centre.y) < box.size.y / 2 + 2;
}

}  // namespace

bool is_block(const Box& box) {
  constexpr std::size_t longest_tag = 5;
  return !box.is_terminal() && display_width(box.label) > longest_tag;
}

Spot size_of_block(const Box& box) {
  const auto lines = static_cast<double>(wrapped(box.label, block_letters).size());
  return {92, 14 * lines + 16};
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

void lay_out(Sketch& sketch) {
  if (sketch.arrangement == Sketch::Arrangement::columns) {
    lay_out_in_columns(sketch);
  } else {
    lay_out_in_plane(sketch);
  }
}

}  // namespace crosspoint
