#include "campaign/papers/shipped.hpp"

#include <fmt/format.h>

#include "support/input_error.hpp"
#include "support/names.hpp"

namespace crosspoint {

const std::vector<ShippedFile>& shipped_examples() {
  static const std::vector<ShippedFile> files{
#include "examples.inc"
  };
  return files;
}

const std::vector<ShippedFile>& shipped_figures() {
  static const std::vector<ShippedFile> files{
#include "published.inc"
  };
  return files;
}

const ShippedFile& example_named(const std::string& name) {
  for (const ShippedFile& file : shipped_examples()) {
    if (same_name(file.name, name + ".toml") || same_name(file.name, name)) {
      return file;
    }
  }
  std::vector<std::string> stems = names_of(shipped_examples());
  for (std::string& stem : stems) {
    stem.erase(stem.rfind('.'));
  }
  const auto nearest = nearest_name(name.substr(0, name.rfind('.')), stems);
  throw InputError(
      fmt::format("unknown example \"{}\"; {}`crosspoint list examples` shows them all", name,
                  did_you_mean(nearest)));
}

}  // namespace crosspoint
