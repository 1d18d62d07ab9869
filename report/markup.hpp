#pragma once

#include <string>

namespace crosspoint {

/// `text` as the content of an element of HTML or SVG. Bytes that XML forbids become U+FFFD.
std::string escaped(const std::string& text);

}  // namespace crosspoint
