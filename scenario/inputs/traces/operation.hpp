#pragma once

#include <optional>
#include <string_view>

namespace crosspoint {

/// What a line of a trace stands for.
enum class Operation {
  read,
  write,
  modify,  ///< A read, and then a write.
  fetch,
  other,  ///< A request that does not say whether it reads or writes.
  none    ///< No request: a reply, a command of the DRAM or a later event.
};

/// The meaning of a word such as R, write, ST or ReadResp, if it has a usual one.
std::optional<Operation> operation_named(std::string_view word);

}  // namespace crosspoint
