// From text to toml++'s tree, with our errors and limits.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

namespace crosspoint {

/// Errors are InputErrors that name `file_name` and the line.
toml::table parse_toml(std::string_view text, const std::string& file_name);

/// A table whose one entry, `value`, is `text` read as TOML or else as a bare word.
toml::table parse_toml_value(std::string_view text);

}  // namespace crosspoint
