// The two ways to lay a sketch out, and what they share.
#pragma once

#include "report/picture/sketch.hpp"

namespace crosspoint {

/// The room at either side of the boxes, for the labels of the outermost.
inline constexpr double side_margin = 88;

void lay_out_in_columns(Sketch& sketch);
/// For a grid or a free arrangement.
void lay_out_in_plane(Sketch& sketch);

/// Whether a box has its label inside, on several lines.
bool is_block(const Box& box);
Spot size_of_block(const Box& box);

/// Whether an edge passes through a box that is neither of its ends.
bool hits_a_box(const Edge& edge, const Sketch& sketch);

}  // namespace crosspoint
