#include "sim/clocked/allocators/allocator.hpp"

#include <stdexcept>

namespace crosspoint {

const std::vector<AllocatorDesign>& allocator_designs() {
  static const std::vector<AllocatorDesign> designs{
      {"islip", make_islip},
      {"pim", make_pim},
      {"separable", make_separable},
      {"wavefront", make_wavefront},
      {"maximum-weight", make_maximum_weight},
  };
  return designs;
}

std::unique_ptr<Allocator> make_allocator(std::string_view name, const AllocatorSetup& setup) {
  const auto found = std::ranges::find(allocator_designs(), name, &AllocatorDesign::name);
  if (found == allocator_designs().end()) {
    throw std::logic_error("the plain engine has no such network.allocator");
  }
  return found->make(setup);
}

}  // namespace crosspoint
