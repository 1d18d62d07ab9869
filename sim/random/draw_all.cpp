// RandomStream::draw_all(), compiled once per instruction set. The compiler turns its loop into
// vector code, which is several times as fast with the rotations of AVX-512 as without.
#include <Random123/threefry.h>

#include "sim/random/random.hpp"
#include "sim/vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/random/draw_all.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace crosspoint::HWY_NAMESPACE {
namespace {

void draw_places(RandomStream::Words key, Cycle cycle, std::span<RandomStream::Words> draws) {
  std::uint32_t place = 0;
  for (RandomStream::Words& words : draws) {
    const auto result =
        threefry2x32_R(RandomStream::rounds, {{cycle, place++}}, {{key[0], key[1]}});
    words[0] = result.v[0];
    words[1] = result.v[1];
  }
}

}  // namespace
}  // namespace crosspoint::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crosspoint {

HWY_EXPORT(draw_places);

void RandomStream::draw_all(Cycle cycle, std::span<Words> draws) const {
  HWY_DYNAMIC_DISPATCH(draw_places)(key_, cycle, draws);
}

}  // namespace crosspoint
#endif
