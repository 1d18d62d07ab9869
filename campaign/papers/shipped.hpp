// The files under data/ that are compiled into the program.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crosspoint {

struct ShippedFile {
  std::string_view name;
  std::string_view text;
};

/// The scenarios of data/examples, and the files that they read.
const std::vector<ShippedFile>& shipped_examples();
const std::vector<ShippedFile>& shipped_figures();

/// By its name without `.toml`. Throws InputError for an unknown one.
const ShippedFile& example_named(const std::string& name);

}  // namespace crosspoint
