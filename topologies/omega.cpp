#include "crosspoint/topologies/omega.hpp"

#include <bit>
#include <stdexcept>

namespace crosspoint {

Omega::Omega(std::size_t ports)
    : ports_(ports), stages_(static_cast<std::size_t>(std::countr_zero(ports))) {
  if (ports < 2 || !std::has_single_bit(ports)) {
    throw std::invalid_argument("an Omega network of radix 2 needs 2, 4, 8, ... ports");
  }
}

Omega::ModuleRange Omega::modules_behind(std::size_t level, std::size_t line) const {
  // Each stage shifts the address bit that it used into the low end of the line number.
  const std::size_t address_so_far = line % (std::size_t{1} << level);
  const std::size_t count = ports_ >> level;
  return {address_so_far * count, count};
}

}  // namespace crosspoint
