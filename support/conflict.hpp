#pragma once

#include <string>

namespace crosspoint {

/// A key whose value, though allowed, makes no sense beside the others.
struct Conflict {
  std::string key;
  std::string complaint;  ///< Completes "key = value ...".
  bool inside = false;    ///< Whether it is about a part of the value instead.
};

}  // namespace crosspoint
