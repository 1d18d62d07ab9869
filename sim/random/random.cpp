#include "sim/random/random.hpp"

#include <Random123/threefry.h>

#include <cmath>

namespace crosspoint {
namespace {

template <unsigned Rounds>
RandomStream::Words threefry(RandomStream::Words counter, RandomStream::Words key) {
  const auto result =
      r123::Threefry2x32_R<Rounds>{}({{counter[0], counter[1]}}, {{key[0], key[1]}});
  return {result[0], result[1]};
}

}  // namespace

RandomStream::RandomStream(std::uint64_t seed, std::size_t replication, Purpose purpose)
    : key_(threefry<20>(
          {static_cast<std::uint32_t>(replication), static_cast<std::uint32_t>(purpose)},
          {static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U)})) {}

RandomStream::Words RandomStream::draw(Cycle cycle, std::size_t place) const {
  return threefry<rounds>({cycle, static_cast<std::uint32_t>(place)}, key_);
}

Chance::Chance(double probability)
    : bound_(static_cast<std::uint32_t>(std::llround(probability * 0x1p31))) {}

}  // namespace crosspoint
