#pragma once

#include "support/input_error.hpp"

namespace crosspoint {

/// Calls `work`, and turns InputError into the standard exception that the header promises.
auto with_standard_errors(const auto& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

}  // namespace crosspoint
