// What a SimGrid platform may hold. SimGrid passes over some of its own format without a word, and
// other parts make it write files or load plugins, so anything that is not listed is refused.
#pragma once

#include <optional>

#include "support/xml.hpp"

namespace crosspoint {

/// Throws InputError, naming `source` and the line, at the first element or attribute that the
/// simulation and the model could not both honour.
void check_platform_elements(const XmlElement& root, const std::string& source);

/// The finite number that is all of `text`, if it is one.
std::optional<double> plain_number(const std::string& text);

}  // namespace crosspoint
