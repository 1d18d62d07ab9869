#pragma once

#include "support/value.hpp"

namespace crosspoint::booksim {

/// The network file of an anynet as the value of network.links. Router N is the switch rN, and node
/// N both the processor pN and the module mN. Throws InputError, naming the line.
Value::List read_anynet(std::string_view text, const std::string& file);

}  // namespace crosspoint::booksim
