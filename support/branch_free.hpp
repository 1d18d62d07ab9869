// Conditions without a branch, for outcomes that the CPU cannot predict. The plain operators will
// not do, since compilers turn `&&` and `?:` into jumps as they see fit.
#pragma once

#include <bit>
#include <cstdint>
#include <type_traits>

namespace crosspoint {

inline bool both(bool first, bool second) {
  return (static_cast<unsigned>(first) & static_cast<unsigned>(second)) != 0;
}

template <class T>
T either(bool condition, T if_so, T if_not) {
  if constexpr (std::is_pointer_v<T>) {
    return std::bit_cast<T>(either(condition, std::bit_cast<std::uintptr_t>(if_so),
                                   std::bit_cast<std::uintptr_t>(if_not)));
  } else {
    return if_not ^ ((if_so ^ if_not) & -static_cast<T>(condition));
  }
}

}  // namespace crosspoint
