#include "models/numerics/anderson.hpp"
#include "tests/support/catch.hpp"

namespace crosspoint {
namespace {

using Iterate = std::vector<double>;

/// Its fixed point is (1, 2), and plain iteration closes in on that by only 1% a step.
Iterate slow_map(const Iterate& point) {
  return {1 + 0.99 * (point[0] - 1), 2 + 0.3 * (point[0] - 1) - 0.5 * (point[1] - 2)};
}

Iterate iterate(Anderson& anderson, Iterate point, int steps) {
  for (; steps > 0; --steps) {
    point = anderson.next(point, slow_map(point));
  }
  return point;
}

TEST_CASE("Anderson's extrapolation solves a linear map of two unknowns in a few steps") {
  Anderson anderson(3);
  // Three steps would do without the damping.
  CHECK_THAT(iterate(anderson, {0, 0}, 5), Catch::Approx(Iterate{1, 2}).epsilon(1e-6));
}

TEST_CASE("Without earlier steps Anderson's extrapolation is plain iteration") {
  Anderson shallow(1);
  CHECK_THAT(iterate(shallow, {0, 0}, 2), Catch::Approx(slow_map(slow_map({0, 0}))));
  Anderson deep(3);
  iterate(deep, {0, 0}, 2);
  deep.forget();
  CHECK_THAT(iterate(deep, {5, 5}, 1), Catch::Approx(slow_map({5, 5})));
}

TEST_CASE("Anderson's extrapolation stays at a fixed point, where all residuals vanish") {
  Anderson anderson(3);
  CHECK(iterate(anderson, {1, 2}, 4) == Iterate{1, 2});
}

}  // namespace
}  // namespace crosspoint
