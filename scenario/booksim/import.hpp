#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crosspoint {

struct Imported {
  std::string scenario;  ///< TOML, with comments that say where each value comes from.
  /// What is left out, stands in for something, or differs. The scenario's first lines repeat it.
  std::vector<std::string> warnings;
};

/// Translates the `text` of a BookSim configuration; see docs/guides/booksim.md. `overrides` are
/// NAME=VALUE in BookSim's names. Throws InputError, naming each parameter that cannot be modelled.
Imported import_booksim(std::string_view text, const std::string& file,
                        const std::vector<std::string>& overrides = {});

}  // namespace crosspoint
