// network.path_choice, for the engines and the models alike.
#pragma once

#include <cstddef>
#include <cstdint>

namespace crosspoint {

/// How a packet chooses where several outputs lead to its destination.
enum class PathChoice { random, hash, adaptive, processor, first };

/// Whether a packet draws its own way, if only to break ties. Else fixed_draw() gives it.
inline bool is_drawn(PathChoice choice) {
  return choice == PathChoice::random || choice == PathChoice::adaptive;
}

/// The `draw` of Wiring::next_link() under a choice that is the same for all packets of a pair.
inline std::uint32_t fixed_draw(PathChoice choice, std::uint64_t processor, std::size_t processors,
                                std::uint64_t module, std::uint64_t node) {
  if (choice == PathChoice::processor) {
    return static_cast<std::uint32_t>(((2 * processor + 1) << 31U) / processors);
  }
  // The finaliser of SplitMix64.
  std::uint64_t bits = (node << 32U | processor << 16U | module) + 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EB;
  return choice == PathChoice::hash ? static_cast<std::uint32_t>(bits >> 32U) : 0;
}

}  // namespace crosspoint
