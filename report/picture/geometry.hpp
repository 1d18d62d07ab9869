#pragma once

#include <cmath>

#include "report/picture/sketch.hpp"

namespace crosspoint {

inline Spot operator+(Spot a, Spot b) {
  return {a.x + b.x, a.y + b.y};
}
inline Spot operator-(Spot a, Spot b) {
  return {a.x - b.x, a.y - b.y};
}
inline Spot operator*(double factor, Spot a) {
  return {factor * a.x, factor * a.y};
}

inline double length_of(Spot a) {
  return std::hypot(a.x, a.y);
}

/// Of length 1, or to the right if `a` has no length.
inline Spot direction_of(Spot a) {
  return length_of(a) > 0 ? 1 / length_of(a) * a : Spot{1, 0};
}

inline Spot right_of(Spot heading) {
  return {-heading.y, heading.x};
}

/// The point at a `share` of an edge's way.
inline Spot along(const Edge& edge, double share) {
  const double rest = 1 - share;
  return rest * rest * edge.start + 2 * share * rest * edge.control + share * share * edge.end;
}

}  // namespace crosspoint
